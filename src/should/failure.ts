import { AssertionError } from 'node:assert';
import type { Comparison } from './equal/index.js';

export interface FailureParts {
  /** The sentence: `expected [ 1, 2 ] to include 3`. */
  message: string;
  actual: unknown;
  expected: unknown;
  operator: string;
  comparison?: Comparison | undefined;
}

/**
 * The error for a check that did not hold; its `message` ends with the differing paths. It is made
 * while the user's frame is on the stack, if the check is not async. The caller sets `stack`.
 */
export function createFailure({ comparison, ...parts }: FailureParts): AssertionError {
  const message = [parts.message, ...(comparison?.differences ?? [])].join('\n  ');
  return new AssertionError({ ...parts, message });
}
