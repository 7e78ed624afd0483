// What the types make of a subject: which matchers it is offered, and what it is compared with.
import type { AnyWord, MatcherFor, Nothing } from './outcome.js';

export type Nil = null | undefined;
export type Callable = (...args: never[]) => unknown;

/** Offers `Members` if a `T` may be a `Wanted`: one of its union is, or it is wider, as `unknown` is. */
export type For<T, Wanted, Members> = [Extract<T, Wanted>] extends [never]
  ? [Extract<Wanted, T>] extends [never]
    ? unknown
    : Members
  : Members;

/** Nothing is known of a subject whose type is a parameter, or `never`. */
export type Opaque<T, How> = 'generic' extends How ? unknown : [T] extends [never] ? unknown : T;

export type Returned<T> = T extends (...args: never[]) => infer Result ? Result : unknown;

/** The result of a method, or the value of a property. */
export type ReadOrCalled<Member> = Member extends (...args: never[]) => infer Result
  ? Result
  : Member;

/** The parameters of a function's last three overloads, if it has several. */
export type Overloads<T> = T extends {
  (...args: infer First): unknown;
  (...args: infer Second): unknown;
  (...args: infer Third): unknown;
}
  ? First | Second | Third
  : unknown[];

/** What a promise, or a function that is called and awaited, comes to. */
export type Settled<T> = T extends Callable ? Awaited<Returned<T>> : Awaited<T>;

type Primitive<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends bigint
      ? bigint
      : T extends boolean
        ? boolean
        : T;

/** The compiler narrows a variable to the literal last assigned, blind to what a call did since. */
type Widened<T, Whole = T> = T extends string | number | bigint | boolean
  ? Whole | T extends T
    ? Primitive<T>
    : T
  : T;

/** What matchers of values are asked about. */
export type Value<T, How> = 'eventually' extends How ? Settled<T> : T;
export type Seen<T, How> = Widened<Value<Opaque<T, How>, How>>;

/** What matchers of functions and promises are asked about. */
export type ActionSubject<T, How> = 'fuzz' extends How ? () => Opaque<T, How> : Opaque<T, How>;

/** A type such as that of `[]`'s elements says nothing about what to compare with. */
export type Comparable<T> = T | ([T] extends [Nil] ? unknown : never);

/**
 * `Other` may be compared with a `T` although it is none: it is nil, which types often leave out,
 * or it is `unknown`, or a `string` or `number` of which `T` is only some.
 */
export type Wider<Other, T> = Other extends object
  ? never
  : Other extends Nil
    ? Other
    : unknown extends Other
      ? Other
      : Primitive<Other> extends Other
        ? Extract<Other, Primitive<T>>
        : never;

type Whole =
  | Nil
  | Nothing
  | boolean
  | symbol
  | Callable
  | Date
  | RegExp
  | PromiseLike<unknown>
  | ArrayBufferView;

/** A `T` in which a matcher may stand for any part. */
export type Expected<T> = T | MatcherFor<T> | ExpectedParts<T, 'all'>;

/** Like `Expected`, but each object may leave properties out. */
export type Subset<T> = T | MatcherFor<T> | ExpectedParts<T, 'some'>;

/** Like `Subset`, but methods do not count, and an object may have more than its type lists. */
export type Resembling<T> = T | MatcherFor<T> | ExpectedParts<T, 'data'>;

/** What may be looked for among `Item`s. A list of literals is often searched for any string. */
export type ExpectedItem<Item> = Expected<Comparable<Item>> | Primitive<Item>;

type Part<T, Keys> = Keys extends 'all'
  ? Expected<Comparable<T>>
  : Keys extends 'some'
    ? Subset<Comparable<T>>
    : Resembling<Comparable<T>> | Nil;

type Unbranded<T> = T extends object ? Primitive<T> : never;

type Collection = readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

// Tuples are taken as arrays: mapping one is eager, and would never end for a recursive type.
type Items<T, Keys> = T extends readonly (infer Item)[]
  ? readonly Part<Item, Keys>[]
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Part<Key, Keys>, Part<Value, Keys>>
    : T extends ReadonlySet<infer Item>
      ? ReadonlySet<Part<Item, Keys>>
      : never;

// prettier-ignore
type ExpectedParts<T, Keys> =
  T extends string | number | bigint ? Unbranded<T>
  : T extends Whole ? never
  : T extends Collection ? Items<T, Keys>
  : 'all' extends Keys ? { readonly [Key in keyof T]: Expected<T[Key]> | Nil }
  : 'some' extends Keys ? { readonly [Key in keyof T]?: Subset<T[Key]> | Nil }
  : { readonly [Key in keyof T]?: T[Key] extends Callable ? unknown : Resembling<T[Key]> | Nil } & AnyWord & object;

/** Offers the names of a `T`'s members, but takes any other: a type need not list them all. */
export type KeyOf<T> = keyof NonNullable<T> | (string & {}) | number | symbol;
