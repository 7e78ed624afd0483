import { isEqual } from './equal.js';
import { Fingerprints } from './fingerprints.js';
import { type Leftovers, pairUp } from './pair-up.js';

/** Pairs the items of two lists in any order, as the members of two Sets are. Gives those left over. */
export function pairItems(actuals: unknown[], expecteds: unknown[]): Leftovers {
  const lists = { actual: actuals, expected: expecteds, actuals, expecteds };
  const search = pairUp({ of: 'members', ...lists }, new Fingerprints(false), false);
  let step = search.next();
  while (!step.done) step = search.next(isEqual(...step.value));
  return step.value;
}
