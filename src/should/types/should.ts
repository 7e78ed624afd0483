// Which matchers suit a subject cannot be worked out while its type is still a type parameter. So the
// usual signature is made to refuse such a subject, and it falls through to those after it.
import type { Fuzz } from '../fuzz.js';
import type { Chain } from './chain.js';
import type { Unawaited } from './outcome.js';
import type { Settled } from './subject.js';

/** `unknown`, unless the compiler has to put off the question; then nothing is assignable to it. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
type Concrete<T> = [T | Settled<T>] extends [infer Resolved] ? unknown : never;

type Hint<T> = unknown extends T ? never : [T] extends [PromiseLike<unknown>] ? Unawaited : never;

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
