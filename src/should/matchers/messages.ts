// The messages that several matchers share. Where the values are too long to compare by eye, a
// message shows what came nearest, and how that differs.
import {
  indexOfNearest,
  indexOfNearMiss,
  isObject,
  listLines,
  type Rules,
  show,
} from '../../values/index.js';
import { checkOf } from '../chain/check.js';
import { isMatcher, QUESTION } from '../chain/matcher-value.js';
import type { Matcher } from '../table/definition.js';

/** Sets the message of a failure. `sentence` is given `to` or `not to`, and only runs if it is needed. */
export function say(matcher: Matcher, sentence: (to: string) => string): void {
  if (matcher.negated) matcher.negativeMsg = () => sentence('not to');
  else matcher.positiveMsg = () => sentence('to');
}

export const nameOf = ({ name }: { name: unknown }, otherwise: string): string =>
  typeof name === 'string' && name !== '' ? name : otherwise;

/** A value that prints longer than this is hard to read on one line, and may have been cut. */
const LONG = 60;

export const isLong = (value: unknown): boolean => {
  const text = show(value);
  return text.length > LONG || /\[(Object|Array)\]/.test(text);
};

/** Where a string is, or where a RegExp matches. */
function spanOf(text: string, pattern: string | RegExp): [index: number, length: number] {
  if (typeof pattern === 'string') return [text.indexOf(pattern), pattern.length];
  const match = new RegExp(pattern).exec(text);
  return [match?.index ?? -1, match?.[0].length ?? 0];
}

/** Adds a diff of `wanted` and its near miss in `text`, if the difference would be hard to see. */
export function compareNearMiss(
  matcher: Matcher,
  text: string,
  wanted: string,
  index = indexOfNearMiss(text, wanted),
): void {
  const found = text.slice(index, index + wanted.length);
  const isHard = isLong(wanted) || /[^ -~]/.test(wanted + found.replaceAll('\n', ''));
  if (index >= 0 && isHard) matcher.equals(found, wanted);
}

/** Sets the message of a check that looks for `wanted` in `text`. */
export function sayOfText(
  matcher: Matcher,
  verb: string,
  text: string,
  wanted: string | RegExp,
): void {
  say(matcher, (to) => {
    // A matcher nested in expected data must explain itself in one line.
    const isNested = checkOf(matcher).step.opening.name === 'a';
    if (isNested || !isLong(text)) return `expected ${show(text)} ${to} ${verb} ${show(wanted)}`;
    const sentence = `expected the text ${to} ${verb} ${show(wanted)}`;
    if (matcher.negated)
      return `${sentence}, but it does here:\n${listLines(text, ...spanOf(text, wanted))}`;
    const index = typeof wanted === 'string' ? indexOfNearMiss(text, wanted) : -1;
    if (typeof wanted !== 'string' || index < 0)
      return `${sentence}, but it is:\n${listLines(text, -1, 0)}`;
    compareNearMiss(matcher, text, wanted, index);
    return `${sentence}. The nearest is marked:\n${listLines(text, index, wanted.length)}`;
  });
}

/** The value and rules to compare candidates with. For `a.match({ id: 7 })`, the value is `{ id: 7 }`. */
function dataIn(wanted: unknown): [expected: unknown, rules: Rules] {
  if (!isMatcher(wanted)) return [wanted, 'equal'];
  const { definition, args, negated } = wanted[QUESTION];
  const rules = (['equal', 'match', 'resemble'] as const).find((name) => name === definition.name);
  return rules && !negated ? [args[0], rules] : [wanted, 'equal'];
}

/** The index of the nearest candidate, or -1. The failure then shows the paths at which it differs. */
export function compareNearest(
  matcher: Matcher,
  candidates: readonly unknown[],
  wanted: unknown,
): number {
  const [expected, rules] = dataIn(wanted);
  const index = indexOfNearest(candidates, expected, rules);
  if (index >= 0)
    checkOf(matcher).details.compared = { actual: candidates[index], expected, rules };
  return index;
}

/** Whether the values are too long, or print too much alike, to be compared by eye in a message. */
export function areUnclear(candidates: readonly unknown[], wanted: unknown): boolean {
  const text = show(wanted);
  return isLong(wanted) || candidates.some((each) => isLong(each) || show(each) === text);
}

export function missingItem(matcher: Matcher, given: Iterable<unknown>, wanted: unknown): string {
  const items = isObject(wanted) || typeof wanted === 'string' ? Array.from(given) : [];
  const isUnclear = isLong(given) || areUnclear(items, wanted);
  const index = isUnclear ? compareNearest(matcher, items, wanted) : -1;
  if (index < 0) return `expected ${show(given)} to include ${show(wanted)}`;
  const nearest = items[index];
  const isClear = !areUnclear([nearest], wanted);
  const holder = items.length === 1 ? 'the only item' : `one of the ${items.length} items`;
  const what = isMatcher(wanted)
    ? `pass ${show(wanted)}`
    : `equal ${isClear ? show(wanted) : 'the given value'}`;
  const found = isClear ? `: ${show(nearest)}` : '';
  return `expected ${holder} to ${what}\nThe nearest is at index ${index}${found}`;
}

export function unwantedItem(given: unknown[], index: number, wanted: unknown): string {
  const where = isLong(given) ? `, but it does at index ${index}` : '';
  return `expected ${show(given)} not to include ${show(wanted)}${where}`;
}

/** A line for the end of a message about several items that are `missing`, if it would help. */
export function nearestToFirst(matcher: Matcher, found: unknown[], [first]: unknown[]): string {
  const isCompared = areUnclear(found, first) && compareNearest(matcher, found, first) >= 0;
  return isCompared ? '\nThe first that it lacks differs from the nearest that it has:' : '';
}
