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
