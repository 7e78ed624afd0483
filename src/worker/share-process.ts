// What a spec file would notice about sharing its process, put right.
import type { Root } from './internals.js';

/** One file must not end the run of all the others. */
export function forbidExit(): void {
  process.exit = function exit(code) {
    const error = new Error(`process.exit(${code ?? ''}) was called in a process that specs share`);
    Error.captureStackTrace(error, exit);
    throw error;
  };
}

/** CommonJS code may read `require.main.filename`, and an ES module as the main script sets none. */
export function provideMainModule(): void {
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
export function hideFileSuites(root: Root, currentFile: () => string | undefined): void {
  const methods = Object.getPrototypeOf(root.getRunArgs().ctx) as object;
  const original = Object.getOwnPropertyDescriptor(methods, 'fullName');
  Object.defineProperty(methods, 'fullName', {
    get() {
      return String(original?.get?.call(this)).replace(`${currentFile() ?? ''} > `, '');
    },
  });
}
