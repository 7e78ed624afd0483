import { isThenable, types } from '../../base/index.js';
import { ownKeys, Pattern, show } from '../../values/index.js';
import { showAll } from '../chain/check.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { refuseMisfit, refusePromised } from '../table/refusals.js';
import { builtIn } from '../table/table.js';
import {
  aKey,
  anything,
  isIterable,
  isKeyed,
  isPlainObject,
  type Keyed,
} from '../table/value-types.js';
import type { MatcherFor, Outcome } from '../types/outcome.js';
import type { ExpectedItem } from '../types/subject.js';
import { someItem, statedSize } from './items.js';
import { missingItem, sayOfText, unwantedItem } from './messages.js';

export type Includable<T> = unknown extends T
  ? unknown
  : T extends string
    ? string
    : T extends Keyed<infer Item>
      ? ExpectedItem<Item>
      : T extends Iterable<infer Item>
        ? ExpectedItem<Item>
        : T extends object
          ? PropertyKey | MatcherFor<string>
          : never;

export interface IncludeMatchers<T, How> {
  /** Passes when the subject holds this substring, this element, or (a Map or plain object) this key. */
  include(item: Includable<T>): Outcome<How>;
}

/** How many items to keep, to see what type a collection holds and to show what an iterator gave. */
const SAMPLE_SIZE = 20;

function holdsEqual(
  given: object,
  items: Iterable<unknown>,
  wanted: unknown,
  matcher: Matcher,
): boolean {
  const sample: unknown[] = [];
  let count = 0;
  const isWanted = (item: unknown): boolean => {
    if (count++ < SAMPLE_SIZE) sample.push(item);
    return matcher.equals(item, wanted, { diff: false });
  };
  if (someItem(items, matcher, isWanted)) {
    if (Array.isArray(given)) matcher.negativeMsg = () => unwantedItem(given, count - 1, wanted);
    return true;
  }
  refuseMisfit('include', wanted, sample);
  if (items === given && statedSize(given) === undefined) {
    const more = count > SAMPLE_SIZE ? ` and ${count - SAMPLE_SIZE} more` : '';
    matcher.positiveMsg = () =>
      `expected ${show(given)} to include ${show(wanted)}, but it gave ${showAll(sample) || 'nothing'}${more}`;
  } else if (items === given) {
    matcher.positiveMsg = () => missingItem(matcher, items, wanted);
  }
  return false;
}

export const aHolder: ValueType<string | object> = {
  name: 'a string, an iterable or a plain object',
  is: (value) => typeof value === 'string' || isIterable(value) || isPlainObject(value),
};

export const include = builtIn(
  'include',
  { phrase: 'include', subject: aHolder, args: [anything] },
  (given, matcher, [item]: [unknown]) => {
    const refuse = (advice: string): never => {
      if (isThenable(item)) refusePromised('include', item);
      return matcher.refuse(`${show(given)} can never include ${show(item)}: ${advice}`);
    };
    if (typeof given === 'string') {
      if (typeof item !== 'string') return refuse('give it a string, or write .match(…)');
      sayOfText(matcher, 'include', given, item);
      return given.includes(item);
    }
    if (!isIterable(given)) {
      if (item instanceof Pattern) return holdsEqual(given, ownKeys(given), item, matcher);
      if (aKey.is(item)) return Object.hasOwn(given, item as PropertyKey);
      return refuse('give it a key, or write .match({ … }) for properties');
    }
    if (
      types.isTypedArray(given) &&
      !(item instanceof Pattern) &&
      typeof item !== typeof (given[0] ?? item)
    ) {
      refuse(`give it a ${typeof given[0]}, or check the toString() of a Buffer`);
    }
    if ((types.isSet(given) || types.isMap(given)) && given.has(item)) return true;
    if (!isKeyed(given)) return holdsEqual(given, given, item, matcher);
    if (
      Array.isArray(item) &&
      item.length === 2 &&
      typeof item[0] === 'string' &&
      given.has(item[0]) &&
      !holdsEqual(given, given.keys(), item, matcher)
    ) {
      refuse('give it a key, or check its .entries()');
    }
    // The collection's own `has` is asked first, since that of Headers ignores case.
    return (
      (typeof item === 'string' && given.has(item)) ||
      holdsEqual(given, given.keys(), item, matcher)
    );
  },
);
