// Where and how two strings differ, for a reader who cannot see it.
import { escapeAll, quote } from '../show/text.js';

export interface Contrast {
  got: string;
  wanted: string;
  reason: string | undefined;
  /** Whether `got` and `wanted` are cut from around the difference. */
  isExcerpt: boolean;
}

const WHOLE_LENGTH = 60;
const BEFORE = 20;
const AFTER = 30;

const isTrailingSurrogate = (text: string, index: number): boolean =>
  (text.codePointAt(index - 1) ?? 0) > 0xffff;

/** Moves an index off the middle of a character. */
const snap = (text: string, index: number): number =>
  index - Number(isTrailingSurrogate(text, index));

export function firstDifference(actual: string, expected: string): number {
  let index = 0;
  while (actual.charCodeAt(index) === expected.charCodeAt(index)) index++;
  return Math.min(snap(actual, index), snap(expected, index));
}

/** From 0 to 1: how much of the longer text is a start or an end that both have. */
export function similarity(one: string, other: string): number {
  const start = firstDifference(one, other);
  const room = Math.min(one.length, other.length) - start;
  let end = 0;
  while (end < room && one.at(-1 - end) === other.at(-1 - end)) end++;
  return (start + end) / Math.max(one.length, other.length, 1);
}

/** The stretch of `text` around `index`, marked where it was cut. */
export function around(
  text: string,
  index: number,
  before: number,
  after: number,
  dress = (part: string) => part,
): string {
  const from = snap(text, Math.max(0, index - before));
  const to = snap(text, index + after);
  return `${from > 0 ? '...' : ''}${dress(text.slice(from, to))}${to < text.length ? '...' : ''}`;
}

/** One character with its accents, or a whole line ending. */
const characterAt = (text: string, index: number): string =>
  new RegExp(String.raw`^(\r\n|.\p{M}{0,4})?`, 'su').exec(text.slice(index, index + 12))?.[0] ?? '';

function reasonAt(index: number, actual: string, expected: string): string | undefined {
  const [got, wanted] = [characterAt(actual, index), characterAt(expected, index)];
  if (/^[!-~]{0,2}$/.test(got + wanted)) return undefined;
  const name = (character: string): string => (character ? escapeAll(character) : 'the end');
  const characters = `at index ${index}: expected ${name(wanted)}, got ${name(got)}`;
  if ([got, wanted].every((end) => /^[\r\n]+$/.test(end)))
    return `line endings differ ${characters}`;
  if (got.normalize() === wanted.normalize())
    return `composed and decomposed forms differ ${characters}`;
  return characters;
}

export function contrastTexts(actual: string, expected: string): Contrast {
  const index = firstDifference(actual, expected);
  const reason = reasonAt(index, actual, expected);
  const isExcerpt = [actual, expected].some(
    (text) => quote(text, WHOLE_LENGTH) !== quote(text, 2 * WHOLE_LENGTH),
  );
  const whole = (text: string): string => quote(text, Infinity);
  const excerpt = (text: string): string =>
    isExcerpt ? around(text, index, BEFORE, AFTER, whole) : whole(text);
  return {
    got: excerpt(actual),
    wanted: excerpt(expected),
    reason: reason ?? (isExcerpt ? `at index ${index}` : undefined),
    isExcerpt,
  };
}
