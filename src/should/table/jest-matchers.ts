// Adapts a matcher written for jest's `expect.extend` to the body of a specdox matcher.
import { andThen, UsageError, util } from '../../base/index.js';
import { isEqual, isObject, plainDiff, show, showInFull } from '../../values/index.js';
import { type Check, checkOf, showAll } from '../chain/check.js';
import type { MatcherBody } from './definition.js';

export type JestMatcher = (this: object, ...args: unknown[]) => unknown;

const uncoloured = (...texts: unknown[]): string => texts.join(' ');
const iterableEquality = (): undefined => undefined;
const subsetEquality = (): undefined => undefined;

const isAsymmetric = (value: unknown): value is { asymmetricMatch(other: unknown): boolean } =>
  isObject(value) && 'asymmetricMatch' in value;

/** jest's loose equality is our `resemble`. A matcher such as `a.above(3)` may be on either side. */
function equals(one: unknown, other: unknown, testers: unknown[] = [], isStrict = false): boolean {
  if (testers.some((tester) => tester !== iterableEquality && tester !== subsetEquality))
    throw new UsageError(
      'this.equals takes no testers of its own: compare those parts in the matcher',
    );
  const asymmetric = [one, other].find(isAsymmetric);
  if (asymmetric) return asymmetric.asymmetricMatch(asymmetric === one ? other : one);
  if (testers.includes(subsetEquality)) return isEqual(one, other, 'match');
  const rules = isStrict ? 'equal' : 'resemble';
  return isEqual(one, other, rules) || isEqual(other, one, rules);
}

function diff(expected: unknown, actual: unknown): string {
  const textOf = (value: unknown): string =>
    typeof value === 'string' ? value : showInFull(value);
  return plainDiff({ path: '', expected: textOf(expected), actual: textOf(actual) });
}

/** The `this` of a matcher. Its utilities print values as our own messages do. */
function stateFor({ negated, step, definition, args }: Check): object {
  const matcherHint = (_: string, received = 'received'): string =>
    `should(${received})${step.wording.words}.${definition.name}(${showAll(args)})`;
  const utils = {
    matcherHint,
    stringify: show,
    printReceived: show,
    printExpected: show,
    printWithType: (name: string, value: unknown) => `${name} is ${show(value)}`,
    printDiffOrStringify: diff,
    diff,
    iterableEquality,
    subsetEquality,
    ...Object.fromEntries(
      ['EXPECTED_COLOR', 'RECEIVED_COLOR', 'INVERTED_COLOR', 'DIM_COLOR', 'BOLD_WEIGHT'].map(
        (name) => [name, uncoloured],
      ),
    ),
  };
  return { isNot: negated, promise: '', expand: false, customTesters: [], equals, utils };
}

export function bodyOf(jestMatcher: JestMatcher): MatcherBody {
  return (given, matcher, args) => {
    const check = checkOf(matcher);
    return andThen(jestMatcher.call(stateFor(check), given, ...args), (result) => {
      const { pass, message, actual, expected } = Object(result) as Record<string, unknown>;
      if (!isObject(result) || typeof pass !== 'boolean') {
        throw new UsageError(
          `${check.definition.name} must return { pass, message } with true or false in pass, but gave ${show(result)}`,
        );
      }
      const text = (): string =>
        String(typeof message === 'function' ? message.call(result) : message);
      if (message !== undefined)
        check.positiveMsg = check.negativeMsg = () => util.stripVTControlCharacters(text()).trim();
      // Show a diff when the matcher returns `actual` and `expected`, as vitest does.
      if (!pass && !check.negated && 'actual' in result && 'expected' in result)
        check.details.compared = { actual, expected, rules: 'equal' };
      return pass;
    });
  };
}
