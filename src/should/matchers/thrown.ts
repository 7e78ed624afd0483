// What `raise` and `reject` share: how something thrown is held against their arguments.
import { UsageError } from '../../base/index.js';
import { isObject, Pattern, show } from '../../values/index.js';
import { forgive, partsOf } from '../record/failures.js';
import { currentRecord } from '../record/check-record.js';
import type { Kind, Matcher } from '../table/definition.js';
import type { AnyClass, AnyFunction } from '../table/value-types.js';
import { aClass, isPlainObject, notPromise } from '../table/value-types.js';
import type { Class, Instance } from './classes.js';
import { nameOfClass } from './classes.js';
import { compareNearMiss } from './not-found.js';
import { isTextPattern, matchesText } from './text.js';

/** Anything but `undefined`, which is what a misspelt name gives. */
export type Expectation = object | string | number | bigint | boolean | symbol | null;

/** An instance of one of the classes among `Expected`, if there are any. */
export type Thrown<Expected> = [Extract<Expected, Class>] extends [never]
  ? unknown
  : Instance<Extract<Expected, Class>>;

const isClass = (value: unknown): value is AnyClass => typeof value === 'function';

export const anExpectation: Kind = {
  name: 'an error class, a message, properties, a matcher or the thrown value',
  is: (value) => (isClass(value) ? aClass.is(value) : value !== undefined) && notPromise.is(value),
};

/** Calls `action`, and takes responsibility for what it throws. */
export function attempt(action: AnyFunction): { returned: unknown } | { thrown: unknown } {
  const { chains } = currentRecord().guards;
  const { depth } = chains;
  try {
    return { returned: action() };
  } catch (thrown) {
    chains.dropSince(depth);
    forgive(thrown);
    return { thrown };
  }
}

/** ` TypeError with a message matching /x/`, or nothing if nothing is expected. */
export function describeExpected(expected: unknown[]): string {
  if (expected.length === 0) return '';
  const classes = expected.filter(isClass).map(nameOfClass).join(' or ');
  const conditions = expected
    .filter((item) => !isClass(item))
    .map((item) => {
      if (isTextPattern(item)) return ` with a message matching ${show(item)}`;
      return ` ${isPlainObject(item) || item instanceof Pattern ? 'matching' : 'equal to'} ${show(item)}`;
    });
  return ` ${classes || 'something'}${conditions.join(' and')}`;
}

/** An error that shows the spec to be broken must be asked for by name, as by `.raise(…)`. */
export function refuseBrokenSpec(name: string, thrown: unknown, asker = name): void {
  if (!(thrown instanceof ReferenceError || thrown instanceof UsageError || partsOf(thrown)))
    return;
  const { name: type, message } = thrown as Error;
  throw new UsageError(
    `${name}() met ${type}: ${message}\nThat looks like a broken spec. If it is meant, write .${asker}(${type})`,
    { cause: thrown },
  );
}

function meets(thrown: unknown, expected: unknown, matcher: Matcher): boolean {
  if (Object.is(thrown, expected)) return true;
  if (isTextPattern(expected)) {
    const text = isObject(thrown) ? (thrown as { message?: unknown }).message : thrown;
    if (typeof text !== 'string') return false;
    if (matchesText(text, expected)) return true;
    if (typeof expected === 'string') compareNearMiss(matcher, text, expected);
    return false;
  }
  return isPlainObject(expected)
    ? matcher.matches(thrown, expected)
    : matcher.equals(thrown, expected);
}

/** Whether `thrown` is what the matcher called `name` was told to expect. */
export function isExpected(
  name: string,
  thrown: unknown,
  expected: unknown[],
  matcher: Matcher,
): boolean {
  if (expected.length === 0) refuseBrokenSpec(name, thrown);
  const classes = expected.filter(isClass);
  const holds =
    (classes.length === 0 || classes.some((type) => thrown instanceof type)) &&
    expected.every((item) => isClass(item) || meets(thrown, item, matcher));
  // Passing here would hide an error that nobody expected.
  if (!holds && matcher.negated) throw thrown;
  if (thrown instanceof Error) matcher.cause = thrown;
  matcher.result = thrown;
  return holds;
}
