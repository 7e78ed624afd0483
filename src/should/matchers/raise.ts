// `raise`, and how it and `reject` compare what was thrown with their arguments.
import { abandon, isThenable, UsageError } from '../../base/index.js';
import { isError } from '../../failure/index.js';
import { isObject, Pattern, show } from '../../values/index.js';
import { currentRecord } from '../record/check-record.js';
import { forgive, partsOf } from '../record/failures.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import {
  aClass,
  anAction,
  type AnyClass,
  type AnyFunction,
  isClass,
  isPlainObject,
  isReferenceError,
  isTextPattern,
  matchesText,
  notPromise,
} from '../table/value-types.js';
import type { Outcome } from '../types/outcome.js';
import { type Class, type InstanceOf, nameOfClass } from './classes.js';
import { compareNearMiss, nameOf, say } from './messages.js';

/** Anything but `undefined`, which is what a misspelt name gives. */
export type ExpectedError = object | string | number | bigint | boolean | symbol | null;

/** An instance of one of the classes among `Expected`, if there are any. */
export type Thrown<Expected> = [Extract<Expected, Class>] extends [never]
  ? unknown
  : InstanceOf<Extract<Expected, Class>>;

const isType = (value: unknown): value is AnyClass => typeof value === 'function';

export const anExpectation: ValueType = {
  name: 'an error class, a message, properties, a matcher or the thrown value',
  is: (value) => (isType(value) ? aClass.is(value) : value !== undefined) && notPromise.is(value),
};

/** Calls `action`. What it throws is caught on purpose, so the guards do not report it. */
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
  const classes = expected.filter(isType).map(nameOfClass).join(' or ');
  const conditions = expected
    .filter((item) => !isType(item))
    .map((item) => {
      if (isTextPattern(item)) return ` with a message matching ${show(item)}`;
      return ` ${isPlainObject(item) || item instanceof Pattern ? 'matching' : 'equal to'} ${show(item)}`;
    });
  return ` ${classes || 'something'}${conditions.join(' and')}`;
}

/** Refuses an error that suggests a broken spec. A spec that expects one must name it: `.raise(ReferenceError)`. */
export function refuseBrokenSpec(name: string, thrown: unknown, asker = name): void {
  if (!(isReferenceError(thrown) || thrown instanceof UsageError || partsOf(thrown))) return;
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
  const classes = expected.filter(isType);
  const holds =
    (classes.length === 0 || classes.some((type) => thrown instanceof type)) &&
    expected.every((item) => isType(item) || meets(thrown, item, matcher));
  // Under `not`, rethrow an error that does not match: passing would hide an unexpected error.
  if (!holds && matcher.negated) throw thrown;
  if (isError(thrown)) matcher.cause = thrown;
  matcher.result = thrown;
  return holds;
}

export interface RaiseMatchers<How> {
  /** Passes when the function throws: one of the classes, and all else that is given. Returns what it threw. */
  raise<Expected extends ExpectedError[]>(
    ...expected: Expected
  ): Outcome<How, Thrown<Expected[number]>>;
  /** Another name for `raise`: passes when the function throws, and returns what it threw. */
  throw<Expected extends ExpectedError[]>(
    ...expected: Expected
  ): Outcome<How, Thrown<Expected[number]>>;
}

function pointToReject(name: string, promise: PromiseLike<unknown>, { negated }: Matcher): never {
  abandon(promise);
  throw new UsageError(
    `${name} cannot see what an async function throws: write await should(…)${negated ? '.not' : ''}.reject(…)`,
  );
}

/** Refuses a class as the subject: called without `new`, any class throws a TypeError. */
function refuseClass(name: string, action: AnyFunction): void {
  if (!isClass(action)) return;
  throw new UsageError(
    `${name} cannot call a class: write should(() => new ${nameOf(action, '…')}(…)).${name}(…)`,
  );
}

/** A promise is accepted only so that the message can point to `reject`. */
const subject: ValueType<AnyFunction | PromiseLike<unknown>> = {
  name: anAction.name,
  is: (value) => anAction.is(value) || isThenable(value),
};

for (const [name, past] of Object.entries({ raise: 'raised', throw: 'threw' })) {
  builtIn(
    name,
    { phrase: name, subject, rest: anExpectation, takesFunction: true, takesPromise: true },
    (action, matcher, expected: unknown[]) => {
      if (typeof action !== 'function') pointToReject(name, action, matcher);
      refuseClass(name, action);
      const ending = attempt(action);
      say(matcher, (to) => {
        const found =
          'thrown' in ending
            ? `${past} ${show(ending.thrown)}`
            : `returned ${show(ending.returned)}`;
        return `expected ${nameOf(action, 'the function')} ${to} ${name}${describeExpected(expected)}, but it ${found}`;
      });
      if ('thrown' in ending) return isExpected(name, ending.thrown, expected, matcher);
      if (isThenable(ending.returned)) pointToReject(name, ending.returned, matcher);
      return false;
    },
  );
}
