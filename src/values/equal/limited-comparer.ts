// Tells the Explainer which parts are equal. A comparison that finds a difference is wasted work,
// and cyclic data can need very many, so those comparisons have a budget.
import { Comparer } from './comparer.js';
import { Fingerprints } from './fingerprints.js';
import { type Unpaired, pairUp } from './pair-up.js';
import type { Unordered } from './rules.js';

const MAX_WASTED_EFFORT = 2_000_000;

export class LimitedComparer {
  private wastedEffort = 0;
  private comparer: Comparer;
  private readonly fingerprints: Fingerprints;

  constructor(dataOnly: boolean) {
    this.comparer = new Comparer(dataOnly);
    this.fingerprints = new Fingerprints(dataOnly);
  }

  /** Once the budget is spent, everything is said to differ. */
  holds(actual: unknown, expected: unknown, partial: boolean): boolean {
    if (this.isSpent) return false;
    const { comparer } = this;
    const effortBefore = comparer.effort;
    try {
      if (comparer.holds(actual, expected, partial)) return true;
    } catch {
      // The Explainer reports the error when it reaches this part. Replace the comparer, which stopped halfway.
      this.comparer = new Comparer(comparer.dataOnly);
    }
    this.wastedEffort += comparer.effort - effortBefore;
    return false;
  }

  /** Once the budget is spent, no leftovers are given, since they might be wrong. */
  unpairedIn(rest: Unordered): Unpaired {
    const search = pairUp(rest, this.fingerprints, false);
    let next = search.next();
    while (!next.done && !this.isSpent) next = search.next(this.holds(...next.value, false));
    return next.done && !this.isSpent ? next.value : { missing: [], unexpected: [] };
  }

  private get isSpent(): boolean {
    return this.wastedEffort > MAX_WASTED_EFFORT;
  }
}
