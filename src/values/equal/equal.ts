// What the matchers ask about two values: whether they are equal, how they differ, and which is nearest.
import type { Comparison } from '../../protocol/index.js';
import { isPattern } from '../pattern.js';
import { kindOf } from '../read/classify.js';
import { isObject } from '../read/keys.js';
import { focus } from '../show/printer.js';
import { Comparer } from './comparer.js';
import { Explainer } from './explainer.js';
import { Fingerprints } from './fingerprints.js';
import { type Unpaired, pairUp } from './pair-up.js';
import { similarity } from './text-contrast.js';
import { compareLines } from './line-diff.js';

/**
 * `equal` is deep and strict. Under `match`, a plain object in the expected value asks only for its
 * own properties. Under `resemble`, classes do not count, nor do properties that are `undefined`.
 */
export type Rules = 'equal' | 'match' | 'resemble';

/** Deep comparison. A `Pattern` inside `expected` tests the actual value at the same position. */
export function isEqual(actual: unknown, expected: unknown, rules: Rules = 'equal'): boolean {
  return new Comparer(rules === 'resemble').holds(actual, expected, rules === 'match');
}

function explained(
  actual: unknown,
  expected: unknown,
  rules: Rules,
  maxDifferences?: number,
): Explainer {
  const explainer = new Explainer({ dataOnly: rules === 'resemble' }, maxDifferences);
  return explainer.explain(actual, expected, rules === 'match');
}

/** Why `isEqual` returned false. The rule `lines` gives only a line diff of two strings. Never throws. */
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
export function pairItems(actuals: unknown[], expecteds: unknown[]): Unpaired {
  const lists = { actual: actuals, expected: expecteds, actuals, expecteds };
  const search = pairUp({ of: 'members', ...lists }, new Fingerprints(false), false);
  let step = search.next();
  while (!step.done) step = search.next(isEqual(...step.value));
  return step.value;
}

const MAX_EFFORT = 1_000_000;

function distance(
  candidate: unknown,
  wanted: unknown,
  rules: Rules,
  spent: { effort: number },
): number {
  spent.effort++;
  if (typeof candidate === 'string' && typeof wanted === 'string') {
    const shared = similarity(candidate, wanted);
    return shared < 0.5 ? Infinity : 1 - shared;
  }
  if (!isObject(candidate) || !isObject(wanted) || isPattern(wanted)) return Infinity;
  if (kindOf(candidate) !== kindOf(wanted)) return Infinity;
  const explainer = explained(candidate, wanted, rules, 0);
  spent.effort += explainer.effort;
  return explainer.distance;
}

/** The index of the candidate with the fewest differences, or -1 if none is of the same sort. */
export function indexOfNearest(
  candidates: readonly unknown[],
  wanted: unknown,
  rules: Rules = 'equal',
): number {
  const spent = { effort: 0 };
  let [nearest, least] = [-1, Infinity];
  for (let index = 0; index < candidates.length && spent.effort < MAX_EFFORT; index++) {
    const found = distance(candidates[index], wanted, rules, spent);
    if (found < least) [nearest, least] = [index, found];
  }
  return nearest;
}
