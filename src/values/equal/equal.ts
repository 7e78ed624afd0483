import type { Comparison } from '../../protocol/index.js';
import { Comparer } from './comparer.js';
import { Explainer } from './explainer.js';

/**
 * `equal` is deep and strict. Under `match`, a plain object in the expected value asks only for its
 * own properties. Under `resemble`, classes do not count, nor do properties that are `undefined`.
 */
export type Rules = 'equal' | 'match' | 'resemble';

/** A `Pattern` in `expected` decides for its place. */
export function isEqual(actual: unknown, expected: unknown, rules: Rules = 'equal'): boolean {
  return new Comparer(rules === 'resemble').holds(actual, expected, rules === 'match');
}

/** Why `isEqual` said no. Never throws. */
export function explainDifference(actual: unknown, expected: unknown, rules: Rules): Comparison {
  const explainer = new Explainer({ dataOnly: rules === 'resemble' });
  return explainer.explain(actual, expected, rules === 'match').comparison;
}

export const isMatch = (actual: unknown, expected: unknown): boolean =>
  isEqual(actual, expected, 'match');

export const compare = (actual: unknown, expected: unknown, partial: boolean): Comparison =>
  explainDifference(actual, expected, partial ? 'match' : 'equal');
