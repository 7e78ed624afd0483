import { types } from '../../base/index.js';
import { show } from '../../values/index.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import type { Nothing, Outcome } from '../types/outcome.js';

type Numeric = number | bigint;
type Ordered = Numeric | string | Date;
type Limit<T> = T extends Numeric
  ? Numeric
  : T extends string
    ? string
    : T extends Date
      ? Date
      : Extract<Ordered, T>;

type Ordering<L, How> = Outcome<How, Nothing, Limit<L>>;

export interface OrderMatchers<T, How> {
  /** Passes when the subject is greater, or later, than `limit`. */
  above<L extends Limit<T>>(limit: L): Ordering<L, How>;
  /** Passes when the subject is less, or earlier, than `limit`. */
  below<L extends Limit<T>>(limit: L): Ordering<L, How>;
  /** Passes when the subject is `limit` or above. */
  atLeast<L extends Limit<T>>(limit: L): Ordering<L, How>;
  /** Passes when the subject is `limit` or below. */
  atMost<L extends Limit<T>>(limit: L): Ordering<L, How>;
  /** Passes when the subject is between `low` and `high`, both included. */
  within<L extends Limit<T>>(low: L, high: Limit<L>): Ordering<L, How>;
}

function scaleOf(value: unknown): 'number' | 'string' | 'date' | undefined {
  if (typeof value === 'number') return Number.isNaN(value) ? undefined : 'number';
  if (typeof value === 'bigint') return 'number';
  if (typeof value === 'string') return 'string';
  return types.isDate(value) && !Number.isNaN(value.getTime()) ? 'date' : undefined;
}

const ordered: ValueType<Ordered> = {
  name: 'a number, a bigint, a string or a valid date',
  is: (value) => scaleOf(value) !== undefined,
};

function refuseMixed(given: Ordered, limit: Ordered, matcher: Matcher): void {
  if (typeof given === typeof limit || scaleOf(given) === scaleOf(limit)) return;
  const named = (value: Ordered): string => `the ${String(scaleOf(value))} ${show(value)}`;
  matcher.refuse(
    `${named(given)} cannot be ordered against ${named(limit)}: convert one of them first`,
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
