import type { Caller } from '../../dsl/index.js';
import { callerFrames, errorForRunner } from '../../failure/index.js';
import { makeFailure } from '../../should/index.js';

/** The file has them all. Keeping more for the report would let memory grow. */
export const MOST_KEPT = 99;

/** Sees that what failed without stopping the test still fails it in the end. */
export class Failures {
  /** Those that no running spec could take. `openLog` throws them. */
  readonly unclaimed: unknown[] = [];

  constructor(private readonly path: string) {}

  report(failure: unknown, caller: Caller): void {
    const kept: unknown[] = caller.isRunning ? caller.softFailures : this.unclaimed;
    if (kept.length < MOST_KEPT) kept.push(failure);
    else if (kept.length === MOST_KEPT) {
      const message = `more verdicts failed than are shown here: see ${this.path}`;
      const parts = { message, actual: undefined, expected: undefined, operator: 'fail' };
      kept.push(makeFailure(parts, callerFrames()));
    }
  }
}

/** One error for all of `errors`. It is an AssertionError if each of them is. */
export function oneError(errors: readonly unknown[]): unknown {
  if (errors.length === 1) return errors[0];
  const error = errorForRunner(errors.map((thrown) => ({ thrown })));
  if (error.name !== 'AssertionError') return error;
  Object.setPrototypeOf(error, process.getBuiltinModule('node:assert').AssertionError.prototype);
  return Object.assign(error, { code: 'ERR_ASSERTION' });
}
