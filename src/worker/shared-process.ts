// Hides from spec files the side effects of sharing one process.
import { createRequire } from '../base/index.js';
import type { TestRoot } from '../node-test/index.js';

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

export function shareProcess(root: TestRoot, currentFile: () => string): void {
  root.hideFileSuites(currentFile);
  forbidExit();
  provideMainModule();
}
