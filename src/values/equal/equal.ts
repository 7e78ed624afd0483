import type { Comparison } from '../../protocol/index.js';
import { focus } from '../show/printer.js';
import { Comparer } from './comparer.js';
import { Explainer } from './explainer.js';
import { Fingerprints } from './fingerprints.js';
import { type Leftovers, pairUp } from './pair-up.js';
import { compareLines } from './text-windows.js';

/**
 * `equal` is deep and strict. Under `match`, a plain object in the expected value asks only for its
 * own properties. Under `resemble`, classes do not count, nor do properties that are `undefined`.
 */
export type Rules = 'equal' | 'match' | 'resemble';

/** A `Pattern` in `expected` decides for its place. */
export function isEqual(actual: unknown, expected: unknown, rules: Rules = 'equal'): boolean {
  return new Comparer(rules === 'resemble').holds(actual, expected, rules === 'match');
}

export function explained(
  actual: unknown,
  expected: unknown,
  rules: Rules,
  maxDifferences?: number,
): Explainer {
  const explainer = new Explainer({ dataOnly: rules === 'resemble' }, maxDifferences);
  return explainer.explain(actual, expected, rules === 'match');
}

/** Why `isEqual` said no. Two strings may be explained in `lines` alone. Never throws. */
export function explainDifference(
  actual: unknown,
  expected: unknown,
  rules: Rules | 'lines',
): Comparison {
  if (rules === 'lines') return compareLines(actual as string, expected as string);
  return explained(actual, expected, rules).comparison;
}

/** While `print` runs, `show` starts each of the two values with the part in which they differ. */
export function focusingOnDifference(
  actual: unknown,
  expected: unknown,
  rules: Rules,
  print: () => string,
): string {
  const { firstPath } = explained(actual, expected, rules, 1);
  for (let at = firstPath; at; at = at.parent) {
    const { step, parent } = at;
    if (typeof step === 'function') continue;
    for (const holder of parent?.values ?? [actual, expected])
      focus.set(holder, typeof step === 'number' ? step : step.key);
  }
  try {
    return print();
  } finally {
    focus.clear();
  }
}

/** Pairs the items of two lists in any order, as the members of two Sets are. Gives those left over. */
export function pairItems(actuals: unknown[], expecteds: unknown[]): Leftovers {
  const lists = { actual: actuals, expected: expecteds, actuals, expecteds };
  const search = pairUp({ of: 'members', ...lists }, new Fingerprints(false), false);
  let step = search.next();
  while (!step.done) step = search.next(isEqual(...step.value));
  return step.value;
}
