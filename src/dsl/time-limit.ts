// node:test's clock cannot be reset, and all the `beforeAll`s of a context share one. So under
// `--timeout` they, and mocha's tests, run with that clock off, and keep to the limit themselves.
import { LONGEST_DELAY } from '../base/index.js';
import type { Hook } from './call.js';

interface TimeLimit {
  ms: number | undefined;
  /** Whether a test or hook may have been left waiting, which would keep the process alive. */
  hasGivenUp: boolean;
}

export const timeLimit: TimeLimit = {
  ms: undefined,
  hasGivenUp: false,
};

export const isLimit = (ms: number | undefined): ms is number =>
  ms !== undefined && ms < LONGEST_DELAY;

/** The steps that have a clock inside them, as mocha's hooks do. */
export const selfTimed = new WeakSet<Hook>();

/** The options that lift the command's limit from a test or hook of node:test. */
export const unlimited = (): { timeout?: number } =>
  timeLimit.ms === undefined ? {} : { timeout: Infinity };

export const limited = (hook: Hook): Hook =>
  selfTimed.has(hook) ? hook : { ...hook, timeout: hook.timeout ?? timeLimit.ms };
