import type { IsAsync, Outcome } from '../types/outcome.js';
import type { For, Returned } from '../types/subject.js';
import type { Expectation, Thrown } from './thrown.js';

interface Raising<How> {
  /** Passes when the function throws: one of the classes, and all else that is given. Returns what it threw. */
  raise<Expected extends Expectation[]>(
    ...expected: Expected
  ): Outcome<How, Thrown<Expected[number]>>;
  /** Another name for `raise`: passes when the function throws, and returns what it threw. */
  throw<Expected extends Expectation[]>(
    ...expected: Expected
  ): Outcome<How, Thrown<Expected[number]>>;
}

export type RaiseMatchers<T, How> =
  IsAsync<Returned<T>> extends true ? unknown : For<T, () => unknown, Raising<How>>;
