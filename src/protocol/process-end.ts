// Specs emit `exit` and `beforeExit` by hand, to try their own listeners. That ends nothing.
const { executionAsyncResource } = process.getBuiltinModule('node:async_hooks');

/** In a listener for `beforeExit`: whether it is Node that emits it. */
export const isLoopEmpty = (): boolean => executionAsyncResource() === process;

/** In a listener for `exit`: whether it is Node that emits it. */
export const isExiting = (): boolean => Reflect.get(process, '_exiting') === true;

export function atExit(listener: (code: number) => void): void {
  process.on('exit', (code) => {
    if (isExiting()) listener(code);
  });
}
