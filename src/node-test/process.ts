// The private parts that the lowest folders and the command need. So this file imports nothing.
import type { Readable } from 'node:stream';

/**
 * In a listener for `exit`: whether it is Node that emits it, and not a spec that tries its own
 * listeners. The flag is checked when tests begin. Without it, every `exit` counts as Node's.
 */
export const isExiting = (): boolean => Reflect.get(process, '_exiting') !== false;

/**
 * Stops or resumes the reading of a pipe. `pause` would go on reading until its buffer is full.
 * This only saves time, so a Node that lacks it is no worse than slower.
 */
export function setReading(pipe: Readable, isReading: boolean): void {
  const { _handle: handle } = pipe as {
    _handle?: Record<'readStop' | 'readStart', unknown> | null;
  };
  const { readStart, readStop } = handle ?? {};
  if (typeof readStart === 'function' && typeof readStop === 'function')
    (isReading ? readStart : readStop).call(handle);
}

/** Whether a listener on the process is node:test's own. That there is one is checked when tests begin. */
export const isNodeTestListener = (listener: unknown): boolean =>
  String(listener).includes('ERR_TEST_FAILURE');

export const hasNodeTestStarted = (): boolean =>
  process.listeners('uncaughtException').some(isNodeTestListener);

export const STARTED_TOO_EARLY =
  'A module that Node preloads, by --import or --require, defines a test or hook before specdox ' +
  "has started. Give that module to specdox's own -r instead.";
