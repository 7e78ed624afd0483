// The type of a chain: its own words, and the matchers of each family that suit its subject.
import type { BuiltIns } from '../matchers/index.js';
import type { Predicates } from '../matchers/predicate.js';
import type { Nouns } from '../matchers/size.js';
import type { Identity } from '../matchers/values.js';
import type { Declared } from './custom.js';
import type { Suiting, ValueWords, WordsOfEach } from './offered.js';
import type { AnyWord, Applied, MatcherFor, Unawaited, ChainWord } from './outcome.js';
import type { Seen, Settled, ActionSubject } from './subject.js';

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

interface Families<T, How> extends BuiltIns<T, How> {
  words: Words<T, How>;
}

type AnyFamilies = Families<unknown, ChainWord>;
type Labelled<Family, Label> = { [Name in keyof Family]: Label };

/** Maps each word to its family. The keys are mapped from the words, so that editors keep their doc comments. */
type FamilyOf = {
  [Label in keyof AnyFamilies]: (words: Labelled<AnyFamilies[Label], Label>) => void;
}[keyof AnyFamilies] extends (intersection: infer All) => void
  ? All
  : never;

/** `Index` is a parameter because only keys of a parameter keep their comments in an editor. */
type Picked<
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  Of extends Record<keyof AnyFamilies, any>,
  Index extends Record<keyof Index, keyof AnyFamilies>,
  Names extends keyof Index,
> = { [Name in Names]: Of[Index[Name]][Name] };

/** The predicates of `V`. An unknown subject gets any word, but only after a verb, so a typo like `eqaul` is caught. */
type Asked<V, How> = unknown extends V
  ? AfterVerb<How>
  : 'equal' extends WordsOfEach<V>
    ? Predicates<V & {}, How>
    : [V] extends [never]
      ? AfterVerb<How>
      : unknown;
type AfterVerb<How> = How & ('be' | 'have') extends never ? unknown : AnyWord;

/** The words offered for a subject. The first branch is only a shortcut for the common case. */
type Offered<T, How> = How & ('a' | 'generic' | 'eventually' | 'fuzz') extends never
  ? Suiting<T, T>
  : Exclude<
      Suiting<Seen<T, How>, ActionSubject<T, How>>,
      'a' extends How ? 'blaming' | 'messaging' | 'eventually' : never
    >;

/** What may follow `should(subject)`, for a subject of type `T`. */
export type Chain<T, How = 'should'> = Picked<Families<T, How>, FamilyOf, Offered<T, How>> &
  Asked<'generic' extends How ? unknown : 'eventually' extends How ? Settled<T> : T, How> &
  Declared<Seen<T, How>, Verbless<How>, keyof FamilyOf>;

/** A chain whose checks answer with a boolean, as those of `should.soft` do. */
export type BooleanChain<T> = Chain<T, 'soft'>;
