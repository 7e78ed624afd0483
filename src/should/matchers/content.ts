import { isThenable } from '../../base/index.js';
import { Pattern, show } from '../../values/index.js';
import type { ValueType } from '../table/definition.js';
import { refuseMisfit, refusePromised } from '../table/refusals.js';
import { builtIn } from '../table/table.js';
import {
  anything,
  isClass,
  isPlainObject,
  isTextPattern,
  matchesText,
  notPromise,
  textOrObject,
} from '../table/value-types.js';
import type { MatcherFor, Outcome } from '../types/outcome.js';
import type { Callable, ExpectedItem, Subset } from '../types/subject.js';
import { compareNearMiss, isLong, sayOfText } from './messages.js';

type Shape<T> = unknown extends T
  ? string | object
  : T extends string
    ? string | RegExp | MatcherFor<T>
    : T extends Callable | PromiseLike<unknown>
      ? { [Key in keyof T]?: Subset<T[Key]> }
      : T extends object
        ? Subset<T>
        : never;

type Edge<T> = T extends string
  ? string
  : T extends readonly (infer Item)[]
    ? ExpectedItem<Item> | readonly ExpectedItem<Item>[]
    : unknown extends T
      ? unknown
      : never;

export interface ContentMatchers<T, How> {
  /** Passes when a string matches the RegExp or holds the substring, or an object has these properties. */
  match(pattern: Shape<T>): Outcome<How>;
  /** Passes when a string starts with this text, or an array with this element or these elements. */
  startWith(start: Edge<T>): Outcome<How>;
  /** Passes when a string ends with this text, or an array with this element or these elements. */
  endWith(end: Edge<T>): Outcome<How>;
}

const aPattern: ValueType = {
  name: 'a RegExp, a string or an object',
  is: (value) => textOrObject.is(value) && notPromise.is(value),
};

/** Admits a class, or a function or thenable with a property of the pattern: no call or `await` was forgotten. */
function hasAskedProperties(given: unknown, [pattern]: readonly unknown[]): boolean {
  if (Object(given) !== given || !isPlainObject(pattern)) return false;
  if (isClass(given)) return true;
  const isOfItsOwn = (key: string): boolean => key in (given as object) && !(key in Function);
  return Object.keys(pattern).some(isOfItsOwn);
}

builtIn(
  'match',
  { phrase: 'match', subject: textOrObject, args: [aPattern], admits: hasAskedProperties },
  (given, matcher, [pattern]: [string | object]) => {
    const isText = typeof given === 'string';
    if (isText && isTextPattern(pattern)) {
      sayOfText(matcher, 'match', given, pattern);
      return matchesText(given, pattern);
    }
    if (!(pattern instanceof Pattern) && (isText || isTextPattern(pattern))) {
      const advice = isText
        ? 'a RegExp or a substring'
        : 'an object of properties, or check one property';
      matcher.refuse(`${show(given)} cannot match ${show(pattern)}: give it ${advice}`);
    }
    return matcher.matches(given, pattern);
  },
);

const aSequence: ValueType<string | unknown[]> = {
  name: 'a string or an array',
  is: (value) => typeof value === 'string' || Array.isArray(value),
};

function edge(name: string, phrase: string, start: (spareLength: number) => number): void {
  builtIn(
    name,
    { phrase, subject: aSequence, args: [anything] },
    (given, matcher, [part]: [unknown]) => {
      if (typeof given === 'string') {
        if (typeof part === 'string') {
          const from = start(given.length - part.length);
          const found = given.slice(from, from + part.length);
          if (found === part || !isLong(given)) return found === part;
          matcher.positiveMsg = () =>
            isLong(part)
              ? `expected the text to ${phrase} the given one, but it differs`
              : `expected the text to ${phrase} ${show(part)}, but it ${phrase.replace(' ', 's ')} ${show(found)}`;
          compareNearMiss(matcher, given, part, Math.max(from, 0));
          return false;
        }
        if (isThenable(part)) refusePromised(name, part);
        return matcher.refuse(
          `${show(given)} can never ${phrase} ${show(part)}: give it a string, or write .match(…)`,
        );
      }
      // Copy both into plain arrays, so that subclasses and holes do not affect the comparison.
      const wanted = Array.isArray(part) ? Array.from<unknown>(part) : [part];
      const from = start(given.length - wanted.length);
      const found = Array.from(given.slice(from, from + wanted.length));
      // The paths of a diff would count from the start of the part, not of the array.
      if (matcher.equals(found, wanted, { diff: from === 0 })) return true;
      if (from > 0) {
        matcher.positiveMsg = () => {
          if (!isLong(wanted))
            return `expected ${show(given)} to end with ${show(wanted)}, but it ends with ${show(found)}`;
          matcher.equals(found, wanted);
          return `expected the array to end with the given elements, but it differs. Here [0] is its index ${from}:`;
        };
      }
      refuseMisfit(name, part, given);
      return false;
    },
  );
}

edge('startWith', 'start with', () => 0);
edge('endWith', 'end with', (spareLength) => Math.max(spareLength, 0));
