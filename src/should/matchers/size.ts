import { andThen, nearest, UsageError } from '../../base/index.js';
import { show } from '../../values/index.js';
import { definitionOf, type Matcher, type Msg } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { aCount, isIterable, textOrObject } from '../table/value-types.js';
import type { After, AnyWord, Outcome } from '../types/outcome.js';
import type { Callable, For, ReadOrCalled } from '../types/subject.js';
import { countItems, isRecord, knownSize, type Sized, someItem, statedSize } from './items.js';
import { answerOf } from './predicate.js';

type Countable<Member> = [Extract<Awaited<ReadOrCalled<Member>>, string | object>] extends [never]
  ? false
  : true;

type OwnNouns<T, How> = {
  [Name in keyof T & string as Countable<T[Name]> extends true ? Name : never]: (
    ...args: NonNullable<T[Name]> extends (...args: infer Args) => unknown ? Args : []
  ) => After<ReadOrCalled<T[Name]>, How>;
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

/** Whether the noun is a member of the subject. Built-in array and string methods, such as `entries`, do not count. */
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

export interface SizeMatchers<How> {
  /** Passes when the subject's own `isEmpty` says so, or else when it holds nothing. */
  empty(): Outcome<How>;
  /** Passes when the subject's `length`, or else its `size`, is `count`. */
  length(count: number): Outcome<How>;
}

builtIn('empty', { phrase: 'be empty', subject: textOrObject }, (given, matcher) => {
  if (typeof given === 'string') return given === '';
  const own = ['isEmpty', 'empty'].find((name) =>
    ['boolean', 'function'].includes(typeof Reflect.get(given, name)),
  );
  if (own !== undefined) return answerOf(given, own, [], matcher);
  const size = knownSize(given);
  if (size !== undefined) return size === 0;
  if (!isIterable(given)) {
    return matcher.refuse(
      `${show(given)} has no isEmpty, length or size: check the collection inside it`,
    );
  }
  return !someItem(given, matcher, (first) => {
    matcher.positiveMsg = () => `expected ${show(given)} to be empty, but it gave ${show(first)}`;
    return true;
  });
});

builtIn(
  'length',
  { phrase: 'have length', subject: textOrObject, args: [aCount] },
  (given, matcher, [expected]: [number]) => {
    const length = statedSize(given);
    if (length === undefined) {
      const list = isIterable(given) ? '[...items]' : 'Object.keys(…)';
      matcher.refuse(
        `${show(given)} has no length or size that is a number: write should(${list}).have.length(${expected})`,
      );
    }
    matcher.positiveMsg = () =>
      `expected ${show(given)} to have length ${expected}, but it has length ${length}`;
    return length === expected;
  },
);
