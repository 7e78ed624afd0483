import type { AssertionError } from 'node:assert';
import { isOn } from '../base/index.js';
import type { Comparison, Problem } from '../protocol/index.js';
import { countedMore } from '../values/index.js';
import { pauseAtUserLine, userVariables } from './debugging.js';
import { hideFromSerializer, isPortable } from './serializable.js';

/** The non-enumerable property in which a failure keeps what was rendered when it was made. */
export const RENDERED = 'specdoxRendered';

export type Rendered = Pick<
  Problem,
  'differences' | 'omittedDifferences' | 'texts' | 'variables'
> & {
  /** Replaces the error's own message in a report. */
  message?: string;
};

/** Sets how a report shows `error`, without changing the error's other properties. */
export function explainAs(error: object, rendered: Rendered): void {
  Reflect.defineProperty(error, RENDERED, { value: rendered, configurable: true });
}

export function define(error: Error, key: string, value: unknown, enumerable = false): void {
  Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
}

/** The lines that list the differences at the end of an error's message. */
export function differenceLinesOf({ differences = [], omittedDifferences = 0 }: Rendered): string {
  const rest =
    omittedDifferences > 0 ? [`... ${countedMore(omittedDifferences, 'difference')}`] : [];
  return [...differences, ...rest].map((line) => `\n  ${line}`).join('');
}

// Bound at load, since a spec may mock `getBuiltinModule`. node:assert is loaded only on the first failure.
const builtin = process.getBuiltinModule.bind(process);

export interface FailureParts {
  /** The sentence: `expected [ 1, 2 ] to include 3`. */
  message: string;
  actual: unknown;
  expected: unknown;
  operator: string;
  comparison?: Comparison | undefined;
  cause?: unknown;
}

/**
 * The error for a check that did not hold; its `message` ends with the differing paths. It is made
 * while the user's frame is on the stack, if the check is not async. The caller sets `stack`.
 */
export function createFailure(parts: FailureParts): AssertionError {
  const { message, actual, expected, operator, comparison, cause } = parts;
  const rendered: Rendered = { ...comparison };
  const variables = isOn('SPECDOX_VARS') ? userVariables() : undefined;
  if (variables) rendered.variables = variables;

  // Set `actual` and `expected` afterwards: if the constructor gets them, newer Nodes may add their own diff.
  const failure = new (builtin('node:assert').AssertionError)({
    message: message + differenceLinesOf(rendered),
  });
  Object.assign(failure, { actual, expected, operator });
  if (cause !== undefined) define(failure, 'cause', cause);
  explainAs(failure, rendered);
  if (!isPortable([actual, expected])) hideFromSerializer(failure, ['actual', 'expected']);
  if (isOn('SPECDOX_DEBUG')) pauseAtUserLine(failure);
  return failure;
}
