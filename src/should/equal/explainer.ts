// Lists the differences between two values, by the same rules that found them unequal.
import type { TextPair } from '../boundary/problem.js';
import { show } from '../show.js';
import { PrivateFields } from '../values/classify.js';
import { isObject, type Key } from '../values/keys.js';
import { align } from './align.js';
import { Fingerprints } from './fingerprints.js';
import { Judge } from './judge.js';
import { pairUp, type Leftovers } from './pair-up.js';
import { Pairs } from './pairs.js';
import { stepToKey, textOf, type Path } from './path.js';
import { agree, type Side, type Unordered, type Walk } from './rules.js';
import { windowsOf } from './text-windows.js';
import { classesOf, contrast, loneProperty } from './wording.js';

const MAX_DIFFERENCES = 10;
const MAX_TEXTS = 3;
const MAX_OBJECTS = 1_000_000;
const MAX_RECURSION = 100;
/** Lining up compares elements over again, so it is kept to the outer levels and to a budget. */
const MAX_ALIGNED_DEPTH = 12;
const MAX_WASTED_EFFORT = 5_000_000;

/** What another library's equality does not mind. */
export interface Leniency {
  classes?: boolean;
  coercion?: boolean;
}

export class Explainer implements Walk {
  effort = 0;
  readonly differences: string[] = [];
  omittedDifferences = 0;
  readonly texts: TextPair[] = [];
  /** Whether anything differs, even if it takes no line to say so. */
  foundAny = false;

  private path: Path | undefined;
  private objects = 0;
  private wastedEffort = 0;
  private judge = new Judge();
  private readonly fingerprints = new Fingerprints();
  private readonly visited = { full: new Pairs(), partial: new Pairs() };
  private readonly postponed: (() => void)[] = [];

  constructor(private readonly leniency: Leniency = {}) {}

  explain(actual: unknown, expected: unknown, partial: boolean): this {
    if (!Object.is(actual, expected)) this.enter(undefined, actual, expected, partial);
    for (const resume of this.postponed) resume();
    return this;
  }

  property(actual: object, expected: object, key: Key, partial: boolean): boolean {
    const step = (): string => stepToKey(key, actual instanceof PrivateFields);
    try {
      return this.pair(step, actual[key as never], expected[key as never], partial);
    } catch (thrown) {
      return this.note(() => `reading it threw ${show(thrown)}`, step);
    }
  }

  entry(actual: unknown, expected: unknown, key: unknown): boolean {
    return this.pair(() => `.get(${show(key)})`, actual, expected, false);
  }

  elements(actual: ArrayLike<unknown>, expected: ArrayLike<unknown>, partial: boolean): boolean {
    const isShallow = (this.path?.depth ?? 0) < MAX_ALIGNED_DEPTH;
    const same = (left: number, right: number): boolean =>
      Object.is(actual[left], expected[right]) ||
      (isShallow && this.holds(actual[left], expected[right], partial));
    for (const gap of align(actual.length, expected.length, same)) {
      let [left, right] = [gap.actualFrom, gap.expectedFrom];
      const [surplus, shared] = [gap.actualTo - left, gap.expectedTo - right];
      if (actual.length !== expected.length && Math.max(surplus, shared) > MAX_DIFFERENCES) {
        this.pair(() => '.length', actual.length, expected.length, false);
      }
      for (; left < gap.actualTo && right < gap.expectedTo; left++, right++) {
        this.pair(left, actual[left], expected[right], partial);
      }
      for (; left < gap.actualTo; left++) this.stray('unexpected element', actual[left], left);
      for (; right < gap.expectedTo; right++) this.stray('missing element', expected[right], right);
    }
    return true;
  }

  unordered(rest: Unordered): boolean {
    const { missing, unexpected } = this.leftoversOf(rest);
    if (rest.of === 'entries') return this.entries(missing as Entry[], unexpected as Entry[]);
    if (
      missing.length === 1 &&
      unexpected.length === 1 &&
      [...missing, ...unexpected].every(isObject)
    ) {
      return this.pair(() => '<member>', unexpected[0], missing[0], false);
    }
    for (const member of missing) this.stray('missing member', member);
    for (const member of unexpected) this.stray('unexpected member', member);
    return true;
  }

