import type { Later } from '../types/outcome.js';
import type { Comparable, Expected, For, Returned, Settled } from '../types/subject.js';
import type { Expectation, Thrown } from './thrown.js';

interface Settling<Value, How> {
  /** Passes when the promise resolves, to a value equal to `expected` if one is given. Gives the value. */
  resolve(expected?: Expected<Comparable<Value>>): Later<How, Value>;
  /** Passes when the promise rejects, with a reason that `raise` would accept. Gives the reason. */
  reject<Expected extends Expectation[]>(
    ...expected: Expected
  ): Later<How, Thrown<Expected[number]>>;
}

type Promised<T> = T extends () => unknown ? Returned<T> : T;

export type PromiseMatchers<T, How> = For<
  Promised<T>,
  PromiseLike<unknown>,
  Settling<Settled<T>, How>
>;
