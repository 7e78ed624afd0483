import { andThen } from '../../base/index.js';
import { deepCopy, show } from '../../values/index.js';
import { checkOf } from '../chain/check.js';
import type { Matcher, Msg, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { anAction, aNumber, type AnyFunction, anything, notPromise } from '../table/value-types.js';
import type { After, IsAsync } from '../types/outcome.js';
import type { Comparable, Expected, For, Returned } from '../types/subject.js';
import { areUnclear, nameOf, say } from './messages.js';

interface Ends<Value, Result> {
  /** The value before the call must equal this. */
  from(before: Expected<Comparable<Value>>): ChangeChain<Value, Result>;
  /** The value after the call must equal this. */
  to(after: Expected<Comparable<Value>>): ChangeChain<Value, Result>;
}

type Amount<Value> = Value extends number
  ? number
  : Value extends bigint
    ? bigint
    : Extract<number | bigint, Value>;

interface Amounts<Value, Result> {
  /** The value must grow by exactly this; a fall is a negative amount. */
  by(amount: Amount<Value>): ChangeChain<Value, Result>;
  /** The value after, less the value before, must be at least this. */
  byAtLeast(amount: Amount<Value>): ChangeChain<Value, Result>;
  /** The value after, less the value before, must be at most this. */
  byAtMost(amount: Amount<Value>): ChangeChain<Value, Result>;
}

type ChangeChain<Value, Result> = Result &
  Ends<Value, Result> &
  For<Value, number | bigint, Amounts<Value, Result>>;

/** Refinements follow in the value form, and in a chain that throws and is not negated. */
type Changed<Value, Waited, How> = 'a' extends How
  ? ChangeChain<Value, After<Waited, How>>
  : [Extract<How, 'soft' | 'not' | 'fuzz'>] extends [never]
    ? ChangeChain<
        Value,
        'eventually' extends How
          ? Promise<void>
          : true extends IsAsync<Waited>
            ? Promise<void>
            : unknown
      >
    : After<Waited, How>;

export interface ChangeMatchers<T, How> {
  /** Passes when one call of the function changes what `get` returns. `from`, `to` and `by` may follow. */
  change<Value>(get: () => PromiseLike<Value>): Changed<Value, Promise<void>, How>;
  /** Passes when one call of the function changes what `get` returns. `from`, `to` and `by` may follow. */
  change<Value>(get: () => Value): Changed<Value, Returned<T>, How>;
}

interface Observed {
  before: unknown;
  after: unknown;
}

function observe(action: AnyFunction, get: AnyFunction): Observed | Promise<Observed> {
  return andThen(get(), (first) => {
    const before = deepCopy(first);
    return andThen(action(), () => andThen(get(), (last) => ({ before, after: deepCopy(last) })));
  });
}

/** By how much the change exceeds `amount`. */
function excessOver(amount: unknown, { before, after }: Observed, matcher: Matcher): number {
  if (typeof before === 'bigint' && typeof after === 'bigint' && typeof amount === 'bigint') {
    return Number(after - before - amount);
  }
  const numbers = [before, after, amount];
  if (!numbers.every(Number.isFinite)) {
    matcher.refuse(
      `a change from ${show(before)} to ${show(after)} cannot be measured against ${show(amount)}: write .from(…).to(…)`,
    );
  }
  const [from, to, by] = numbers as [number, number, number];
  const excess = to - from - by;
  // Allow for rounding: (0.1 + 0.2) - 0.1 is not exactly 0.2. Integers are compared exactly.
  const rounding = 2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
  return Math.abs(excess) <= rounding && !numbers.every(Number.isInteger) ? 0 : excess;
}

function holds({ name, args: [value] }: Msg, observed: Observed, matcher: Matcher): boolean {
  if (name === 'from') return matcher.equals(observed.before, value);
  if (name === 'to') return matcher.equals(observed.after, value);
  const excess = excessOver(value, observed, matcher);
  if (name === 'by') return excess === 0;
  return name === 'byAtLeast' ? excess >= 0 : excess <= 0;
}

const describeRefinement = ({ name, args }: Msg): string =>
  ` ${name.replace(/[A-Z]/g, ' $&').toLowerCase()} ${show(args[0])}`;

const aReader: ValueType = {
  name: 'a function that reads the value',
  is: (value) => anAction.is(value) && anything.is(value),
};
const anAmount: ValueType = {
  name: 'a number',
  is: (value) => aNumber.is(value) || typeof value === 'bigint',
};

builtIn(
  'change',
  {
    phrase: 'change',
    subject: anAction,
    args: [aReader],
    refinements: {
      from: [notPromise],
      to: [notPromise],
      by: [anAmount],
      byAtLeast: [anAmount],
      byAtMost: [anAmount],
    },
    takesFunction: true,
  },
  (action, matcher, [get]: [AnyFunction]) =>
    andThen(
      matcher.once(() => observe(action, get)),
      (observed) => {
        const { before, after } = observed;
        const changed = !matcher.equals(after, before, { diff: false });
        say(matcher, (to) => {
          const how = matcher.msgs.map(describeRefinement).join('');
          // Under `not`, ask for a diff, since the message alone would not show where a large value changed.
          if (matcher.negated && areUnclear([before], after))
            checkOf(matcher).details.compared = {
              actual: after,
              expected: before,
              rules: 'equal',
            };
          const found = changed
            ? `went from ${show(before)} to ${show(after)}`
            : `stayed ${show(before)}`;
          return `expected ${nameOf(action, 'the function')} ${to} change the value${how}, but it ${found}`;
        });
        return changed && matcher.msgs.every((msg) => holds(msg, observed, matcher));
      },
    ),
);
