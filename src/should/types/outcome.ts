// What a call that ends a chain returns, given the words before it.

/** Appears in the type of a chain about a promise, so that compiler errors show this advice. */
export type Unawaited = 'for the value of this promise, write should(await …) or .eventually';

/**
 * A chain's type carries, as a union named `How`, the words that matter to it so far. `soft` stands
 * for both modes that answer with a boolean, and `generic` for a subject of which nothing is known.
 */
export type ChainWord =
  Unawaited | 'should' | 'soft' | 'a' | 'fuzz' | 'generic' | 'eventually' | 'not' | 'be' | 'have';

declare const SUBJECT: unique symbol;

/** A matcher with its arguments, such as `a.above(3)`. It suits a `Given`; its check gives a `Result`. */
export interface MatcherValue<Given = unknown, Result = unknown> {
  // A method, whose parameter is bivariant, so that the matcher suits wider and narrower subjects.
  [SUBJECT](given: Given): Result;
}

export declare const CUSTOM: unique symbol;

/** An instance of `CustomShould`, typed only by its brand, so that editors do not suggest its members as data. */
export interface CustomValue<Given> {
  readonly [CUSTOM]: { check(given: Given): void };
}

/** A matcher that may be asked about a `T`, or about one member of that union. */
export type MatcherFor<T> =
  MatcherValue<T> | CustomValue<T> | (T extends unknown ? MatcherValue<T> : never);

/** Words that no type can list. They are `any`, or `noUncheckedIndexedAccess` would forbid the call. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyWord = Record<string, any>;

/** The result of a check that has none to give. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type
export type Nothing = void;

type ResultIf<How, Result> = [Extract<How, 'not' | 'fuzz'>] extends [never] ? Result : Nothing;
type Answer<How, Result> = 'soft' extends How ? boolean : ResultIf<How, Result>;

/** The outcome of a check that is decided at once. As a value, it suits a `Subject`. */
export type Outcome<How, Result = Nothing, Subject = unknown> = 'a' extends How
  ? MatcherValue<Subject, ResultIf<How, Result>>
  : 'eventually' extends How
    ? Promise<Answer<How, Result>>
    : Answer<How, Result>;

/** The outcome of a check that has to wait. */
export type Later<How, Result = Nothing> = 'a' extends How
  ? MatcherValue<unknown, Promise<ResultIf<How, Result>>>
  : Promise<Answer<How, Result>>;

/** Whether a function that returns `Returned` is async. One that returns `any` or `never` is not. */
export type IsAsync<Returned> = 0 extends 1 & Returned
  ? false
  : [Extract<Returned, PromiseLike<unknown>>] extends [never]
    ? false
    : true;

/** The outcome of a check that waits only if `Returned` is a promise. */
export type After<Returned, How, Result = Nothing> =
  IsAsync<Returned> extends true ? Later<How, Result> : Outcome<How, Result>;

type AnswerOf<Value, Method extends string> =
  Value extends Record<Method, (given: never) => infer Answer> ? Answer : never;

/** The outcome of `be(value)` or `pass(value)`. */
export type Applied<How, Value> = 0 extends 1 & Value
  ? Outcome<How>
  : [Value] extends [MatcherValue<never, infer Result>]
    ? After<Result, How, Awaited<Result>>
    : [Value] extends [CustomValue<never>]
      ? After<AnswerOf<Value, 'matches'> | AnswerOf<Value, 'assumptions'>, How>
      : Outcome<How>;
