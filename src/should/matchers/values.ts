import { refuseFunction } from '../chain/judge.js';
import { withOwnChecks } from '../chain/own-checks.js';
import { isEqual } from '../equal/index.js';
import { UsageError } from '../errors.js';
import { Pattern } from '../pattern.js';
import { abandon, isThenable } from '../promises.js';
import { show } from '../show.js';
import type { Matcher } from '../table/definition.js';
import { definitionOf } from '../table/definition.js';
import type { AnyFunction } from '../table/kinds.js';
import { aFunction, anything, isObject, notFunction } from '../table/kinds.js';
import { NONE, builtIn } from '../table/table.js';
import type { Applied, MatcherFor, Outcome, After } from '../types/outcome.js';
import type { Callable, Comparable, Expected, For, Unless } from '../types/subject.js';

export interface Identity<T, How> {
  /** Passes when the subject is this very value, by `Object.is`, or satisfies this matcher. */
  // eslint-disable-next-line @typescript-eslint/prefer-function-type -- an alias would lose the line above
  <Value extends Comparable<T> | MatcherFor<T>>(expected: Value): Applied<How, Value>;
}

interface Equality<T, How, Given> {
  /** Passes when the subject is deeply and strictly equal to `expected`. */
  equal(expected: Expected<Comparable<T>>): Outcome<How>;
  /** Passes when the subject is null or undefined. Under `not`, returns the subject. */
  nil(): 'not' extends How ? Outcome<Exclude<How, 'not'>, NonNullable<Given>> : Outcome<How>;
  /** Passes when `test` returns true for the subject, or makes checks that all pass. */
  satisfy<Answer>(test: (subject: 'a' extends How ? Untyped : Given) => Answer): After<Answer, How>;
}

/** A matcher value has no subject yet, so its test may declare any. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Untyped = any;

interface Booleans<How> {
  /** Passes when the subject is exactly `true`. */
  true(): Outcome<How>;
  /** Passes when the subject is exactly `false`. */
  false(): Outcome<How>;
}

interface Truthiness<How> {
  /** Passes when the subject counts as true in a condition. */
  truthy(): Outcome<How>;
  /** Passes when the subject counts as false in a condition. */
  falsy(): Outcome<How>;
}

export type EqualityMatchers<T, How, Given> = Equality<T, How, Given> &
  For<Comparable<T>, boolean, Booleans<How>> &
  Unless<T, Callable, Truthiness<How>>;

/** A function can sensibly be compared with a function or with nothing, but not with data. */
function refuseUncalled(name: string, given: unknown, matcher: Matcher, expected: unknown): void {
  if (typeof given !== 'function' || typeof expected === 'function') return;
  if (expected === null || expected === undefined || expected instanceof Pattern) return;
  refuseFunction(matcher, name, given);
}

builtIn('equal', { phrase: 'equal', args: [anything] }, (given, matcher, [expected]: [unknown]) => {
  if (matcher.equals(given, expected)) return true;
  refuseUncalled('equal', given, matcher, expected);
  if (isThenable(expected) && !(expected instanceof Pattern)) {
    abandon(expected);
    throw new UsageError('equal was given a promise: write .equal(await …)');
  }
  return false;
});

/** `be(y)`. It is not in the table, because `be` is also a filler. */
export const identity = definitionOf(
  'be',
  { phrase: 'be', args: [anything], refinements: NONE, takesPromise: true },
  (given, matcher, [expected]: [unknown]) => {
    if (Object.is(given, expected)) return true;
    refuseUncalled('be', given, matcher, expected);
    // For primitives, this finds what tells two look-alikes apart.
    if (!isObject(given) && !matcher.negated) matcher.equals(given, expected);
    matcher.positiveMsg = () => {
      const twins = isEqual(given, expected)
        ? ', but it is an equal copy: .equal(…) accepts that'
        : '';
      return `expected ${show(given)} to be ${show(expected)}${twins}`;
    };
    return false;
  },
);

builtIn('nil', { phrase: 'be null or undefined' }, (given, matcher) => {
  matcher.result = given;
  return given === null || given === undefined;
});
builtIn('true', { phrase: 'be true', subject: notFunction }, (given) => given === true);
builtIn('false', { phrase: 'be false', subject: notFunction }, (given) => given === false);
builtIn('truthy', { phrase: 'be truthy', subject: notFunction }, (given) => Boolean(given));
builtIn('falsy', { phrase: 'be falsy', subject: notFunction }, (given) => !given);

builtIn(
  'satisfy',
  { phrase: 'satisfy', args: [aFunction] },
  (given, matcher, [test]: [AnyFunction]) => {
    matcher.positiveMsg = () => `expected ${show(given)} to satisfy ${describe(test)}`;
    matcher.negativeMsg = () => `expected ${show(given)} not to satisfy ${describe(test)}`;
    return withOwnChecks(() => test(given), {})(given, matcher, []);
  },
);

/** A short anonymous function is best described by its own source. */
function describe(test: AnyFunction): string {
  const source = Function.prototype.toString.call(test);
  return test.name || (source.length <= 80 && !source.includes('\n') ? source : 'the function');
}
