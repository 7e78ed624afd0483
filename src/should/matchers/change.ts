import type { After, IsAsync } from '../types/outcome.js';
import type { Comparable, Expected, For, Returned } from '../types/subject.js';

interface Ends<Value, Ending> {
  /** The value before the call must equal this. */
  from(before: Expected<Comparable<Value>>): Change<Value, Ending>;
  /** The value after the call must equal this. */
  to(after: Expected<Comparable<Value>>): Change<Value, Ending>;
}

type Amount<Value> = Value extends number
  ? number
  : Value extends bigint
    ? bigint
    : Extract<number | bigint, Value>;

interface Amounts<Value, Ending> {
  /** The value must grow by exactly this; a fall is a negative amount. */
  by(amount: Amount<Value>): Change<Value, Ending>;
  /** The value after, less the value before, must be at least this. */
  byAtLeast(amount: Amount<Value>): Change<Value, Ending>;
  /** The value after, less the value before, must be at most this. */
  byAtMost(amount: Amount<Value>): Change<Value, Ending>;
}

type Change<Value, Ending> = Ending &
  Ends<Value, Ending> &
  For<Value, number | bigint, Amounts<Value, Ending>>;

/** Refinements follow in the value form, and in a chain that throws and is not negated. */
type Changed<Value, Waited, How> = 'a' extends How
  ? Change<Value, After<Waited, How>>
  : [Extract<How, 'soft' | 'not' | 'fuzz'>] extends [never]
    ? Change<
        Value,
        'eventually' extends How
          ? Promise<void>
          : true extends IsAsync<Waited>
            ? Promise<void>
            : unknown
      >
    : After<Waited, How>;

interface Changing<T, How> {
  /** Passes when one call of the function changes what `get` returns. `from`, `to` and `by` may follow. */
  change<Value>(get: () => PromiseLike<Value>): Changed<Value, Promise<void>, How>;
  /** Passes when one call of the function changes what `get` returns. `from`, `to` and `by` may follow. */
  change<Value>(get: () => Value): Changed<Value, Returned<T>, How>;
}

export type ChangeMatchers<T, How> = For<T, () => unknown, Changing<T, How>>;