  unlike(actual: unknown, expected: unknown): boolean {
    if (this.leniency.coercion && !isObject(actual) && actual == expected) return true;
    if (
      typeof actual === 'string' &&
      typeof expected === 'string' &&
      this.texts.length < MAX_TEXTS &&
      !this.isFull
    ) {
      const windows = windowsOf(actual, expected);
      if (windows) this.texts.push({ path: textOf(this.path), ...windows });
    }
    return this.note(() => contrast(actual, expected, !this.path));
  }

  unlikeClass(actual: object, expected: object): boolean {
    return this.leniency.classes === true || this.note(() => classesOf(actual, expected));
  }

  lone(side: Side, holder: object, key: Key): boolean {
    const step = (): string => stepToKey(key, holder instanceof PrivateFields);
    return this.note(() => loneProperty(side, holder, key), step);
  }

  private get isFull(): boolean {
    return this.differences.length === MAX_DIFFERENCES;
  }

  private note(words: () => string | undefined, step?: Path['step']): true {
    this.foundAny = true;
    if (this.isFull) {
      this.omittedDifferences++;
      return true;
    }
    const line = words();
    const place = textOf(step === undefined ? this.path : this.below(step));
    if (line !== undefined) this.differences.push(place ? `${place}: ${line}` : line);
    return true;
  }

  private stray(words: string, value: unknown, step?: Path['step']): void {
    this.note(() => `${words} ${show(value)}`, step);
  }

  private below(step: Path['step']): Path {
    return { parent: this.path, step, depth: (this.path?.depth ?? 0) + 1 };
  }

  private pair(step: Path['step'], actual: unknown, expected: unknown, partial: boolean): true {
    if (Object.is(actual, expected)) return true;
    const path = this.below(step);
    if (path.depth % MAX_RECURSION > 0) this.enter(path, actual, expected, partial);
    else
      this.postponed.push(() => {
        this.enter(path, actual, expected, partial);
      });
    return true;
  }

  private enter(
    path: Path | undefined,
    actual: unknown,
    expected: unknown,
    partial: boolean,
  ): void {
    if (isObject(actual) && isObject(expected)) {
      const visited = this.visited[partial ? 'partial' : 'full'];
      if (this.objects++ > MAX_OBJECTS || !visited.add(actual, expected)) return;
    }
    const outer = this.path;
    this.path = path;
    try {
      agree(this, actual, expected, partial);
    } catch (thrown) {
      this.note(() => `comparing it threw ${show(thrown)}`);
    }
    this.path = outer;
  }

  /** Once the budget is spent, everything is said to differ. */
  private holds(actual: unknown, expected: unknown, partial: boolean): boolean {
    if (Object.is(actual, expected)) return true;
    if (this.wastedEffort > MAX_WASTED_EFFORT) return false;
    const { judge } = this;
    const effortBefore = judge.effort;
    try {
      if (judge.holds(actual, expected, partial)) return true;
    } catch {
      // It is reported when the walk gets there. The judge was left in mid-thought.
      this.judge = new Judge();
    }
    this.wastedEffort += judge.effort - effortBefore;
    return false;
  }

  private leftoversOf(rest: Unordered): Leftovers {
    const { actuals, expecteds } = rest;
    // One on each side is compared by going into it.
    if (
      actuals.length === 1 &&
      expecteds.length === 1 &&
      rest.of === 'members' &&
      [...actuals, ...expecteds].every(isObject)
    ) {
      return { missing: expecteds, unexpected: actuals };
    }
    const search = pairUp(rest, this.fingerprints, false);
    let next = search.next();
    while (!next.done) {
      const held = this.holds(...next.value, false);
      // With the budget spent, members would be called missing that are not.
      if (this.wastedEffort > MAX_WASTED_EFFORT) return { missing: [], unexpected: [] };
      next = search.next(held);
    }
    return next.value;
  }

  private entries(missing: Entry[], unexpected: Entry[]): true {
    for (const [key, value] of missing) {
      const index = this.isFull
        ? -1
        : unexpected.findIndex(([other]) => this.holds(other, key, false));
      if (index < 0) this.note(() => `missing entry ${show(key)} => ${show(value)}`);
      else this.entry(unexpected.splice(index, 1)[0]?.[1], value, key);
    }
    for (const [key, value] of unexpected) {
      this.note(() => `unexpected entry ${show(key)} => ${show(value)}`);
    }
    return true;
  }
}

type Entry = [key: unknown, value: unknown];
