// How collections are measured and walked.
import { isObject, ownKeys } from '../../values/index.js';
import type { Matcher } from '../table/definition.js';
import { isIterable, isPlainObject } from '../table/value-types.js';

export type Sized = { readonly length: number } | { readonly size: number };

/** An iterator may never end, so only this many of its items are read. */
const MOST_ITEMS = 10_000_000;

/** The `length` or `size` of a string or an object. A function's `length` is never what is meant. */
export function statedSize(value: unknown): number | undefined {
  if (typeof value === 'string') return value.length;
  if (!isObject(value)) return undefined;
  const { length } = value as { length?: unknown };
  const size = typeof length === 'number' ? length : (value as { size?: unknown }).size;
  return typeof size === 'number' && !Number.isNaN(size) ? size : undefined;
}

const hasOwnMethod = (value: object): boolean =>
  Object.values(Object.getOwnPropertyDescriptors(value)).some(
    (descriptor) => typeof descriptor.value === 'function',
  );

/** Whether a value is measured by its keys: any plain object, unless it has both a size and methods. */
export const isRecord = (value: unknown): value is Record<PropertyKey, unknown> =>
  isPlainObject(value) && (statedSize(value) === undefined || !hasOwnMethod(value));

/** How many items `value` holds, if that is known without walking it. */
export const knownSize = (value: unknown): number | undefined =>
  isRecord(value) ? ownKeys(value).length : statedSize(value);

/** Visits items until `visit` returns true, and says whether it did. */
export function someItem(
  items: Iterable<unknown>,
  matcher: Matcher,
  visit: (item: unknown) => boolean,
): boolean {
  let allowed = statedSize(items) === undefined ? MOST_ITEMS : Infinity;
  for (const item of items) {
    if (allowed-- === 0) {
      matcher.refuse(`the iterable has more than ${MOST_ITEMS} items: check a part of it`);
    }
    if (visit(item)) return true;
  }
  return false;
}

export function countItems(value: unknown, matcher: Matcher): number | undefined {
  const known = knownSize(value);
  if (known !== undefined || !isIterable(value)) return known;
  let count = 0;
  someItem(value, matcher, () => {
    count++;
    return false;
  });
  return count;
}
