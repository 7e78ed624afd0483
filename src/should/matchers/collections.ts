// Matchers about several elements at once.
import { listUpTo, types } from '../../base/index.js';
import { indexOfNearest, isObject, ownKeys, pairItems, Pattern, show } from '../../values/index.js';
import { showAll } from '../chain/check.js';
import { matcherValue } from '../chain/matcher-value.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import {
  aFunction,
  aKey,
  anything,
  isIterable,
  isKeyed,
  type Keyed,
} from '../table/value-types.js';
import type { MatcherFor, Outcome } from '../types/outcome.js';
import type { ExpectedItem, KeyOf, Nil } from '../types/subject.js';
import { aHolder, type Includable, include } from './include.js';
import { someItem } from './items.js';
import { areUnclear, nearestToFirst } from './messages.js';
import { refuseUncalled, satisfy, type Untyped } from './values.js';

type List<Item> = readonly Item[] | ReadonlySet<Item>;
type ItemOf<T> = unknown extends T ? T : T extends Iterable<infer Item> ? Item : never;
type Name<T> = unknown extends T
  ? unknown
  : T extends Keyed
    ? Includable<T>
    : T extends object
      ? KeyOf<T> | MatcherFor<string>
      : never;

export interface CollectionMatchers<T, How> {
  /** Passes when the subject equals an element of `list`. */
  oneOf(list: List<ExpectedItem<T> | Nil>): Outcome<How>;
  /** Passes when the subject has just these elements, in any order. Repeats are counted. */
  members(list: List<ExpectedItem<ItemOf<T>>>): Outcome<How>;
  /** Passes when the subject includes each of these, and maybe more. */
  includeAll(list: List<Includable<T>>): Outcome<How>;
  /** Passes when the object or Map has just these keys, in any order. */
  keys(...names: Name<T>[]): Outcome<How>;
  /** Passes when the collection is not empty, and every element passes the matcher or function. */
  all(
    test: MatcherFor<ItemOf<T>> | ((item: 'a' extends How ? Untyped : ItemOf<T>) => unknown),
  ): Outcome<How>;
}

/** A message lists no more items than this. */
const MOST_LISTED = 10;

/** Excludes iterators, which would be empty when a matcher value or `eventually` used them a second time. */
const aList: ValueType<Iterable<unknown>> = {
  name: 'an array or a Set',
  is: (value) => Array.isArray(value) || types.isSet(value) || types.isTypedArray(value),
};

const aCollection: ValueType<Iterable<unknown>> = { name: 'an iterable object', is: isIterable };

const refuseEmpty =
  (message: string) =>
  ([list]: [Iterable<unknown>]): string | undefined =>
    list[Symbol.iterator]().next().done ? message : undefined;

const listed = (items: readonly unknown[]): string => listUpTo(MOST_LISTED, items, show);

function itemsOf(items: Iterable<unknown>, matcher: Matcher): unknown[] {
  const all: unknown[] = [];
  someItem(items, matcher, (item) => all.push(item) < 0);
  return all;
}

/** The elements of a collection. Refuses a Map, since its keys, values or entries could each be meant. */
function elementsOf(given: Iterable<unknown>, matcher: Matcher): unknown[] {
  const items = itemsOf(given, matcher);
  if (!types.isMap(given) && !(items.length > 0 && isKeyed(given))) return items;
  return matcher.refuse(
    `${show(given)} holds keys and values: check its .keys(), .values() or .entries()`,
  );
}

/** Whether the lists hold equal items in any order. The failure message is `sentence` plus the unpaired items. */
function pairsOff(
  found: unknown[],
  wanted: unknown[],
  matcher: Matcher,
  sentence: () => string,
): boolean {
  const { missing, unexpected } = pairItems(found, wanted);
  matcher.positiveMsg = () => {
    const lacks = missing.length > 0 && `lacks ${listed(missing)}`;
    const extra = unexpected.length > 0 && `${lacks ? '' : 'also '}has ${listed(unexpected)}`;
    const note = missing.length > 1 ? nearestToFirst(matcher, unexpected, missing) : '';
    return `${sentence()}, but it ${[lacks, extra].filter(Boolean).join(' and ')}${note}`;
  };
  if (missing.length === unexpected.length) {
    // Compare the unpaired items, so that `not` notices a mistaken spec, and a single pair of objects gets a diff.
    const diff = missing.length === 1 && isObject(missing[0]) && isObject(unexpected[0]);
    for (const want of missing.slice(0, MOST_LISTED)) {
      for (const item of unexpected.slice(0, MOST_LISTED)) matcher.equals(item, want, { diff });
    }
  }
  return missing.length + unexpected.length === 0;
}

