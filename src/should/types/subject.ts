// What the types make of a subject: which matchers it is offered, and what it is compared with.
import type { AnyWord, MatcherFor } from './outcome.js';

export type Nil = null | undefined;
export type Callable = (...args: never[]) => unknown;

/** Offers `Members` if a `T` may be a `Kind`: one of its union is, or it is wider, as `unknown` is. */
export type For<T, Kind, Members> = [Extract<T, Kind>] extends [never]
  ? [Extract<Kind, T>] extends [never]
    ? unknown
    : Members
  : Members;

/** Nothing is known of a subject whose type is a parameter, or `never`. */
export type Opaque<T, How> = 'generic' extends How ? unknown : [T] extends [never] ? unknown : T;

export type Returned<T> = T extends (...args: never[]) => infer Result ? Result : unknown;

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
export type Widened<T, Whole = T> = T extends unknown
  ? [Whole] extends [T]
    ? Primitive<T>
    : T
  : never;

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

type Whole = Callable | Date | RegExp | PromiseLike<unknown> | ArrayBufferView;

/** A `T` in which a matcher may stand for any part. */
export type Expected<T> = T | MatcherFor<T> | Parts<T, 'all'>;

/** Like `Expected`, but each object may leave properties out. */
export type Subset<T> = T | MatcherFor<T> | Parts<T, 'some'>;

/** Like `Subset`, but methods do not count, and an object may have more than its type lists. */
export type Resembling<T> = T | MatcherFor<T> | Parts<T, 'data'>;

/** What may be looked for among `Item`s. A list of literals is often searched for any string. */
export type Element<Item> = Expected<Comparable<Item>> | Primitive<Item>;

type Part<T, Keys> = Keys extends 'all'
  ? Expected<Comparable<T>>
  : Keys extends 'some'
    ? Subset<Comparable<T>>
    : Resembling<Comparable<T>> | Nil;

type Unbranded<T> = keyof T extends keyof Primitive<T> ? never : Primitive<T>;

// Tuples are taken as arrays: mapping one is eager, and would never end for a recursive type.
type Parts<T, Keys> = T extends string | number | bigint
  ? Unbranded<T>
  : T extends object
    ? T extends Whole
      ? never
      : T extends readonly (infer Item)[]
        ? readonly Part<Item, Keys>[]
        : T extends ReadonlyMap<infer Key, infer Value>
          ? ReadonlyMap<Part<Key, Keys>, Part<Value, Keys>>
          : T extends ReadonlySet<infer Item>
            ? ReadonlySet<Part<Item, Keys>>
            : Keys extends 'all'
              ? { readonly [Key in keyof T]: Expected<T[Key]> | Nil }
              : Keys extends 'some'
                ? { readonly [Key in keyof T]?: Subset<T[Key]> | Nil }
                : {
                    readonly [Key in keyof T]?: T[Key] extends Callable
                      ? unknown
                      : Resembling<T[Key]> | Nil;
                  } & AnyWord &
                    object
    : never;

/** Offers the names of a `T`'s members, but takes any other: a type need not list them all. */
export type KeyOf<T> = keyof NonNullable<T> | (string & {}) | number | symbol;
