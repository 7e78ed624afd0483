// What the types make of a subject: which matchers it is offered, and what it is compared with.
import type { MatcherFor } from './outcome.js';

export type Callable = (...args: never[]) => unknown;

/** Offers `Members` if a `T` may be a `Kind`: one of its union is, or it is wider, as `unknown` is. */
export type For<T, Kind, Members> = [Extract<T, Kind>] extends [never]
  ? [Extract<Kind, T>] extends [never]
    ? unknown
    : Members
  : Members;

/** Offers `Members` unless a `T` is sure to be a `Kind`. */
export type Unless<T, Kind, Members> = unknown extends T
  ? Members
  : [T] extends [Kind]
    ? unknown
    : Members;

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
export type Comparable<T> = T | ([T] extends [null | undefined] ? unknown : never);

type Whole = Callable | Date | RegExp | PromiseLike<unknown> | ArrayBufferView;

/** A `T` in which a matcher may stand for any part. */
export type Expected<T> = T | MatcherFor<T> | Parts<T, 'all'>;

/** Like `Expected`, but each object may leave properties out. */
export type Subset<T> = T | MatcherFor<T> | Parts<T, 'some'>;

type Part<T, Keys> = Keys extends 'all' ? Expected<Comparable<T>> : Subset<Comparable<T>>;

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
              ? { readonly [Key in keyof T]: Expected<T[Key]> }
              : { readonly [Key in keyof T]?: Subset<T[Key]> }
    : never;

/** Offers the names of a `T`'s members, but takes any other: a type need not list them all. */
export type KeyOf<T> = keyof NonNullable<T> | (string & {}) | number | symbol;
