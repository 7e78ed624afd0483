// The private APIs that the lowest layers and the command need. So this file imports nothing at run time.
import type { Readable } from 'node:stream';

/**
 * Call in an `exit` listener. True if Node emitted the event, false if a spec did, to test its own listeners.
 * `_exiting` is checked when tests begin. On a Node without it, this is always true.
 */
export const isExiting = (): boolean => Reflect.get(process, '_exiting') !== false;

/**
 * Stops or resumes the reading of a pipe. `pause` would go on reading until its buffer is full. This is only an
 * optimization, so it does nothing on a Node without these methods.
 */
export function setReading(pipe: Readable, isReading: boolean): void {
  const { _handle: handle } = pipe as {
    _handle?: Record<'readStop' | 'readStart', unknown> | null;
  };
  const { readStart, readStop } = handle ?? {};
  if (typeof readStart === 'function' && typeof readStop === 'function')
    (isReading ? readStart : readStop).call(handle);
}

/** Whether a process listener is node:test's own. `checkNodeListeners` verifies that this still finds one. */
export const isNodeTestListener = (listener: unknown): boolean =>
  String(listener).includes('ERR_TEST_FAILURE');

export const hasNodeTestStarted = (): boolean =>
  process.listeners('uncaughtException').some(isNodeTestListener);

export const STARTED_TOO_EARLY =
  'A module that Node preloads, by --import or --require, defines a test or hook before specdox ' +
  "has started. Give that module to specdox's own -r instead.";
