// Decides equality. Shallow data is compared by plain recursion. Once it proves large, it may be
// shared, so costly pairs are remembered. Once it proves deep, it may be cyclic, so the rest goes on
// a stack of tasks, and each pair is assumed equal from the moment it is first met.
import { UsageError } from '../../base/index.js';
import { isObject, type Key } from '../read/keys.js';
import { Fingerprints } from './fingerprints.js';
import { pairUp, type PairingSearch } from './pair-up.js';
import { compareLevel, type Unordered, type Walk } from './rules.js';

/** A set of pairs of objects. Nearly always an object has one partner, which needs no inner set. */
export class Pairs {
  private readonly first = new Map<unknown, unknown>();
  private readonly further = new Map<unknown, Set<unknown>>();

  has(left: unknown, right: unknown): boolean {
    return this.first.get(left) === right || this.further.get(left)?.has(right) === true;
  }

  /** Returns whether the pair is new. */
  add(left: unknown, right: unknown): boolean {
    if (this.has(left, right)) return false;
    if (!this.first.has(left)) this.first.set(left, right);
    else this.further.set(left, (this.further.get(left) ?? new Set()).add(right));
    return true;
  }

  delete(left: unknown, right: unknown): void {
    if (this.first.get(left) === right) this.first.delete(left);
    else this.further.get(left)?.delete(right);
  }
}

const EASY_DEPTH = 32;
const EASY_EFFORT = 100_000;
/** A pair that took less effort than this is quicker to compare again than to remember. */
const MEMORABLE_EFFORT = 64;
export const MAX_DEPTH = 2 ** 20;

interface Pair {
  actual: unknown;
  expected: unknown;
  partial: boolean;
  depth: number;
}

/** A search that pairs two collections' members. The tasks above it on the stack belong to its current attempt. */
interface Choice {
  search: PairingSearch;
  rest: Unordered;
  depth: number;
  /** How many pairs were assumed when the present attempt began; unset before the first. */
  assumedBefore?: number;
}

export function tooDeep(): UsageError {
  return new UsageError(
    `the value is nested over ${MAX_DEPTH} levels deep: does a getter make a new object each time?`,
  );
}

/** What a comparer needs only for the harder cases. */
class SearchState {
  readonly tasks: (Pair | Choice)[] = [];
  /** Collections found unequal. Unlike an assumption, this stays true when the search backtracks. */
  readonly refuted = new Pairs();
  readonly assumed: Pair[] = [];
  private readonly full = new Pairs();
  private readonly partial = new Pairs();

  constructor(readonly fingerprints: Fingerprints) {}

  assume(pair: Pair): void {
    if (!(pair.partial ? this.partial : this.full).add(pair.actual, pair.expected)) return;
    this.assumed.push(pair);
    this.tasks.push(pair);
  }

  forgetSince(count: number): void {
    for (const { actual, expected, partial } of this.assumed.splice(count)) {
      (partial ? this.partial : this.full).delete(actual, expected);
    }
  }
}

export class Comparer implements Walk {
  effort = 0;
  private depth = 0;
  private isHard = false;
  private state: SearchState | undefined;
  /** Pairs found equal by recursion alone, without any assumption. */
  private proven: Record<'full' | 'partial', Pairs> | undefined;

  constructor(readonly dataOnly: boolean) {}

  /** Whether the values are equal. Can be called many times, and remembers the pairs that it found equal. */
  holds(actual: unknown, expected: unknown, partial: boolean): boolean {
    const assumedBefore = this.state?.assumed.length ?? 0;
    this.depth = 0;
    const soFar = this.pair(actual, expected, partial);
    if (!this.state) return soFar;
    const verdict = this.settle(this.state, soFar);
    if (!verdict) this.state.forgetSince(assumedBefore);
    return verdict;
  }

  property(actual: object, expected: object, key: Key, partial: boolean): boolean {
    return this.pair(actual[key as never], expected[key as never], partial);
  }

