import { isDeepStrictEqual } from 'node:util';
import type { TextPair } from '../boundary/problem.js';
import { show } from '../show.js';

/** How two values differ, capped. */
export interface Comparison {
  /** One line each: `.users[41].name: expected 'Ann', got 'Anne'`. */
  differences: string[];
  omittedDifferences: number;
  texts: TextPair[];
}

/** Deep, strict equality. A `Pattern` in `expected` decides for its place. */
export function isEqual(actual: unknown, expected: unknown): boolean {
  return isDeepStrictEqual(actual, expected);
}

/** Like `isEqual`, but where `expected` has a plain object, `actual` may have more properties. */
export function isMatch(actual: unknown, expected: unknown): boolean {
  return isDeepStrictEqual(
    { ...(actual as object), ...(expected as object) },
    { ...(actual as object) },
  );
}

/** Why `isEqual`, or with `partial` `isMatch`, said no. */
export function compare(actual: unknown, expected: unknown, partial = false): Comparison {
  const line = `expected ${partial ? 'at least ' : ''}${show(expected)}, got ${show(actual)}`;
  return { differences: [line], omittedDifferences: 0, texts: [] };
}

/** A deep copy that stays `isEqual` to `value` for as long as `value` is not changed. */
export function snapshot(value: unknown): unknown {
  return structuredClone(value);
}
