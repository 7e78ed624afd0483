// Specs emit `exit` and `beforeExit` by hand, to try their own listeners. That ends nothing.
import { isExiting } from '../node-test/process.js';

const { executionAsyncResource } = process.getBuiltinModule('node:async_hooks');

/** In a listener for `beforeExit`: whether it is Node that emits it. */
export const isLoopEmpty = (): boolean => executionAsyncResource() === process;

export { isExiting };

export function atExit(listener: (code: number) => void): void {
  process.on('exit', (code) => {
    if (isExiting()) listener(code);
  });
}
