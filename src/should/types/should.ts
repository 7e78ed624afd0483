// Which matchers suit a subject cannot be worked out while its type is still a type parameter. So the
// usual signature is made to refuse such a subject, and it falls through to those after it.
import type { Fuzz } from '../fuzz.js';
import type { Chain } from './chain.js';
import type { WordsOfEach } from './offered.js';
import type { Nothing, Unawaited } from './outcome.js';
import type { Callable, Settled } from './subject.js';

type Waitable = Callable | { then: unknown };

/** A function that returns nothing. `Waited` skips its return type, which is slow to work out for a mock. */
type Procedure = (...args: never[]) => Nothing | null;
type Waited<T> = T extends Procedure ? never : T extends Waitable ? Settled<T> : never;

/** `unknown` for a concrete `T`. For a type parameter this type is deferred, and nothing is assignable to it. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
type Concrete<T> = Waited<T> extends infer Resolved ? unknown : never;

type Hint<T> = 'equal' extends WordsOfEach<T> ? never : Unawaited;

export interface Start<How> {
  /** Starts a check that must hold for each result of the `fuzz`. */
  <Result>(results: Fuzz<Result> & Concrete<Result>): Chain<Result, How | 'fuzz'>;
  /** Starts a check of `subject`, which a call to a matcher ends. */
  <T>(subject: T & Concrete<T>): Chain<T, How | Hint<T>>;
  /** Starts a check of `subject`, which a call to a matcher ends. */
  (subject: string): Chain<string, How>;
  /** Starts a check of `subject`, which a call to a matcher ends. */
  (subject: number): Chain<number, How>;
  /** Starts a check of `subject`, which a call to a matcher ends. */
  <T>(subject: T): Chain<T, How | 'generic'>;
}

export interface Should extends Start<'should'> {
  /** Records a failure and lets the spec go on, to fail at its end. A check returns a boolean. */
  readonly soft: Start<'soft'>;
  /** Only answers with a boolean, and counts as no requirement. */
  readonly query: Start<'soft'>;
  /** Fails at once. */
  readonly fail: (text?: string) => never;
}