  entry(actual: unknown, expected: unknown): boolean {
    return this.pair(actual, expected, false);
  }

  elements(actual: ArrayLike<unknown>, expected: ArrayLike<unknown>, partial: boolean): boolean {
    if (actual.length !== expected.length) return false;
    for (let index = 0; index < expected.length; index++) {
      if (!this.pair(actual[index], expected[index], partial)) return false;
    }
    return true;
  }

  unordered(rest: Unordered): boolean {
    const { actuals, expecteds } = rest;
    if (actuals.length !== expecteds.length || actuals.length <= 1) {
      return this.elements(actuals, expecteds, false);
    }
    const { tasks, refuted, fingerprints } = this.searchState();
    if (refuted.has(rest.actual, rest.expected)) return false;
    tasks.push({ search: pairUp(rest, fingerprints, true), rest, depth: this.depth });
    return true;
  }

  differ(): boolean {
    return false;
  }

  classesDiffer(): boolean {
    return false;
  }

  onlyOneHas(): boolean {
    return false;
  }

  private searchState(): SearchState {
    return (this.state ??= new SearchState(new Fingerprints(this.dataOnly)));
  }

  private pair(actual: unknown, expected: unknown, partial: boolean): boolean {
    this.effort++;
    if (typeof expected !== 'object' && typeof expected !== 'function') {
      // `Object.is` spelt out, since a call for each element slows large arrays down.
      return actual === expected
        ? actual !== 0 || Object.is(actual, expected)
        : actual !== actual && expected !== expected;
    }
    return actual === expected || this.objects(actual, expected, partial);
  }

  private objects(actual: unknown, expected: unknown, partial: boolean): boolean {
    const isLarge = this.effort > EASY_EFFORT;
    this.isHard ||= this.depth > EASY_DEPTH || (isLarge && this.state !== undefined);
    if (this.isHard && isObject(actual) && isObject(expected)) {
      if (this.depth > MAX_DEPTH) throw tooDeep();
      this.searchState().assume({
        actual,
        expected,
        partial,
        depth: this.depth + 1,
      });
      return true;
    }
    this.depth++;
    const verdict = isLarge
      ? this.compareOnce(actual, expected, partial)
      : compareLevel(this, actual, expected, partial);
    this.depth--;
    return verdict;
  }

  private compareOnce(actual: unknown, expected: unknown, partial: boolean): boolean {
    this.proven ??= { full: new Pairs(), partial: new Pairs() };
    const proven = partial ? this.proven.partial : this.proven.full;
    if (proven.has(actual, expected)) return true;
    const effortBefore = this.effort;
    if (!compareLevel(this, actual, expected, partial)) return false;
    if (!this.state && this.effort - effortBefore > MEMORABLE_EFFORT) proven.add(actual, expected);
    return true;
  }

  /** Runs the tasks on the stack. After a difference, drops tasks down to the choice that is being tried. */
  private settle(state: SearchState, soFar: boolean): boolean {
    let verdict = soFar;
    for (let task; (task = state.tasks.pop());) {
      this.depth = task.depth;
      if (!('search' in task))
        verdict &&= compareLevel(this, task.actual, task.expected, task.partial);
      else if (verdict || task.assumedBefore !== undefined)
        verdict = this.resume(state, task, verdict);
    }
    return verdict;
  }

  private resume(state: SearchState, choice: Choice, wasEqual: boolean): boolean {
    if (!wasEqual) state.forgetSince(choice.assumedBefore ?? 0);
    const next = choice.search.next(wasEqual);
    if (next.done) {
      const allPaired = next.value.missing.length === 0;
      if (!allPaired) state.refuted.add(choice.rest.actual, choice.rest.expected);
      return allPaired;
    }
    choice.assumedBefore = state.assumed.length;
    state.tasks.push(choice);
    return this.pair(...next.value, false);
  }
}
