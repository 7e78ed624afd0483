import type { After, AnyWord, Outcome } from '../types/outcome.js';
import type { Callable, For } from '../types/subject.js';
import type { Sized } from './items.js';

type Yielded<Member> = Member extends (...args: never[]) => infer Result ? Result : Member;
type Countable<Member> = [Extract<Awaited<Yielded<Member>>, string | object>] extends [never]
  ? false
  : true;

type OwnNouns<T, How> = {
  [Name in keyof T & string as Countable<T[Name]> extends true ? Name : never]: (
    ...args: NonNullable<T[Name]> extends (...args: infer Args) => unknown ? Args : []
  ) => After<Yielded<T[Name]>, How>;
};

interface AnyNoun<How> extends AnyWord {
  /** Counts the collection itself. So does any other noun that is not one of its members. */
  items(): Outcome<How>;
}

/** What may follow `have(n)`. */
export type Nouns<T, How> = unknown extends T
  ? AnyNoun<How>
  : [NonNullable<T>] extends [string | readonly unknown[]]
    ? AnyNoun<How>
    : OwnNouns<NonNullable<T>, How> &
        For<
          Exclude<T, Callable>,
          Iterable<unknown> | Sized,
          'items' extends keyof NonNullable<T> ? AnyWord : AnyNoun<How>
        >;
