import { UsageError } from '../errors.js';
import { nearest } from '../nearest.js';
import { andThen } from '../promises.js';
import { show } from '../show.js';
import type { Kind, Matcher } from '../table/definition.js';
import { definitionOf } from '../table/definition.js';
import { aCount, isIterable, isObject, isPlainObject } from '../table/kinds.js';
import { builtIn } from '../table/table.js';
import { answerOf } from './predicate.js';
import type { Outcome } from '../types/outcome.js';
import type { Callable, For } from '../types/subject.js';
import type { Sized } from './items.js';

interface Emptiness<How> {
  /** Passes when the subject's own `isEmpty` says so, or else when it holds nothing. */
  empty(): Outcome<How>;
}

interface Length<How> {
  /** Passes when the subject's `length`, or else its `size`, is `count`. */
  length(count: number): Outcome<How>;
}

export type SizeMatchers<T, How> = For<Exclude<T, Callable>, string | object, Emptiness<How>> &
  For<Exclude<T, Callable>, Sized, Length<How>>;

/** An iterator may never end, so only this many of its items are read. */
const MOST_ITEMS = 10_000_000;

function* upToTheLimit(items: Iterable<unknown>, matcher: Matcher): Iterable<unknown> {
  let count = 0;
  for (const item of items) {
    if (++count > MOST_ITEMS)
      matcher.refuse(`the iterable has more than ${MOST_ITEMS} items: check a part of it`);
    yield item;
  }
}

export const bounded = (items: Iterable<unknown>, matcher: Matcher): Iterable<unknown> =>
  statedSize(items) === undefined ? upToTheLimit(items, matcher) : items;

/** The `length` or `size` of a string or an object. A function's `length` is never what is meant. */
function statedSize(value: unknown): number | undefined {
  if (typeof value === 'string') return value.length;
  if (!isObject(value)) return undefined;
  const { length } = value as { length?: unknown };
  const size = typeof length === 'number' ? length : (value as { size?: unknown }).size;
  return typeof size === 'number' && !Number.isNaN(size) ? size : undefined;
}

function countItems(value: unknown, matcher: Matcher): number | undefined {
  const stated = statedSize(value);
  if (stated !== undefined || !isIterable(value)) return stated;
  const items = bounded(value, matcher)[Symbol.iterator]();
  let count = 0;
  while (!items.next().done) count++;
  return count;
}

const textOrObject: Kind<string | object> = {
  name: 'a string, a collection or an object',
  is: (value) => typeof value === 'string' || isObject(value),
};

builtIn('empty', { phrase: 'be empty', subject: textOrObject }, (given, matcher) => {
  if (typeof given === 'string') return given === '';
  const own = ['isEmpty', 'empty'].find((name) =>
    ['boolean', 'function'].includes(typeof Reflect.get(given, name)),
  );
  if (own !== undefined) return answerOf(given, own, [], matcher);
  if (isPlainObject(given)) return Reflect.ownKeys(given).length === 0;
  const size = statedSize(given);
  if (size !== undefined) return size === 0;
  if (isIterable(given)) return given[Symbol.iterator]().next().done === true;
  return matcher.refuse(
    `${show(given)} has no isEmpty, length or size: check the collection inside it`,
  );
});

builtIn(
  'length',
  { phrase: 'have length', subject: textOrObject, args: [aCount] },
  (given, matcher, [expected]: [number]) => {
    const length = statedSize(given);
    if (length === undefined) {
      const list = isIterable(given) ? '[...items]' : 'Object.keys(…)';
      matcher.refuse(
        `${show(given)} has no length or size: write should(${list}).have.length(${expected})`,
      );
    }
    matcher.positiveMsg = () =>
      `expected ${show(given)} to have length ${expected}, but it has length ${length}`;
    return length === expected;
  },
);

function refuseNoun(given: object, noun: string, matcher: Matcher): never {
  const members = [given, Object.getPrototypeOf(given) ?? {}].flatMap((holder) =>
    Object.getOwnPropertyNames(holder),
  );
  const near = nearest(noun, members);
  matcher.refuse(
    `${show(given)} is not a collection, and has no ${noun}${near ? `. Did you mean .${near}()?` : ''}`,
  );
}

/** `have(n).widgets()`, where the noun arrives as a refinement. */
export const countOf = definitionOf(
  'have',
  { phrase: 'have', subject: textOrObject, args: [aCount] },
  (given, matcher, [expected]: [number]) => {
    const [msg, extra] = matcher.msgs;
    if (msg === undefined || extra)
      throw new UsageError('have(n) takes one noun: write .have(n).items()');
    const { name: noun, args } = msg;
    const holder = Object(given) as Record<string, unknown>;
    const isCollection =
      isIterable(holder) || (statedSize(given) !== undefined && !isPlainObject(given));
    // Of an array, `entries` and `values` are only nouns, and `length` is no collection.
    const isOwnNoun =
      noun in holder &&
      !(Array.isArray(given) && noun in Array.prototype) &&
      typeof given !== 'string';
    if (!isOwnNoun && !isCollection) refuseNoun(holder, noun, matcher);
    const member = isOwnNoun ? holder[noun] : given;
    const items: unknown = typeof member === 'function' ? member.apply(given, args) : member;

    const count = (collection: unknown): boolean => {
      const found = isPlainObject(collection)
        ? Object.keys(collection).length
        : countItems(collection, matcher);
      if (found === undefined)
        matcher.refuse(
          `${noun} is ${show(collection)}, which holds no items: check it with .equal(…)`,
        );
      matcher.positiveMsg = () =>
        `expected ${show(given)} to have ${expected} ${noun}, but it has ${found}`;
      return found === expected;
    };
    return andThen(items, count);
  },
);
