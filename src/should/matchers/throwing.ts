import { UsageError } from '../errors.js';
import { forgive, partsOf } from '../ledger/failures.js';
import { currentLedger } from '../ledger/ledger.js';
import { Pattern } from '../pattern.js';
import { abandon, isThenable } from '../promises.js';
import { show } from '../show.js';
import type { Kind, Matcher } from '../table/definition.js';
import type { AnyClass, AnyFunction } from '../table/kinds.js';
import { aClass, aFunction, anything, isObject, isPlainObject } from '../table/kinds.js';
import { builtIn } from '../table/table.js';
import { nameOf } from './classes.js';
import { isTextPattern, matchesText } from './content.js';

const { isGeneratorFunction } = process.getBuiltinModule('node:util').types;

/** Calling a generator function runs none of its code, so nothing could be seen. */
export const anAction: Kind<AnyFunction> = {
  name: 'a function, and not a generator,',
  is: (value) => aFunction.is(value) && !isGeneratorFunction(value),
};

const anExpectation: Kind = {
  name: 'an error class, a message, properties, a matcher or the thrown value',
  is: (value) =>
    typeof value === 'function' ? aClass.is(value) : value !== undefined && anything.is(value),
};

const isClass = (value: unknown): value is AnyClass => typeof value === 'function';

function meets(thrown: unknown, expected: unknown, matcher: Matcher): boolean {
  if (isTextPattern(expected)) {
    const text = isObject(thrown) ? (thrown as { message?: unknown }).message : thrown;
    return typeof text === 'string' && matchesText(text, expected);
  }
  return isPlainObject(expected)
    ? matcher.matches(thrown, expected)
    : matcher.equals(thrown, expected);
}

function describeExpected(expected: unknown[]): string {
  const classes = expected.filter(isClass).map(nameOf).join(' or ');
  const conditions = expected
    .filter((item) => !isClass(item))
    .map((item) => {
      if (isTextPattern(item)) return `with a message matching ${show(item)}`;
      return isPlainObject(item) || item instanceof Pattern
        ? `matching ${show(item)}`
        : `equal to ${show(item)}`;
    });
  return [classes || (conditions.length > 0 ? 'something' : ''), conditions.join(' and ')]
    .map((words) => words && ` ${words}`)
    .join('');
}

/** An error that shows the spec to be broken must be asked for by name. */
function refuseBrokenSpec(name: string, thrown: unknown): void {
  const isBroken =
    thrown instanceof ReferenceError ||
    thrown instanceof UsageError ||
    partsOf(thrown) !== undefined;
  if (!isBroken) return;
  const { name: type, message } = thrown as Error;
  throw new UsageError(
    `${name}() met ${type}: ${message}\nThat looks like a broken spec. If it is meant, write .${name === 'resolve' ? 'reject' : name}(${type})`,
    { cause: thrown },
  );
}

/** Whether `thrown` is what `raise` or `reject` was told to expect. */
function isExpected(
  name: string,
  subject: string,
  thrown: unknown,
  expected: unknown[],
  matcher: Matcher,
): boolean {
  forgive(thrown);
  if (expected.length === 0) refuseBrokenSpec(name, thrown);
  const classes = expected.filter(isClass);
  const holds =
    (classes.length === 0 || classes.some((type) => thrown instanceof type)) &&
    expected.every((item) => isClass(item) || meets(thrown, item, matcher));
  // Passing here would hide an error that nobody expected.
  if (!holds && matcher.negated) throw thrown;

  const did = name === 'reject' ? 'rejected with' : 'raised';
  const sentence = (not: string) => (): string =>
    `expected ${subject} ${not}to ${verbOf(name, expected)}, but it ${did} ${show(thrown)}`;
  matcher.positiveMsg = sentence('');
  matcher.negativeMsg = sentence('not ');
  if (thrown instanceof Error) matcher.cause = thrown;
  matcher.result = thrown;
  return holds;
}

const verbOf = (name: string, expected: unknown[]): string =>
  `${name === 'reject' ? `reject${expected.length > 0 ? ' with' : ''}` : 'raise'}${describeExpected(expected)}`;

for (const name of ['raise', 'throw']) {
  builtIn(
    name,
    { subject: anAction, rest: anExpectation, takesFunction: true },
    (action, matcher, expected: unknown[]) => {
      const subject = action.name || 'the function';
      const { guards } = currentLedger();
      const { depth } = guards;
      let returned: unknown;
      try {
        returned = action();
      } catch (thrown) {
        guards.dropChainsSince(depth);
        return isExpected(name, subject, thrown, expected, matcher);
      }
      if (isThenable(returned)) {
        abandon(returned);
        const not = matcher.negated ? '.not' : '';
        throw new UsageError(
          `${name} cannot see what an async function throws: write await should(…)${not}.reject(…)`,
        );
      }
      matcher.positiveMsg = () =>
        `expected ${subject} to ${verbOf(name, expected)}, but it returned ${show(returned)}`;
      return false;
    },
  );
}

const eventual: Kind = {
  name: 'a promise, or a function that gives one,',
  is: (value) => isThenable(value) || anAction.is(value),
};

function promiseOf(name: string, given: unknown, matcher: Matcher): Promise<unknown> {
  if (isThenable(given)) return Promise.resolve(given);
  let returned: unknown;
  try {
    returned = (given as AnyFunction)();
  } catch (thrown) {
    forgive(thrown);
    const message = `${name} needs a promise, but the function threw ${show(thrown)} before it gave one: write .raise(…)`;
    throw new UsageError(message, { cause: thrown });
  }
  if (isThenable(returned)) return Promise.resolve(returned);
  return matcher.refuse(
    `${name} needs a promise, but the function returned ${show(returned)}: return the promise from it`,
  );
}

const settling = { subject: eventual, takesPromise: true, takesFunction: true };

builtIn(
  'reject',
  { ...settling, phrase: 'reject', rest: anExpectation },
  (given, matcher, expected: unknown[]) =>
    promiseOf('reject', given, matcher).then(
      (value) => {
        matcher.positiveMsg = () =>
          `expected the promise to ${verbOf('reject', expected)}, but it resolved to ${show(value)}`;
        return false;
      },
      (reason: unknown) => isExpected('reject', 'the promise', reason, expected, matcher),
    ),
);

builtIn(
  'resolve',
  { ...settling, phrase: 'resolve', optional: [anything] },
  (given, matcher, args: [unknown?]) => {
    const sentence = (not: string, did: string, outcome: unknown) => (): string =>
      `expected the promise ${not}to resolve${args.length > 0 ? ` to ${show(args[0])}` : ''}, but it ${did} ${show(outcome)}`;
    return promiseOf('resolve', given, matcher).then(
      (value) => {
        matcher.positiveMsg = sentence('', 'resolved to', value);
        matcher.negativeMsg = sentence('not ', 'resolved to', value);
        matcher.result = value;
        return args.length === 0 || matcher.equals(value, args[0]);
      },
      (reason: unknown) => {
        forgive(reason);
        if (matcher.negated) refuseBrokenSpec('resolve', reason);
        matcher.positiveMsg = sentence('', 'rejected with', reason);
        if (reason instanceof Error) matcher.cause = reason;
        return false;
      },
    );
  },
);
