// The type of a chain: its own words, and the matchers of each family that suit its subject.
import type { ActionMatchers, PromiseMatchers, ValueMatchers } from '../matchers/index.js';
import type { ClassMatchers } from '../matchers/classes.js';
import type { Nouns } from '../matchers/nouns.js';
import type { Predicates } from '../matchers/predicate.js';
import type { Identity } from '../matchers/values.js';
import type { Declared, Matchers } from './custom.js';
import type { AnyWord, Applied, MatcherFor, Word } from './outcome.js';
import type { Callable, For, Settled, Widened } from './subject.js';

type Opaque<T, How> = 'generic' extends How ? unknown : [T] extends [never] ? unknown : T;

/** What matchers of values are asked about. */
type Value<T, How> = 'eventually' extends How ? Settled<T> : T;
type Seen<T, How> = Widened<Value<Opaque<T, How>, How>>;

/** What matchers of functions and promises are asked about. */
type Source<T, How> = 'fuzz' extends How ? () => Opaque<T, How> : Opaque<T, How>;

type Negated<How> = 'not' extends How ? Exclude<How, 'not'> : How | 'not';
type WithVerb<How, Verb> = Exclude<How, 'be' | 'have'> | Verb;

interface Words<T, How> {
  /** Inverts the check; twice restores it. */
  readonly not: Chain<T, Negated<How>>;
  /** Only makes the chain read well. Called, it checks identity or applies a matcher. */
  readonly be: Be<T, WithVerb<How, 'be'>>;
  /** Only makes the chain read well. Called with a number, it counts: `have(3).items()`. */
  readonly have: Have<T, WithVerb<How, 'have'>>;
  /** Only makes the chain read well. */
  readonly a: Chain<T, How>;
  /** Only makes the chain read well. */
  readonly an: Chain<T, How>;
  /** Passes when the matcher does, as in `pass(a.above(3))`. */
  pass<Value extends MatcherFor<Seen<T, How>>>(matcher: Value): Applied<How, Value>;
}

interface Blaming<T, How> {
  /** Puts `text` before the failure's own message. */
  blaming(text: string): Chain<T, How>;
  /** Puts `text` before the failure's own message. */
  messaging(text: string): Chain<T, How>;
}

interface Waiting<T, How> {
  /** Awaits a promise, or calls a function again until the check holds or its time is up. */
  readonly eventually: Eventually<T, How | 'eventually'>;
}

interface Counting<T, How> {
  /** Passes when the noun that follows holds `count` items. */
  (count: number): Nouns<Seen<T, How>, How>;
  /** Passes when the matcher does. */
  <Value extends MatcherFor<Seen<T, How>>>(matcher: Value): Applied<How, Value>;
}

type Be<T, How> = Identity<Seen<T, How>, How> & Chain<T, How>;
type Have<T, How> = Counting<T, How> & Chain<T, How>;
type Eventually<T, How> = Chain<T, How> &
  ((patience: { timeout?: number; interval?: number }) => Chain<T, How>);

/** Words that are never predicates. */
type Taken =
  | keyof (Words<unknown, Word> & Blaming<unknown, Word> & Waiting<unknown, Word>)
  | keyof (ValueMatchers<unknown, Word, unknown> & ClassMatchers<unknown, Word>)
  | keyof (ActionMatchers<unknown, Word> & PromiseMatchers<unknown, Word> & Matchers)
  | 'then'
  | 'catch'
  | 'finally';

/** Of an unknown subject any predicate may be asked, but only after a verb: `eqaul` is still caught. */
type AboutValue<V, How, Given> = unknown extends V
  ? ValueMatchers<V, How, Given> &
      ([Extract<How, 'be' | 'have'>] extends [never] ? unknown : AnyWord)
  : [V] extends [PromiseLike<unknown>]
    ? unknown
    : ValueMatchers<V, How, Given> & Predicates<NonNullable<V>, How, Taken>;

/** What may follow `should(subject)`, for a subject of type `T`. */
export type Chain<T, How = 'should'> = Words<T, How> &
  ('a' extends How
    ? unknown
    : Blaming<T, How> & For<Opaque<T, How>, Callable | PromiseLike<unknown>, Waiting<T, How>>) &
  AboutValue<Seen<T, How>, How, Value<T, How>> &
  ClassMatchers<Value<Opaque<T, How>, How>, How> &
  ActionMatchers<Source<T, How>, How> &
  PromiseMatchers<Source<T, How>, How> &
  Declared<Seen<T, How>, How>;

/** A chain whose checks answer with a boolean, as those of `should.soft` do. */
export type BooleanChain<T> = Chain<T, 'soft'>;
