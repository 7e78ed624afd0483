import { andThen, nearest, UsageError } from '../../base/index.js';
import { show } from '../../values/index.js';
import type { Matcher, Msg } from '../table/definition.js';
import { definitionOf } from '../table/definition.js';
import { aCount, isIterable, textOrObject } from '../table/value-types.js';
import type { After, AnyWord, Outcome } from '../types/outcome.js';
import type { Callable, For } from '../types/subject.js';
import type { Sized } from './items.js';
import { countItems, isRecord, statedSize } from './items.js';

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

/** Of an array or a string, `entries` and `link` are only nouns, not methods to call. */
const hasMember = (given: string | object, noun: string): boolean =>
  typeof given !== 'string' && noun in given && !(Array.isArray(given) && noun in Array.prototype);

const isCollection = (given: unknown): boolean =>
  isIterable(given) || (statedSize(given) !== undefined && !isRecord(given));

function refuseNoun(given: unknown, noun: string, matcher: Matcher): never {
  const holders: unknown[] = [given, Object.getPrototypeOf(given) ?? {}];
  const near = nearest(
    noun,
    holders.flatMap((holder) => Object.getOwnPropertyNames(holder)),
  );
  const advice =
    near === undefined ? ': name a member that holds the items' : `. Did you mean .${near}()?`;
  matcher.refuse(`${show(given)} is not a collection, and has no ${noun}${advice}`);
}

/** What the noun stands for: a member of the subject, or else the subject itself. */
function itemsOf(given: string | object, { name, args }: Msg, matcher: Matcher): unknown {
  const isMember = hasMember(given, name);
  if (!isMember && !isCollection(given)) refuseNoun(given, name, matcher);
  const member: unknown = isMember ? Reflect.get(given as object, name) : given;
  if (typeof member === 'function') return Reflect.apply(member, given, args);
  if (args.length === 0) return member;
  throw new UsageError(`${name} is not a method, so it takes no arguments: write .${name}()`);
}

/** `have(n).widgets()`, where the noun arrives as a refinement. */
export const countOf = definitionOf(
  'have',
  { phrase: 'have', subject: textOrObject, args: [aCount] },
  (given, matcher, [expected]: [number]) => {
    const [noun, extra] = matcher.msgs;
    if (!noun || extra) throw new UsageError('have(n) takes one noun: write .have(n).items()');
    return andThen(itemsOf(given, noun, matcher), (items) => {
      const found = countItems(items, matcher);
      if (found === undefined) {
        matcher.refuse(
          `${noun.name} is ${show(items)}, which holds no items: check it with .equal(…)`,
        );
      }
      matcher.positiveMsg = () =>
        `expected ${show(given)} to have ${expected} ${noun.name}, but it has ${found}`;
      return found === expected;
    });
  },
);
