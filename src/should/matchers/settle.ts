import { isThenable, UsageError } from '../../base/index.js';
import { isError } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { forgive } from '../record/failures.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { anAction, type AnyFunction, notPromise } from '../table/value-types.js';
import type { Later } from '../types/outcome.js';
import type { Comparable, Expected, Settled } from '../types/subject.js';
import { say } from './messages.js';
import {
  anExpectation,
  attempt,
  describeExpected,
  type ExpectedError,
  isExpected,
  refuseBrokenSpec,
  type Thrown,
} from './raise.js';

export interface PromiseMatchers<T, How> {
  /** Passes when the promise resolves, to a value equal to `expected` if one is given. Gives the value. */
  resolve(expected?: Expected<Comparable<Settled<T>>>): Later<How, Settled<T>>;
  /** Passes when the promise rejects, with a reason that `raise` would accept. Gives the reason. */
  reject<Expected extends ExpectedError[]>(
    ...expected: Expected
  ): Later<How, Thrown<Expected[number]>>;
}

type Settlement = { value: unknown } | { reason: unknown };

function promiseOf(name: string, given: unknown, matcher: Matcher): PromiseLike<unknown> {
  if (isThenable(given)) return given;
  const ending = attempt(given as AnyFunction);
  if ('thrown' in ending) {
    const message = `${name} needs a promise, but the function threw ${show(ending.thrown)} before it gave one: write .raise(…)`;
    throw new UsageError(message, { cause: ending.thrown });
  }
  if (isThenable(ending.returned)) return ending.returned;
  return matcher.refuse(
    `${name} needs a promise, but the function returned ${show(ending.returned)}: return the promise from it`,
  );
}

/** Waits for the subject to settle. Also sets the message, in which `wanted` follows the matcher's name. */
function settle(
  name: string,
  given: unknown,
  matcher: Matcher,
  wanted: () => string,
): Promise<Settlement> {
  const tell = (did: string, outcome: unknown): void => {
    say(
      matcher,
      (to) => `expected the promise ${to} ${name}${wanted()}, but it ${did} ${show(outcome)}`,
    );
  };
  return Promise.resolve(promiseOf(name, given, matcher)).then(
    (value) => {
      tell('resolved to', value);
      return { value };
    },
    (reason: unknown) => {
      forgive(reason);
      tell('rejected with', reason);
      return { reason };
    },
  );
}

const subject: ValueType = {
  name: 'a promise, or a function that gives one,',
  is: (value) => isThenable(value) || anAction.is(value),
};
const settling = { subject, takesPromise: true, takesFunction: true };

builtIn(
  'reject',
  { ...settling, phrase: 'reject', rest: anExpectation },
  (given, matcher, expected: unknown[]) => {
    const wanted = (): string =>
      expected.length > 0
        ? ` with${describeExpected(expected)}`.replace(/^ with something with/, ' with')
        : '';
    return settle('reject', given, matcher, wanted).then(
      (ending) => 'reason' in ending && isExpected('reject', ending.reason, expected, matcher),
    );
  },
);

builtIn(
  'resolve',
  { ...settling, phrase: 'resolve', optional: [notPromise] },
  (given, matcher, args: [unknown?]) => {
    const wanted = (): string => (args.length > 0 ? ` to ${show(args[0])}` : '');
    return settle('resolve', given, matcher, wanted).then((ending) => {
      if ('value' in ending) {
        if (!matcher.negated) matcher.result = ending.value;
        return args.length === 0 || matcher.equals(ending.value, args[0]);
      }
      if (matcher.negated) {
        // `not.resolve(2)` expects another value. Passing would hide an error that nobody expected.
        if (args.length > 0) throw ending.reason;
        refuseBrokenSpec('resolve', ending.reason, 'reject');
      }
      if (isError(ending.reason)) matcher.cause = ending.reason;
      return false;
    });
  },
);
