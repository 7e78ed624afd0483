// Tells Node's own `exit` and `beforeExit` events from those that a spec emits to test its listeners.
import { isExiting } from '../node-test/process.js';

const { executionAsyncResource } = process.getBuiltinModule('node:async_hooks');

/** Call in a `beforeExit` listener. True if Node emitted the event, false if a spec did. */
export const isLoopEmpty = (): boolean => executionAsyncResource() === process;

export { isExiting };

export function atExit(listener: (code: number) => void): void {
  process.on('exit', (code) => {
    if (isExiting()) listener(code);
  });
}
