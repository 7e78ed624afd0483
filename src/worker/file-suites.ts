// Files that share a process each run as a suite that is named by the file's path. This also puts
// right what a file would notice about the sharing.
import { createRequire } from '../base/index.js';
import { type Root, suiteBeingDefined, type Test } from './internals.js';

/** One file must not end the run of all the others. */
function forbidExit(): void {
  process.exit = function exit(code) {
    const error = new Error(`process.exit(${code ?? ''}) was called in a process that specs share`);
    Error.captureStackTrace(error, exit);
    throw error;
  };
}

/** CommonJS code may read `require.main.filename`, and an ES module as the main script sets none. */
function provideMainModule(): void {
  const { Module } = process.getBuiltinModule('node:module');
  const filename = process.argv[1] ?? '';
  const paths = createRequire(filename).resolve.paths('package');
  const mainModule = Object.assign(new Module(filename), {
    id: '.',
    filename,
    paths,
    loaded: true,
  });
  Object.assign(process, { mainModule });
}

/** Snapshots are stored under a test's full name, which must not hold the suite around its file. */
function hideFileSuites(root: Root, currentFile: () => string): void {
  const methods = Object.getPrototypeOf(root.getRunArgs().ctx) as object;
  const original = Object.getOwnPropertyDescriptor(methods, 'fullName');
  Object.defineProperty(methods, 'fullName', {
    get() {
      return String(original?.get?.call(this)).replace(`${currentFile()} > `, '');
    },
  });
}

export function shareProcess(root: Root, currentFile: () => string): void {
  hideFileSuites(root, currentFile);
  forbidExit();
  provideMainModule();
}

/** Runs what `define` defines as the tests of `file`. It is called once `turn` has come. */
export async function inFileSuite(
  root: Root,
  file: string,
  define: () => unknown,
  turn?: Promise<unknown>,
): Promise<void> {
  // The first suite is not queued until it has been defined, so its start cannot be told early.
  const isQueuedLater = turn !== undefined && root.subtests.length === 0;
  let suite = undefined as Test | undefined;
  root.entryFile = file;
  await process.getBuiltinModule('node:test').describe(file, () => {
    const own = (suite = suiteBeingDefined());
    const begin = (): unknown => {
      // So that what the file prints as it loads is known to be its own.
      if (!isQueuedLater) own.reportStarted();
      return own.runInAsyncScope(define);
    };
    return (turn ? turn.then(begin) : begin()) as Promise<void> | undefined;
  });
  // node:test would keep every test to the end of the run.
  if (suite?.finished) suite.subtests = [];
}
