import type { Comparison } from '../../protocol/index.js';
import { Explainer } from './explainer.js';
import { Comparer } from './comparer.js';

/** Deep, strict equality. A `Pattern` in `expected` decides for its place. */
export function isEqual(actual: unknown, expected: unknown): boolean {
  return Object.is(actual, expected) || new Comparer().holds(actual, expected, false);
}

/** Like `isEqual`, but where `expected` has a plain object, `actual` may have more properties. */
export function isMatch(actual: unknown, expected: unknown): boolean {
  return new Comparer().holds(actual, expected, true);
}

/** Why `isEqual`, or with `partial` `isMatch`, said no. Never throws. */
export function compare(actual: unknown, expected: unknown, partial: boolean): Comparison {
  const { differences, omittedDifferences, texts } = new Explainer().explain(
    actual,
    expected,
    partial,
  );
  return { differences, omittedDifferences, texts };
}
