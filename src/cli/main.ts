#!/usr/bin/env node
// The compile cache serves only what is loaded after it is on, so all else is imported later.
import { startEarlyWorker } from './run/early-worker.js';
import { cacheCompiledCode } from './run/node-versions.js';

// Coverage is less exact for code that comes from the cache.
if (!process.env.NODE_V8_COVERAGE) cacheCompiledCode();
startEarlyWorker(process.argv.slice(2));

void import('./command.js').then(({ main }) => main());
