import { Pattern } from '../pattern.js';
import { show } from '../show.js';
import type { Kind, Matcher } from '../table/definition.js';
import { aKey, anything, isIterable, isObject, isPlainObject, notNil } from '../table/kinds.js';
import { builtIn } from '../table/table.js';
import { bounded } from './size.js';
import type { MatcherFor, Outcome } from '../types/outcome.js';
import type { Callable, Comparable, Expected, For, Subset } from '../types/subject.js';

interface Keyed<Key = unknown> {
  has(key: never): boolean;
  get(key: never): unknown;
  keys(): Iterable<Key>;
}

type Shape<T> = unknown extends T
  ? string | object
  : T extends string
    ? string | RegExp | MatcherFor<T>
    : T extends object
      ? Subset<T>
      : never;

type Held<T> = unknown extends T
  ? unknown
  : T extends string
    ? string
    : T extends Keyed<infer Item>
      ? Expected<Comparable<Item>>
      : T extends Iterable<infer Item>
        ? Expected<Comparable<Item>>
        : T extends object
          ? PropertyKey | MatcherFor<string>
          : never;

type Edge<T> = T extends string
  ? string
  : T extends readonly (infer Item)[]
    ? Expected<Comparable<Item>> | readonly Expected<Comparable<Item>>[]
    : unknown extends T
      ? unknown
      : never;

interface Content<T, How> {
  /** Passes when a string matches the RegExp or holds the substring, or an object has these properties. */
  match(pattern: Shape<T>): Outcome<How>;
  /** Passes when the subject holds this substring, this element, or (a Map or plain object) this key. */
  include(item: Held<T>): Outcome<How>;
}

interface Edges<T, How> {
  /** Passes when a string starts with this text, or an array with this element or these elements. */
  startWith(start: Edge<T>): Outcome<How>;
  /** Passes when a string ends with this text, or an array with this element or these elements. */
  endWith(end: Edge<T>): Outcome<How>;
}

export type ContentMatchers<T, How> = For<Exclude<T, Callable>, string | object, Content<T, How>> &
  For<T, string | readonly unknown[], Edges<T, How>>;

const { isRegExp, isTypedArray, isMap, isSet } = process.getBuiltinModule('node:util').types;

/** `search`, because `test` on a global RegExp starts where its last use stopped. */
export const matchesText = (text: string, pattern: string | RegExp): boolean =>
  typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0;

export const isTextPattern = (value: unknown): value is string | RegExp =>
  typeof value === 'string' || isRegExp(value);

const textOrObject: Kind<string | object> = {
  name: 'a string or an object',
  is: (value) => typeof value === 'string' || isObject(value),
};

builtIn(
  'match',
  {
    phrase: 'match',
    subject: textOrObject,
    args: [
      {
        name: 'a RegExp, a string or an object',
        is: (value) => textOrObject.is(value) && anything.is(value) && !(value instanceof Promise),
      },
    ],
  },
  (given, matcher, [pattern]: [string | object]) => {
    if (typeof given === 'string' && isTextPattern(pattern)) return matchesText(given, pattern);
    if (!(pattern instanceof Pattern) && (typeof given === 'string' || isTextPattern(pattern))) {
      const advice =
        typeof given === 'string'
          ? 'a RegExp or a substring'
          : 'an object of properties, or check one property';
      matcher.refuse(`${show(given)} cannot match ${show(pattern)}: give it ${advice}`);
    }
    return matcher.matches(given, pattern);
  },
);

function refuseItem(given: unknown, item: unknown, matcher: Matcher, advice: string): never {
  matcher.refuse(`${show(given)} can never hold ${show(item)}: ${advice}`);
}

function holdsEqual(items: Iterable<unknown>, wanted: unknown, matcher: Matcher): boolean {
  for (const item of bounded(items, matcher))
    if (matcher.equals(item, wanted, { diff: false })) return true;
  return false;
}

/** Headers, URLSearchParams and the like iterate over pairs, but hold keys as a Map does. */
const isKeyed = (
  value: object,
): value is { has(key: unknown): boolean; keys(): Iterable<unknown> } =>
  isIterable(value) &&
  ['has', 'get', 'keys'].every((name) => typeof Reflect.get(value, name) === 'function');

builtIn(
  'include',
  {
    phrase: 'include',
    subject: {
      name: 'a string, an iterable or a plain object',
      is: (value) => typeof value === 'string' || isIterable(value) || isPlainObject(value),
    } as Kind<string | object>,
    args: [anything],
  },
  (given, matcher, [item]: [unknown]) => {
    const isPattern = item instanceof Pattern;
    if (typeof given === 'string') {
      if (typeof item === 'string') return given.includes(item);
      refuseItem(given, item, matcher, 'give it a string, or write .match(/…/)');
    }
    if (isKeyed(given)) {
      if (!isMap(given) && !isPattern && typeof item === 'string') return given.has(item);
      return (isMap(given) && given.has(item)) || holdsEqual(given.keys(), item, matcher);
    }
    if (!isIterable(given)) {
      if (isPattern) return holdsEqual(Reflect.ownKeys(given), item, matcher);
      if (aKey.is(item)) return Object.hasOwn(given, item as PropertyKey);
      refuseItem(
        given,
        item,
        matcher,
        'include looks for a key; for properties, write .match({ … })',
      );
    }
    if (isTypedArray(given) && !isPattern && typeof item !== 'number' && typeof item !== 'bigint') {
      refuseItem(given, item, matcher, 'its elements are numbers; for text, check its toString()');
    }
    return (isSet(given) && given.has(item)) || holdsEqual(given, item, matcher);
  },
);

const aSequence: Kind<string | unknown[]> = {
  name: 'a string or an array',
  is: (value) => typeof value === 'string' || Array.isArray(value),
};

function edge(
  name: string,
  phrase: string,
  start: (length: number, partLength: number) => number,
): void {
  builtIn(
    name,
    { phrase, subject: aSequence, args: [anything] },
    (given, matcher, [part]: [unknown]) => {
      if (typeof given === 'string') {
        if (typeof part !== 'string') refuseItem(given, part, matcher, 'give it a string');
        return given.startsWith(part, start(given.length, part.length));
      }
      const items: unknown[] = Array.isArray(part) ? part : [part];
      const from = start(given.length, items.length);
      return matcher.equals(Array.from(given.slice(from, from + items.length)), Array.from(items));
    },
  );
}

edge('startWith', 'start with', () => 0);
edge('endWith', 'end with', (length, partLength) => Math.max(length - partLength, 0));

builtIn(
  'property',
  { subject: notNil, args: [aKey], optional: [anything] },
  (given, matcher, args: [PropertyKey, unknown?]) => {
    const [key, expected] = args;
    const holder = Object(given) as Record<PropertyKey, unknown>;
    const property = (): string =>
      `the property ${show(key)}${args.length > 1 ? ` of ${show(expected)}` : ''}`;
    matcher.negativeMsg = () => `expected ${show(given)} not to have ${property()}`;
    matcher.positiveMsg = () => `expected ${show(given)} to have ${property()}`;
    if (!(key in holder) || args.length === 1) return key in holder;
    const actual = holder[key];
    matcher.positiveMsg = () =>
      `expected ${show(given)} to have ${property()}, but it is ${show(actual)}`;
    return matcher.equals(actual, expected);
  },
);

builtIn(
  'frozen',
  {
    phrase: 'be frozen',
    subject: { name: 'an object', is: (value) => isObject(value) || typeof value === 'function' },
  },
  (given) => Object.isFrozen(given),
);
