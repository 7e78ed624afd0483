// The words for one difference. Where two values would print alike, they say what tells them apart.
import { isPattern } from '../pattern.js';
import { classNameOf, isSameClass, kindOf, tagOf } from '../read/classify.js';
import { isObject, type Key } from '../read/keys.js';
import { show, showProperty } from '../show/printer.js';
import type { Side, Unordered } from './rules.js';
import { type Contrast, contrastTexts } from './text-contrast.js';

function sortOf(value: unknown): string {
  if (!isObject(value)) return `a ${typeof value}`;
  const name = classNameOf(value);
  if (name === '') return 'an object with no prototype';
  return name === 'Object' ? 'a plain object' : `an instance of ${name}`;
}

export function classesOf(actual: object, expected: object): string {
  const [got, wanted] = [sortOf(actual), sortOf(expected)];
  if (got !== wanted) return `expected ${wanted}, got ${got}`;
  if (tagOf(actual) !== tagOf(expected)) return `expected ${tagOf(expected)}, got ${tagOf(actual)}`;
  return isSameClass(actual, expected)
    ? `only one of them is really ${got}; the other has just its prototype`
    : `each is ${got}, but their prototypes are not the same object`;
}

export function unpairedProperty(side: Side, holder: object, key: Key): string {
  const value = showProperty(holder, key);
  const words = side === 'missing' ? `missing, expected ${value}` : `unexpected, got ${value}`;
  return value === 'undefined' ? `${words} (a missing key is not the same as undefined)` : words;
}

export function unpairedItem(side: Side, of: Unordered['of'] | 'elements', item: unknown): string {
  if (of === 'entries') return `${side} entry ${(item as unknown[]).map(show).join(' => ')}`;
  return `${side} ${of.slice(0, -1)} ${show(item)}`;
}

function contrastObjects(actual: object, expected: object): Partial<Contrast> {
  const kind = kindOf(expected);
  if (kind !== kindOf(actual)) return { reason: classesOf(actual, expected) };
  if (kind.same) return { reason: 'they hold different keys' };
  if (kind.isOpaque) {
    const advice = ['Blob', 'File', 'Request', 'Response'].includes(classNameOf(expected))
      ? ': compare what its text() resolves to'
      : '';
    return {
      reason: `${sortOf(expected)} equals only itself, as its content cannot be read${advice}`,
    };
  }
  const [got, wanted] = [kind.primitive?.(actual), kind.primitive?.(expected)];
  const texts = typeof got === 'string' && typeof wanted === 'string' && contrastTexts(got, wanted);
  return texts && texts.isExcerpt ? texts : {};
}

/** A primitive as text without quotes or a bigint's `n`, so that `'1'`, `1` and `1n` look the same. */
const bare = (value: unknown): string | undefined =>
  typeof value === 'string'
    ? value
    : isObject(value)
      ? undefined
      : show(value).replace(/(?<=\d)n$/, '');

function reasonFor(actual: unknown, expected: unknown): string | undefined {
  if (actual === expected) return 'the zeros differ in sign';
  if (bare(actual) === undefined || bare(actual) !== bare(expected)) return undefined;
  if (typeof actual === typeof expected) return `two different ${typeof actual}s that print alike`;
  const [got, wanted] = [actual, expected].map((value) =>
    value == null ? String(value) : sortOf(value),
  );
  return `${got}, not ${wanted}`;
}

function details(actual: unknown, expected: unknown): Partial<Contrast> {
  if (isPattern(expected)) return {};
  if (typeof actual === 'string' && typeof expected === 'string')
    return contrastTexts(actual, expected);
  if (isObject(actual) && isObject(expected)) return contrastObjects(actual, expected);
  return { reason: reasonFor(actual, expected) };
}

/** Both values, cut so that they show the difference, and why they differ if that is hard to see. */
export function contrast(actual: unknown, expected: unknown): Contrast {
  const {
    got = show(actual),
    wanted = show(expected),
    reason,
    isExcerpt = false,
  } = details(actual, expected);
  return { got, wanted, reason, isExcerpt };
}

/** At the top level the message already shows both values, so this adds only what the message lacks. */
export function describeContrast(
  actual: unknown,
  expected: unknown,
  isRoot: boolean,
): string | undefined {
  if (isPattern(expected)) return expected.explain(actual);
  const { got, wanted, reason, isExcerpt } = contrast(actual, expected);
  if (isRoot && !isExcerpt) return reason;
  return `expected ${wanted}, got ${got}${reason ? ` (${reason})` : ''}`;
}
