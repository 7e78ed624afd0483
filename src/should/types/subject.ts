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

/** The type that results from awaiting a promise, or from calling and awaiting a function. */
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

/** Widens a literal type: the compiler narrows a variable to its last assignment, though a call may have changed it. */
type Widened<T, Whole = T> = T extends string | number | bigint | boolean
  ? Whole | T extends T
    ? Primitive<T>
    : T
  : T;

/** The subject's type as value matchers see it. */
export type Value<T, How> = 'eventually' extends How ? Settled<T> : T;
export type Seen<T, How> = Widened<Value<Opaque<T, How>, How>>;

/** The subject's type as function and promise matchers see it. */
export type ActionSubject<T, How> = 'fuzz' extends How ? () => Opaque<T, How> : Opaque<T, How>;

/** Allows any expected value when `T` is only nil or `never`, as for the elements of `[]`. */
export type Comparable<T> = T | ([T] extends [Nil] ? unknown : never);

/**
 * The types outside `T` that may still be compared with a `T`: nil, which types often leave out,
 * `unknown`, and the whole of `string` or `number` when `T` holds only some literals.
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
