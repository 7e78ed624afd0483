// When something is not found, the most useful thing to show is what came closest.
import { isPattern } from '../pattern.js';
import { kindOf } from '../read/classify.js';
import { isObject } from '../read/keys.js';
import { explained, type Rules } from './equal.js';
import { similarity } from './text-contrast.js';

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
