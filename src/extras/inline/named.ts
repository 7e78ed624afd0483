// Whether a file was given to the test runner, and not merely imported or started as a program.
import { currentEntry, hostedEntry } from '../../dsl/light.js';
import { filesInSharedProcess, sharesProcess } from './node-versions.js';
import { wasStartedByRunner } from './runner.js';

/** False in production, where it is all that `tested` looks at. */
export const mayBeTestRun = process.env.NODE_TEST_CONTEXT !== undefined || sharesProcess;

function realPath(path: string): string {
  try {
    return process.getBuiltinModule('node:fs').realpathSync.native(path);
  } catch {
    return path;
  }
}

// Read now, since the program may change them before it calls `tested`.
const mainFile = currentEntry();
let filesOfProcess: Set<string> | undefined;

export function isNamed(file: string): boolean {
  const real = realPath(file);
  if (hostedEntry.getStore() !== undefined) return real === realPath(currentEntry());
  // A worker has an argv of its own, and the environment of the spec that started it.
  if (!process.getBuiltinModule('node:worker_threads').isMainThread) return false;
  if (!sharesProcess && real !== realPath(mainFile)) return false;
  filesOfProcess ??= new Set(
    sharesProcess ? filesInSharedProcess().map(realPath) : wasStartedByRunner() ? [real] : [],
  );
  return filesOfProcess.has(real);
}
