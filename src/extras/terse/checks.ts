// The ten terse checks, each mapped to a `should` matcher.
import { types } from '../../base/index.js';
import {
  type AnyFunction,
  Fuzz,
  isMatcher,
  type MatcherPattern,
  QUESTION,
  untypedValues,
} from '../../should/index.js';
import { show } from '../../values/index.js';
import { defineCheck, type CheckCall, type Mapping, type ChainCall } from './check.js';
import type * as Checks from './types.js';

const sourceOf = (fn: unknown): string => Function.prototype.toString.call(fn);

/** The value to check. A function is called, and its result is checked. */
function valueOf(given: unknown, call: CheckCall): unknown {
  if (types.isGeneratorFunction(given)) call.refuse('was given a generator', 'remove the *');
  const value = typeof given === 'function' ? (given as AnyFunction)() : given;
  if (isMatcher(value)) {
    call.refuse('was given a matcher, but nothing to match', 'write T(value, matcher)');
  }
  return value;
}

/** Like `valueOf`, but refuses `() => { a === b }`, which returns undefined and so would pass as falsy. */
function conditionOf(given: unknown, call: CheckCall): unknown {
  const value = valueOf(given, call);
  if (value !== undefined || typeof given !== 'function') return value;
  const source = sourceOf(given);
  if (/^\(\)\s*=>\s*\{\s*[^\s}]/.test(source) && !/\breturn\b/.test(source)) {
    call.refuse('was given a function that returns nothing', 'add return, or drop the braces');
  }
  return value;
}

function matching(given: unknown, matcher: MatcherPattern, call: CheckCall): ChainCall {
  const { name, takesFunction } = matcher[QUESTION].definition;
  const subject = takesFunction ? given : valueOf(given, call);
  return { subject, matcher: 'pass', args: [matcher], name };
}

const unary = (matcher: string, read: typeof valueOf): Mapping => ({
  form: 'value',
  count: () => 1,
  ask: ([given], call) => ({ subject: read(given, call), matcher, args: [] }),
});

const binary = (matcher: string, form: string): Mapping => ({
  form,
  count: () => 2,
  ask: ([subject, other]) => ({ subject, matcher, args: [other] }),
});

const isAction = (value: unknown): boolean => typeof value === 'function' || value instanceof Fuzz;

/** Maps to `raise`. Refuses a class as the function to call: in `E(TypeError)` the function is missing. */
function raising(subject: unknown, args: unknown[], call: CheckCall): ChainCall {
  const isClass =
    typeof subject === 'function' &&
    (subject === Error || subject.prototype instanceof Error || /^class\b/.test(sourceOf(subject)));
  if (isClass || !isAction(subject)) {
    call.refuse(`needs a function to call after what it expects, but got ${show(subject)}`);
  }
  return { subject, matcher: 'raise', args };
}

/** The value is truthy, or passes the matcher. A function is called first. */
export const T = defineCheck('T', {
  form: 'value, matcher?',
  count: (args) => (isMatcher(args[1]) ? 2 : 1),
  ask: ([given, matcher], call) =>
    isMatcher(matcher)
      ? matching(given, matcher, call)
      : { subject: conditionOf(given, call), matcher: 'truthy', args: [] },
}) as Checks.Truthy;

/** The value is falsy. A function is called first. */
export const F = defineCheck('F', unary('falsy', conditionOf)) as Checks.Unary;

/** The value is null or undefined. A function is called first. */
export const N = defineCheck('N', unary('nil', valueOf)) as Checks.Unary;

/** The two are deeply and strictly equal. */
export const Eq = defineCheck('Eq', binary('equal', 'actual, expected')) as Checks.Binary;

/** The two are the same value, as by `Object.is`. */
export const Id = defineCheck('Id', binary('be', 'actual, expected')) as Checks.Binary;

/** The text matches a RegExp or holds a substring; or the object has the pattern's properties. */
export const Mt = defineCheck('Mt', binary('match', 'text, pattern')) as Checks.Matching;

/** The value is a kind of that class, as `3` is of `Number`. */
export const Ko = defineCheck('Ko', binary('kindOf', 'value, Class')) as Checks.KindOf;

/** The number is near the expected one: within `relative` of it, 1e-13 by default. */
export const Ft = defineCheck('Ft', {
  form: 'actual, expected, relative?',
  count: (args) => (typeof args[2] === 'number' ? 3 : 2),
  ask([subject, expected, relative], call) {
    if (typeof relative !== 'number') return { subject, matcher: 'close', args: [expected] };
    if (!(relative >= 0 && relative < Infinity)) {
      call.refuse(`needs a finite tolerance of 0 or more, but got ${show(relative)}`);
    }
    return { subject, matcher: 'close', args: [expected, { relative }] };
  },
}) as Checks.Near;

/** The function throws what is expected: classes, a message, properties. Returns the error. */
export const E = defineCheck('E', {
  form: '...expected, fn',
  count: (args) =>
    Math.max(1, args.length - Number(typeof args.at(-1) === 'string' && isAction(args.at(-2)))),
  ask: (operands, call) => raising(operands.at(-1), operands.slice(0, -1), call),
}) as Checks.Raising;

const { equal: equalTo } = untypedValues as { equal: AnyFunction };

/** The function throws that value. */
export const C = defineCheck('C', {
  form: 'value, fn',
  count: () => 2,
  ask: ([value, action], call) => raising(action, [equalTo(value)], call),
}) as Checks.Throwing;
