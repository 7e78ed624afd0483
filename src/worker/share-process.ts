// What a spec file would notice about sharing its process, put right.
import type { Root, Test } from './internals.js';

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
  const { createRequire, Module } = process.getBuiltinModule('node:module');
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

/** node:test would keep every test to the end of the run, for the collector to copy about. */
export function forgetTests(fileSuite: Test | undefined): void {
  if (fileSuite?.finished) fileSuite.subtests = [];
}
