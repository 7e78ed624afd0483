// The type of a chain: its own words, and the matchers of each family that suit its subject.
import type { BuiltIns } from '../matchers/index.js';
import type { Nouns } from '../matchers/nouns.js';
import type { Predicates } from '../matchers/predicate.js';
import type { Identity } from '../matchers/values.js';
import type { Declared, Matchers } from './custom.js';
import type { ActionWords, ValueWords, Yielding } from './offered.js';
import type { AnyWord, Applied, MatcherFor, Unawaited, Word } from './outcome.js';
import type { Opaque, Settled, Widened } from './subject.js';

/** What matchers of values are asked about. */
type Value<T, How> = 'eventually' extends How ? Settled<T> : T;
type Seen<T, How> = Widened<Value<Opaque<T, How>, How>>;

/** What matchers of functions and promises are asked about. */
type Source<T, How> = 'fuzz' extends How ? () => Opaque<T, How> : Opaque<T, How>;

type Negated<How> = 'not' extends How ? Exclude<How, 'not'> : How | 'not';
type Verbless<How> = Exclude<How, 'be' | 'have'>;

interface Words<T, How> {
  /** Inverts the check; twice restores it. */
  readonly not: Chain<T, Negated<How>>;
  /** Only makes the chain read well. Called, it checks identity or applies a matcher. */
  readonly be: Be<T, Verbless<How> | 'be'>;
  /** Only makes the chain read well. Called with a number, it counts: `have(3).items()`. */
  readonly have: Have<T, Verbless<How> | 'have'>;
  /** Only makes the chain read well. */
  readonly a: Chain<T, How>;
  /** Only makes the chain read well. */
  readonly an: Chain<T, How>;
  /** Passes when the matcher does, as in `pass(a.above(3))`. */
  pass<Value extends MatcherFor<Seen<T, How>>>(matcher: Value): Applied<How, Value>;
  /** Puts `text` before the failure's own message. */
  blaming(text: string): Chain<T, How>;
  /** Puts `text` before the failure's own message. */
  messaging(text: string): Chain<T, How>;
  /** Awaits a promise, or calls a function again until the check holds or its time is up. */
  readonly eventually: Eventually<T, Exclude<How, Unawaited> | 'eventually'>;
}

interface Counting<T, How> {
  /** Passes when the noun that follows holds `count` items. */
  (count: number): Nouns<Seen<T, How>, How>;
  /** Passes when the matcher does. */
  <Value extends MatcherFor<Seen<T, How>>>(matcher: Value): Applied<How, Value>;
}

/** Hides the `length` that `have` has as a function, which would give a baffling error. */
interface NoLength {
  length(
    this: 'a subject with a length or a size. Check any other with .equal(…)',
    count: number,
  ): never;
}

type Be<T, How> = Identity<Seen<T, How>, How> & Chain<T, How>;
type Have<T, How> = Counting<T, How> &
  Chain<T, How> &
  ('length' extends ValueWords<Seen<T, How>> ? unknown : NoLength);
type Eventually<T, How> = Chain<T, How> &
  ((patience: { timeout?: number; interval?: number }) => Chain<T, How>);

type Matcher = keyof BuiltIns<unknown, unknown, unknown, Word>;

/** Words that are never predicates. */
type Taken =
  | Exclude<Matcher, Yielding>
  | keyof (Words<unknown, Word> & Matchers)
  | 'then'
  | 'catch'
  | 'finally';

/** Of an unknown subject any predicate may be asked, but only after a verb: `eqaul` is still caught. */
type Asked<V, How> = unknown extends V
  ? [Extract<How, 'be' | 'have'>] extends [never]
    ? unknown
    : AnyWord
  : [V] extends [PromiseLike<unknown>]
    ? unknown
    : Predicates<NonNullable<V>, How, Taken>;

type Suited<V, Given, S, How> = Pick<
  BuiltIns<V, Given, S, How>,
  (ValueWords<V> | ActionWords<S> | 'instanceOf' | 'kindOf') & Matcher
> &
  Declared<V, How>;

type Always = 'not' | 'be' | 'have' | 'a' | 'an' | 'pass';
type Suiting<S, How> = 'a' extends How
  ? Always
  : Always | 'blaming' | 'messaging' | (ActionWords<S> & 'eventually');

/** The matchers do not depend on the verb, so `should(x)` and `should(x).be` share them. */
type Offered<T, V, S, How> = Pick<Words<T, How>, Suiting<S, How>> &
  Asked<V, How> &
  Suited<V, Value<T, How>, S, Verbless<How>>;

/** What may follow `should(subject)`, for a subject of type `T`. */
export type Chain<T, How = 'should'> = Offered<T, Seen<T, How>, Source<T, How>, How>;

/** A chain whose checks answer with a boolean, as those of `should.soft` do. */
export type BooleanChain<T> = Chain<T, 'soft'>;
