// Lists the differences between two values, by the same rules that found them unequal.
import type { Comparison, TextPair } from '../../protocol/index.js';
import { kindOf } from '../read/classify.js';
import { isObject, type Key } from '../read/keys.js';
import { show, showProperty } from '../show/printer.js';
import { align, sizeOf } from './align.js';
import { Pairs } from './comparer.js';
import { LimitedComparer } from './limited-comparer.js';
import { Outlines, type Sides } from './outline.js';
import type { Unpaired } from './pair-up.js';
import { below, type ValuePath, type PathStep, textOf } from './path.js';
import { compareLevel, type Side, type Unordered, type Walk } from './rules.js';
import { similarity } from './text-contrast.js';
import { windowsOf } from './line-diff.js';
import {
  classesOf,
  contrast,
  describeContrast,
  unpairedItem,
  unpairedProperty,
} from './wording.js';

const MAX_DIFFERENCES = 10;
const MAX_TEXTS = 3;
const MAX_OBJECTS = 1_000_000;
const MAX_RECURSION = 100;
/** Aligning sequences compares their elements again, so it is done only down to this depth. */
const MAX_ALIGNED_DEPTH = 12;
const MAX_CANDIDATES = 100;
/** A value that prints shorter than this appears whole in the message, and needs no outline. */
const SHORT_VALUE = 60;

type Entry = [key: unknown, value: unknown];

const isPairOfObjects = (one: unknown[], other: unknown[]): boolean =>
  one.length === 1 && other.length === 1 && isObject(one[0]) && isObject(other[0]);

/** A string, or the markup of a DOM node. */
function textIn(value: unknown): string | undefined {
  if (isObject(value)) return kindOf(value).lines?.(value).join('\n');
  return typeof value === 'string' ? value : undefined;
}

/** The differences to ignore, for `resemble` or for another library's equality. */
export interface Leniency {
  dataOnly?: boolean;
  classes?: boolean;
  coercion?: boolean;
}

export class Explainer implements Walk {
  effort = 0;
  /** Where the first difference is. */
  firstPath: ValuePath | undefined;
  readonly dataOnly: boolean;
  /** How many differences there are, even those that take no line. Similar texts count for less. */
  distance = 0;

  private readonly differences: string[] = [];
  private omittedDifferences = 0;
  private readonly texts: TextPair[] = [];
  private readonly outlines = new Outlines();
  private path: ValuePath | undefined;
  private objects = 0;
  private readonly comparer: LimitedComparer;
  private readonly visited = { full: new Pairs(), partial: new Pairs() };
  private readonly postponed: (() => void)[] = [];

  constructor(
    private readonly leniency: Leniency,
    private readonly maxDifferences = MAX_DIFFERENCES,
  ) {
    this.dataOnly = leniency.dataOnly === true;
    this.comparer = new LimitedComparer(this.dataOnly);
  }

  get comparison(): Comparison {
    const { differences, omittedDifferences, texts } = this;
    return { differences, omittedDifferences, texts };
  }

  explain(actual: unknown, expected: unknown, partial: boolean): this {
    if (!Object.is(actual, expected)) this.enter(undefined, actual, expected, partial);
    for (const resume of this.postponed) resume();
    // With some differences left out, an outline would show those properties as being alike.
    const isComplete = this.differences.length > 0 && this.omittedDifferences === 0;
    if (isComplete && show(actual).length > SHORT_VALUE) this.addOutlines();
    return this;
  }

  property(actual: object, expected: object, key: Key, partial: boolean): boolean {
    const step = { holder: actual, key };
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
      (isShallow && this.comparer.holds(actual[left], expected[right], partial));
    const gaps = align(actual.length, expected.length, same);
    for (const gap of gaps) {
      let [left, right] = [gap.actualFrom, gap.expectedFrom];
      // Report the lengths only when there are too many differing elements to list.
      if (sizeOf(gap) > MAX_DIFFERENCES && gaps.length === 1) {
        this.pair(() => '.length', actual.length, expected.length, false);
      }
      for (; left < gap.actualTo && right < gap.expectedTo; left++, right++) {
        this.pair(left, actual[left], expected[right], partial);
      }
      for (; left < gap.actualTo; left++)
        this.note(() => unpairedItem('unexpected', 'elements', actual[left]), left);
      for (; right < gap.expectedTo; right++)
        this.note(() => unpairedItem('missing', 'elements', expected[right]), right);
    }
    return true;
  }

