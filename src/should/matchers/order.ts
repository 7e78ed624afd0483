import { show } from '../show.js';
import type { Kind, Matcher } from '../table/definition.js';
import { aNumber, optionsOf } from '../table/kinds.js';
import { builtIn } from '../table/table.js';
import type { Outcome } from '../types/outcome.js';
import type { For } from '../types/subject.js';

type Numeric = number | bigint;
type Ordered = Numeric | string | Date;
type Limit<T> = T extends Numeric
  ? Numeric
  : T extends string
    ? string
    : T extends Date
      ? Date
      : Extract<Ordered, T>;

interface Order<Limit, How> {
  /** Passes when the subject is greater, or later, than `limit`. */
  above(limit: Limit): Outcome<How>;
  /** Passes when the subject is less, or earlier, than `limit`. */
  below(limit: Limit): Outcome<How>;
  /** Passes when the subject is `limit` or above. */
  atLeast(limit: Limit): Outcome<How>;
  /** Passes when the subject is `limit` or below. */
  atMost(limit: Limit): Outcome<How>;
  /** Passes when the subject is between `low` and `high`, both included. */
  within(low: Limit, high: Limit): Outcome<How>;
}

interface Closeness<How> {
  /** Passes when the subject is within `tolerance` of `target`; by default, 1e-13 relative. */
  close(target: number, tolerance?: number | { relative: number }): Outcome<How>;
}

export type OrderMatchers<T, How> = For<T, Ordered, Order<Limit<T>, How>> &
  For<T, number, Closeness<How>>;

const { isDate } = process.getBuiltinModule('node:util').types;

function scaleOf(value: unknown): 'number' | 'string' | 'date' | undefined {
  if (typeof value === 'number') return Number.isNaN(value) ? undefined : 'number';
  if (typeof value === 'bigint') return 'number';
  if (typeof value === 'string') return 'string';
  return isDate(value) && !Number.isNaN(value.getTime()) ? 'date' : undefined;
}

const ordered: Kind<Ordered> = {
  name: 'a number, a bigint, a string or a valid date',
  is: (value) => scaleOf(value) !== undefined,
};

function refuseMixed(given: Ordered, limit: Ordered, matcher: Matcher): void {
  if (typeof given === typeof limit || scaleOf(given) === scaleOf(limit)) return;
  matcher.refuse(
    `the ${scaleOf(given) ?? ''} ${show(given)} cannot be ordered against the ` +
      `${scaleOf(limit) ?? ''} ${show(limit)}: convert one of them first`,
  );
}

function bound(
  name: string,
  phrase: string,
  holds: (given: Ordered, limit: Ordered) => boolean,
): void {
  builtIn(
    name,
    { phrase, subject: ordered, args: [ordered] },
    (given, matcher, args: [Ordered]) => {
      refuseMixed(given, args[0], matcher);
      return holds(given, args[0]);
    },
  );
}

bound('above', 'be above', (given, limit) => given > limit);
bound('below', 'be below', (given, limit) => given < limit);
bound('atLeast', 'be at least', (given, limit) => given >= limit);
bound('atMost', 'be at most', (given, limit) => given <= limit);

builtIn(
  'within',
  {
    phrase: 'be within',
    subject: ordered,
    args: [ordered, ordered],
    senseless([low, high]: [Ordered, Ordered]) {
      const call = `within(${show(low)}, ${show(high)})`;
      if (scaleOf(low) !== scaleOf(high))
        return `${call} mixes two types: convert one of them first`;
      return low > high
        ? `${call} holds nothing: write .within(${show(high)}, ${show(low)})`
        : undefined;
    },
  },
  (given, matcher, [low, high]: [Ordered, Ordered]) => {
    refuseMixed(given, low, matcher);
    return low <= given && given <= high;
  },
);

const DEFAULT_RELATIVE = 1e-13;

const aSize: Kind = { name: '', is: (value) => Number.isFinite(value) && (value as number) >= 0 };
const aRatio = optionsOf('', { relative: aSize });
const aTolerance: Kind = {
  name: 'a tolerance of 0 or more, or { relative },',
  is: (value) => aSize.is(value) || (aRatio.is(value) && 'relative' in (value as object)),
};

builtIn(
  'close',
  { phrase: 'be close to', subject: aNumber, args: [aNumber], optional: [aTolerance] },
  (given, matcher, [target, tolerance]: [number, (number | { relative: number })?]) => {
    const delta =
      typeof tolerance === 'number'
        ? tolerance
        : (tolerance?.relative ?? DEFAULT_RELATIVE) * Math.abs(target);
    const distance = given === target ? 0 : Math.abs(given - target);
    const sentence = (not: string) => (): string =>
      `expected ${show(given)} ${not}to be within ${Number(delta.toPrecision(6))} of ${show(target)}, ` +
      `but it is ${Number(distance.toPrecision(6))} away`;
    matcher.positiveMsg = sentence('');
    matcher.negativeMsg = sentence('not ');
    return distance === 0 || (Number.isFinite(distance) && distance <= delta);
  },
);
