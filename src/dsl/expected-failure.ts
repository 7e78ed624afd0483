// The option `expectFailure`. node:test has it from Node 24, but accepts any error, even a mistake in the spec.
import { DefinitionError, types, UsageError } from '../base/index.js';
import type { Caught, Place } from '../protocol/index.js';
import { show } from '../values/index.js';
import { errorAt } from './call.js';
import type { Dialect } from './dialect.js';
import type { Options } from './types.js';

export interface Expectation {
  label?: string | undefined;
  /** Anything that `assert.throws` takes. */
  match?: unknown;
}

export function expectationOf(option: Options['expectFailure']): Expectation | undefined {
  if (option === undefined || option === false) return undefined;
  if (option === true) return {};
  if (typeof option === 'string') return { label: option };
  const keys = Object.keys(option);
  const isPair = keys.length > 0 && keys.every((key) => key === 'label' || key === 'match');
  return isPair ? option : { match: option };
}

/** Whether the error is a mistake in the spec, and not a failure of the code under test. */
export const isMistake = ({ thrown }: Caught): boolean =>
  types.isNativeError(thrown) &&
  (thrown instanceof UsageError || thrown instanceof DefinitionError);

const isTimeout = ({ thrown }: Caught): boolean =>
  types.isNativeError(thrown) && thrown.name === 'Timeout';

function matches(thrown: unknown, match: unknown): boolean {
  const rethrow = (): never => {
    throw thrown;
  };
  const assert: typeof import('node:assert') = process.getBuiltinModule('node:assert');
  try {
    assert.throws(rethrow, match as Error);
    return true;
  } catch {
    return false;
  }
}

/** The errors to report for a spec that was expected to fail. Empty if it failed as expected. */
export function unexpected(
  caught: Caught[],
  { match }: Expectation,
  place: Place,
  dialect?: Dialect,
): Caught[] {
  const complaint = (message: string): Caught => ({ thrown: errorAt(new Error(message), place) });
  const [first] = caught;
  const advice = dialect ? '' : ': remove expectFailure';
  if (!first) return [complaint(`this spec was expected to fail, but it passed${advice}`)];
  const isOtherTrouble = (one: Caught): boolean =>
    isMistake(one) ||
    (one.during !== undefined && !dialect?.expectsHookFailures) ||
    (isTimeout(one) && !dialect);
  if (caught.some(isOtherTrouble)) return caught;
  if (match === undefined || matches(first.thrown, match)) return [];
  return [...caught, complaint(`this spec was expected to fail with ${show(match)}`)];
}
