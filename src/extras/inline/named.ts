// Whether a file was given to the test runner, and not merely imported or started as a program.
import { realPathOf } from '../../base/index.js';
import { currentEntry, hostedEntry } from '../../dsl/light.js';
import { filesInSharedProcess, sharesProcess } from './node-versions.js';
import { wasStartedByRunner } from './runner.js';

/** False in production, where it is all that `tested` looks at. */
export const mayBeTestRun = process.env.NODE_TEST_CONTEXT !== undefined || sharesProcess;

// Read now, since the program may change them before it calls `tested`.
const mainFile = currentEntry();
let filesOfProcess: Set<string> | undefined;

export function isNamed(file: string): boolean {
  const real = realPathOf(file);
  if (hostedEntry.getStore() !== undefined) return real === realPathOf(currentEntry());
  // A worker has an argv of its own, and the environment of the spec that started it.
  if (!process.getBuiltinModule('node:worker_threads').isMainThread) return false;
  if (!sharesProcess && real !== realPathOf(mainFile)) return false;
  filesOfProcess ??= new Set(
    sharesProcess ? filesInSharedProcess().map(realPathOf) : wasStartedByRunner() ? [real] : [],
  );
  return filesOfProcess.has(real);
}
