import type { Caller } from '../../dsl/index.js';
import { callerFrames, errorForRunner } from '../../failure/index.js';
import { makeFailure } from '../../should/index.js';

/** How many failures are kept for the report, so that memory stays flat. The file has them all. */
export const MOST_KEPT = 99;

/** Keeps the failures that do not stop a test, so that they fail it at its end. */
export class Failures {
  /** The failures that happened outside any running spec. `openLog` throws them. */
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
