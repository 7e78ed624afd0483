import type { AssertionError } from 'node:assert';
import { isOn } from '../base/index.js';
import type { Comparison } from '../protocol/index.js';
import { pauseAtUserLine } from './pause.js';
import { userVariables } from './variables.js';
import { isPortable, hideFromSerializer } from './serializable.js';
import { explainAs, linesOf, type Rendered } from './rendered.js';

// Taken now, since a spec may mock it. node:assert itself is loaded on the first failure.
const builtin = process.getBuiltinModule.bind(process);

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
export function createFailure(parts: FailureParts): AssertionError {
  const { message, actual, expected, operator, comparison } = parts;
  const rendered: Rendered = { ...comparison };
  const variables = isOn('SPECDOX_VARS') ? userVariables() : undefined;
  if (variables) rendered.variables = variables;

  // The values are set afterwards: given them, newer Nodes may add a diff of their own.
  const failure = new (builtin('node:assert').AssertionError)({
    message: message + linesOf(rendered),
  });
  Object.assign(failure, { actual, expected, operator });
  explainAs(failure, rendered);
  if (!isPortable([actual, expected])) hideFromSerializer(failure, ['actual', 'expected']);
  if (isOn('SPECDOX_DEBUG')) pauseAtUserLine(failure);
  return failure;
}
