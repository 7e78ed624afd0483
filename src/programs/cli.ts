#!/usr/bin/env node
// The compile cache serves only what is loaded after it is on, so all else is imported later.
import { startEarlyWorker } from '../cli/run/early-worker.js';
import { cacheCompiledCode } from '../cli/run/node-versions.js';

// Coverage is less exact for code that comes from the cache.
if (!process.env.NODE_V8_COVERAGE) cacheCompiledCode();
startEarlyWorker(process.argv.slice(2));

void Promise.all([import('../cli/command.js'), import('../compat/index.js')]).then(
  ([{ main }, { RUNNERS }]) => main(RUNNERS),
);
