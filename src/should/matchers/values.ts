import { isThenable } from '../../base/index.js';
import { isObject, Pattern, show } from '../../values/index.js';
import { checkOf } from '../chain/check.js';
import { withOwnChecks } from '../chain/own-checks.js';
import { definitionOf } from '../table/definition.js';
import { refuseFunction, refusePromised, refuseUnawaited } from '../table/refusals.js';
import { builtIn, NONE } from '../table/table.js';
import { aFunction, type AnyFunction, anything, isNil, notFunction } from '../table/value-types.js';
import type { After, Applied, MatcherFor, Outcome } from '../types/outcome.js';
import type { Comparable, Expected, Nil, Resembling, Wider } from '../types/subject.js';
import { areUnclear, isLong, nameOf, say } from './messages.js';

/** A matcher value has no subject yet, so its test may declare any. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

type Scalar = string | number | boolean;

type Scalars<T> = unknown extends T ? Scalar : Extract<T, Scalar>;

/** `SameValue` covers this too, but the compiler would instantiate it anew for each literal. */
interface SameScalar<T, How> {
  /** Passes when the subject is this very value, by `Object.is`. */
  (expected: Scalars<T> | Nil): Outcome<How>;
}

/** The same object may be known by a wider type elsewhere. */
type Supertype<Other, T> = T extends Other ? Other & object : never;

interface SameValue<T, How> {
  /** Passes when the subject is this very value, by `Object.is`, or satisfies this matcher. */
  <Value extends Comparable<T> | MatcherFor<T>, Other = never>(
    expected: Value | Wider<Other, T> | Supertype<Other, T>,
  ): Applied<How, Value>;
}

export type Identity<T, How> = (Scalars<T> extends never ? unknown : SameScalar<T, How>) &
  SameValue<T, How>;

interface Box<Data> {
  data: Data;
}

/**
 * `Data`, deferred until `Other` is known. Otherwise the compiler would search every part of `Data` for an
 * `Other` to infer, and give up on a large class. A scalar has no parts.
 */
type Unsearched<Data, Other, T> = unknown extends T
  ? Data
  : T & {} extends Scalar
    ? Data
    : Box<Data>[Other | 0 extends unknown ? 'data' : never];

export interface EqualityMatchers<T, How, Given> {
  /** Passes when the subject is deeply and strictly equal to `expected`. */
  equal<Other = never>(
    expected: Unsearched<Expected<Comparable<T>>, Other, T> | Wider<Other, T>,
  ): Outcome<How>;
  /** Passes when the subject holds the same data, whatever its prototypes and undefined properties. */
  resemble<Other = never>(
    expected: Unsearched<Resembling<Comparable<T>>, Other, T> | Wider<Other, T>,
  ): Outcome<How>;
  /** Passes when the subject is exactly null. */
  null(): Outcome<How>;
  /** Passes when the subject is exactly undefined. */
  undefined(): Outcome<How>;
  /** Passes when the subject is anything but undefined. */
  defined(): Outcome<How>;
  /** Passes when the subject is null or undefined. Under `not`, returns the subject. */
  nil(): 'not' extends How ? Outcome<Exclude<How, 'not'>, NonNullable<Given>> : Outcome<How>;
  /** Passes when `test` returns true for the subject, or makes checks that all pass. */
  satisfy<Answer>(test: (subject: 'a' extends How ? Untyped : Given) => Answer): After<Answer, How>;
  /** Passes when the subject is exactly `true`. */
  true(): Outcome<How>;
  /** Passes when the subject is exactly `false`. */
  false(): Outcome<How>;
  /** Passes when the subject counts as true in a condition. */
  truthy(): Outcome<How>;
  /** Passes when the subject counts as false in a condition. */
  falsy(): Outcome<How>;
}

/** Refuses a function subject that is compared only with data, since the user probably forgot to call it. */
export function refuseUncalled(name: string, given: unknown, ...expected: unknown[]): void {
  const isData = (value: unknown): boolean =>
    !isNil(value) && typeof value !== 'function' && !(value instanceof Pattern);
  if (typeof given === 'function' && expected.every(isData)) refuseFunction(name, given);
}

function equality(name: 'equal' | 'resemble', yields: boolean): void {
  builtIn(
    name,
    { yields, phrase: name, args: [anything] },
    (given, matcher, [expected]: [unknown]) => {
      if (checkOf(matcher).compare(given, expected, name)) return true;
      if (isThenable(expected)) refusePromised(name, expected);
      refuseUncalled(name, given, expected);
      return false;
    },
  );
}

equality('equal', false);
equality('resemble', true);

/** `be(y)`. It is not in the table, because `be` is also a filler. */
export const identity = definitionOf(
  'be',
  { phrase: 'be', args: [anything], refinements: NONE, takesPromise: true },
  (given, matcher, [expected]: [unknown]) => {
    if (Object.is(given, expected)) return true;
    refuseUncalled('be', given, expected);
    if (isObject(given)) {
      matcher.positiveMsg = () => {
        const copy = ', but it is an equal copy: .equal(…) accepts that';
        const diff = areUnclear([given], expected);
        const isCopy = matcher.equals(given, expected, { diff });
        if (isCopy && isLong(given)) return `expected ${show(given)} to be the given object${copy}`;
        return `expected ${show(given)} to be ${show(expected)}${isCopy ? copy : ''}`;
      };
      return false;
    }
    refuseUnawaited('be', expected, [given]);
    // The values differ, but `equals` adds an explanation for two values that print alike.
    return matcher.equals(given, expected);
  },
);

/** Inside expected data, these matchers accept a promise, since they only ask whether a value is present. */
const presence = { admits: (_: unknown, __: unknown, isNested: boolean) => isNested };

builtIn('null', { ...presence, yields: true, phrase: 'be null' }, (given) => given === null);
builtIn(
  'undefined',
  { ...presence, yields: true, phrase: 'be undefined' },
  (given) => given === undefined,
);
builtIn(
  'defined',
  { ...presence, yields: true, phrase: 'be defined' },
  (given) => given !== undefined,
);
builtIn('nil', { ...presence, phrase: 'be null or undefined' }, (given, matcher) => {
  matcher.result = given ?? undefined;
  return isNil(given);
});
builtIn('true', { phrase: 'be true', subject: notFunction }, (given) => given === true);
builtIn('false', { phrase: 'be false', subject: notFunction }, (given) => given === false);
builtIn('truthy', { phrase: 'be truthy', subject: notFunction }, (given) => Boolean(given));
builtIn('falsy', { phrase: 'be falsy', subject: notFunction }, (given) => !given);

/** A short anonymous function is best described by its own source. */
function describeTest(test: AnyFunction): string {
  const source = Function.prototype.toString.call(test);
  return nameOf(test, /^.{1,80}$/.test(source) ? source : 'the function');
}

export const satisfy = builtIn(
  'satisfy',
  { phrase: 'satisfy', args: [aFunction] },
  (given, matcher, [test]: [AnyFunction]) => {
    say(matcher, (to) => `expected ${show(given)} ${to} satisfy ${describeTest(test)}`);
    return withOwnChecks(() => test(given), {})(given, matcher, []);
  },
);