builtIn(
  'oneOf',
  {
    yields: true,
    phrase: 'be one of',
    args: [aList],
    senseless: refuseEmpty('oneOf([]) holds nothing: give it at least one value'),
  },
  (given, matcher, [list]: [Iterable<unknown>]) => {
    const choices = [...list];
    if (choices.some((choice) => matcher.equals(given, choice, { diff: false }))) return true;
    refuseUncalled('oneOf', given, ...choices);
    matcher.positiveMsg = () => {
      const nearest = areUnclear(choices, given)
        ? choices[indexOfNearest(choices, given)]
        : undefined;
      if (nearest !== undefined) matcher.equals(given, nearest);
      const where =
        nearest === undefined ? '' : `\nThe nearest is at index ${choices.indexOf(nearest)}`;
      return `expected ${show(given)} to be one of ${show(list)}${where}`;
    };
    return false;
  },
);

builtIn(
  'members',
  { yields: true, phrase: 'have the members', subject: aCollection, args: [aList] },
  (given, matcher, [list]: [Iterable<unknown>]) => {
    const sentence = (): string => `expected ${show(given)} to have the members ${show(list)}`;
    return pairsOff(elementsOf(given, matcher), [...list], matcher, sentence);
  },
);

builtIn(
  'includeAll',
  {
    yields: true,
    phrase: 'include all of',
    subject: aHolder,
    args: [aList],
    senseless: refuseEmpty('includeAll([]) checks nothing: give it at least one value'),
  },
  (given, matcher, [list]: [Iterable<unknown>]) => {
    const items = isIterable(given) && !isKeyed(given) ? itemsOf(given, matcher) : undefined;
    // Pairing finds most items at once. An unpaired one is searched for again, since it may repeat a paired one.
    const wanted = [...new Set(list)];
    const unpaired = items ? pairItems(items, wanted).missing : wanted;
    const holder = items && !types.isTypedArray(given) ? items : given;
    const missing: unknown[] = [];
    const isCut = unpaired.some(
      (item) => !include.body(holder, matcher, [item]) && missing.push(item) > MOST_LISTED,
    );
    matcher.positiveMsg = () =>
      `expected ${show(given)} to include all of ${show(list)}, but it lacks ` +
      `${showAll(missing.slice(0, MOST_LISTED))}${isCut ? ' and more' : ''}` +
      nearestToFirst(matcher, items ?? [], missing);
    return missing.length === 0;
  },
);

const withKeys: ValueType<object> = {
  name: 'an object or a Map',
  is: (value) => isObject(value) && !aList.is(value),
};

builtIn(
  'keys',
  {
    yields: true,
    phrase: 'have the keys',
    subject: withKeys,
    rest: anything,
    senseless: (names: unknown[]) =>
      names.length === 0 ? 'keys() was given no name: for none, write .be.empty()' : undefined,
  },
  (given, matcher, names: unknown[]) => {
    const sentence = (): string => `expected ${show(given)} to have the keys ${listed(names)}`;
    if (isKeyed(given)) {
      return pairsOff([...new Set(given.keys())], [...new Set(names)], matcher, sentence);
    }
    const wanted = names.map((name) => {
      if (typeof name === 'number') return String(name);
      if (aKey.is(name) || name instanceof Pattern) return name;
      return matcher.refuse(
        `keys needs property names, but got ${show(name)}: write .keys('a', 'b')`,
      );
    });
    return pairsOff(ownKeys(given), [...new Set(wanted)], matcher, sentence);
  },
);

const aTest: ValueType = {
  name: 'a matcher, such as a.above(3), or a function',
  is: (value) => value instanceof Pattern || (aFunction.is(value) && anything.is(value)),
};

builtIn(
  'all',
  {
    yields: true,
    phrase: 'have only elements that pass',
    subject: aCollection,
    args: [aTest],
    senseless: ([test]: [unknown]) =>
      types.isAsyncFunction(test)
        ? 'all cannot wait for a test that is async: write should(await Promise.all(items.map(test))).all(a.true())'
        : undefined,
  },
  (given, matcher, args: [unknown]) => {
    const [test] = args;
    const pattern =
      test instanceof Pattern
        ? test
        : matcherValue({ definition: satisfy, args, msgs: [], negated: false });
    const items = elementsOf(given, matcher);
    const index = items.findIndex((item) => !matcher.equals(item, pattern, { diff: false }));
    matcher.positiveMsg = () => {
      const sentence = `expected every element of ${show(given)} to pass`;
      if (index < 0) return `${sentence}, but it has none`;
      return `${sentence}, but the one at index ${index} does not: ${pattern.explain(items[index])}`;
    };
    return items.length > 0 && index < 0;
  },
);