  unordered(rest: Unordered): boolean {
    const { missing, unexpected } = this.unpairedIn(rest);
    if (rest.of === 'members' && isPairOfObjects(missing, unexpected)) {
      return this.pair(() => '<member>', unexpected[0], missing[0], false);
    }
    for (const [index, item] of missing.entries()) {
      const isReconciled =
        index < MAX_DIFFERENCES && !this.isFull && this.reconcile(rest, item, unexpected);
      if (!isReconciled) this.note(() => unpairedItem('missing', rest.of, item));
    }
    for (const item of unexpected) this.note(() => unpairedItem('unexpected', rest.of, item));
    return true;
  }

  differ(actual: unknown, expected: unknown): boolean {
    if (this.leniency.coercion && !isObject(actual) && actual == expected) return true;
    const [got, wanted] = [textIn(actual), textIn(expected)];
    const areTexts = got !== undefined && wanted !== undefined && got !== wanted;
    if (areTexts) this.distance -= similarity(got, wanted) / 2;
    const windows = areTexts && !this.isFull && windowsOf(got, wanted);
    if (windows && this.texts.length < MAX_TEXTS)
      this.texts.push({ path: textOf(this.path), ...windows });
    const sides = (): Sides | undefined => {
      const both = contrast(actual, expected);
      return windows || both.got === both.wanted ? undefined : both;
    };
    return this.note(() => describeContrast(actual, expected, !this.path), undefined, sides);
  }

  classesDiffer(actual: object, expected: object): boolean {
    return this.leniency.classes === true || this.note(() => classesOf(actual, expected));
  }

  onlyOneHas(side: Side, actual: object, expected: object, key: Key): boolean {
    const [holder, name] = side === 'missing' ? [expected, 'wanted'] : [actual, 'got'];
    const sides = (): Sides => ({ [name]: showProperty(holder, key) });
    return this.note(() => unpairedProperty(side, holder, key), { holder: actual, key }, sides);
  }

  private addOutlines(): void {
    try {
      this.texts.push(...this.outlines.texts);
    } catch {
      // A proxy threw when asked for its keys. Report the differences without an outline.
    }
  }

  private get isFull(): boolean {
    return this.differences.length === this.maxDifferences;
  }

  private note(
    words: () => string | undefined,
    step?: PathStep,
    sides?: () => Sides | undefined,
  ): true {
    this.distance++;
    if (this.isFull) {
      this.omittedDifferences++;
      return true;
    }
    const line = words();
    const path = step === undefined ? this.path : below(this.path, step);
    this.firstPath ??= path;
    const place = textOf(path);
    this.outlines.add(path, sides?.());
    if (line !== undefined) this.differences.push(place ? `${place}: ${line}` : line);
    return true;
  }

  private pair(step: PathStep, actual: unknown, expected: unknown, partial: boolean): true {
    this.effort++;
    if (Object.is(actual, expected)) return true;
    const path = below(this.path, step);
    path.values = [actual, expected];
    if (path.depth % MAX_RECURSION > 0) this.enter(path, actual, expected, partial);
    else
      this.postponed.push(() => {
        this.enter(path, actual, expected, partial);
      });
    return true;
  }

  private enter(
    path: ValuePath | undefined,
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
      compareLevel(this, actual, expected, partial);
    } catch (thrown) {
      this.note(() => `comparing it threw ${show(thrown)}`);
    }
    this.path = outer;
  }

  private unpairedIn(rest: Unordered): Unpaired {
    const { actuals, expecteds } = rest;
    // One member on each side needs no search: the two are compared.
    const isLonePair = rest.of === 'members' && isPairOfObjects(expecteds, actuals);
    return isLonePair
      ? { missing: expecteds, unexpected: actuals }
      : this.comparer.unpairedIn(rest);
  }

  /** Compares a missing member or entry with an unexpected one that seems to correspond. False if there is none. */
  private reconcile({ of }: Unordered, wanted: unknown, unexpected: unknown[]): boolean {
    const identity = (item: unknown): unknown => (of === 'entries' ? (item as Entry)[0] : item);
    const text = show(identity(wanted));
    const index = unexpected
      .slice(0, MAX_CANDIDATES)
      .findIndex(
        (got) =>
          show(identity(got)) === text ||
          (of === 'entries' && this.comparer.holds(identity(got), identity(wanted), false)),
      );
    if (index < 0) return false;
    const [got] = unexpected.splice(index, 1);
    if (of === 'members') return this.pair(() => '<member>', got, wanted, false);
    const [[gotKey, gotValue], [key, value]] = [got, wanted] as [Entry, Entry];
    this.pair(() => '<key>', gotKey, key, false);
    return this.entry(gotValue, value, gotKey);
  }
}
