import { showAll } from '../chain/check.js';
import type { Kind, Matcher } from '../table/definition.js';
import { aCount, anything } from '../table/value-types.js';
import { builtIn } from '../table/table.js';
import type { Outcome } from '../types/outcome.js';
import type { Callable, Expected } from '../types/subject.js';
import { areUnclear, compareNearest } from './not-found.js';
import { nameOf, say } from './sentence.js';

type ParametersOf<T> = [Extract<T, Callable>] extends [never]
  ? unknown[]
  : Overloads<Extract<T, Callable>>;

/** The parameters of its last three overloads, if it has several. */
type Overloads<T> = T extends {
  (...args: infer First): unknown;
  (...args: infer Second): unknown;
  (...args: infer Third): unknown;
}
  ? First | Second | Third
  : unknown[];

/** A callback is often given more arguments than it declares. */
type Call<Args> = Args extends unknown[]
  ? [
      ...{ [Index in keyof Args]: Expected<Args[Index]> },
      ...(number extends Args['length'] ? [] : unknown[]),
    ]
  : never;

/** Offered for any function, since `mock.method` leaves the type of the method as it was. */
export interface MockMatchers<T, How> {
  /** Passes when the mock has been called. */
  called(): Outcome<How>;
  /** Passes when the mock has been called exactly `count` times. */
  calledTimes(count: number): Outcome<How>;
  /** Passes when the arguments of some call of the mock equal these. */
  calledWith(...args: Call<ParametersOf<T>>): Outcome<How>;
  /** Passes when the arguments of the last call of the mock equal these. */
  lastCalledWith(...args: Call<ParametersOf<T>>): Outcome<How>;
  /** Passes when the arguments of call number `nth`, counted from 1, equal these. */
  nthCalledWith(nth: number, ...args: Call<ParametersOf<T>>): Outcome<How>;
}

export type Spy = { name: string } & (
  | { isSinonProxy: true; args: unknown[][] }
  | { isSinonProxy?: undefined; mock: { calls: { arguments: unknown[] }[] } }
);

const aSpy: Kind<Spy> = {
  name: 'a mock.fn() of node:test, or a sinon spy,',
  is: (value) => {
    if (typeof value !== 'function') return false;
    const { mock, isSinonProxy } = value as {
      mock?: { callCount?: unknown };
      isSinonProxy?: unknown;
    };
    return typeof mock?.callCount === 'function' || isSinonProxy === true;
  },
};

const CALLS_SHOWN = 5;

const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);

/** Newer Nodes name a mock after their own parameter when it is given no function. */
const nameOfSpy = (spy: Spy): string =>
  spy.name === 'original' ? 'the mock' : nameOf(spy, 'the mock');

function describeCalls(calls: unknown[][]): string {
  if (calls.length === 0) return 'never called';
  const listed = calls.slice(0, CALLS_SHOWN).map((args) => `(${showAll(args)})`);
  if (calls.length > CALLS_SHOWN) listed.push(`and ${calls.length - CALLS_SHOWN} more`);
  return `called ${times(calls.length)}: ${listed.join(', ')}`;
}

/** The arguments of each call. Also sets the message, which lists the calls. */
export function callsOf(spy: Spy, matcher: Matcher, expectation: () => string): unknown[][] {
  const calls = spy.isSinonProxy ? spy.args : spy.mock.calls.map((call) => call.arguments);
  say(
    matcher,
    (to) =>
      `expected ${nameOfSpy(spy)} ${to} be called${expectation()}, but it was ${describeCalls(calls)}`,
  );
  return calls;
}

/** Where the list of calls would be hard to compare with `expected`, the message names one call. */
export function focusOnCall(
  spy: Spy,
  matcher: Matcher,
  calls: unknown[][],
  expected: unknown[],
  describe: () => string | undefined,
): void {
  const listing = matcher.positiveMsg as () => string;
  matcher.positiveMsg = () => {
    const ending = (calls.length > CALLS_SHOWN || areUnclear(calls, expected)) && describe();
    if (!ending) return listing();
    const isShown = !areUnclear(calls.slice(0, CALLS_SHOWN), expected);
    const args = isShown ? `(${showAll(expected)})` : 'the given arguments';
    return `expected ${nameOfSpy(spy)} to be called with ${args}${ending}`;
  };
}

export const spying = { subject: aSpy, takesFunction: true };

builtIn(
  'called',
  { ...spying, phrase: 'be called' },
  (spy, matcher) => callsOf(spy, matcher, () => '').length > 0,
);

builtIn(
  'calledTimes',
  { ...spying, phrase: 'be called this many times:', args: [aCount] },
  (spy, matcher, [count]: [number]) =>
    callsOf(spy, matcher, () => ` ${times(count)}`).length === count,
);

builtIn(
  'calledWith',
  { ...spying, phrase: 'be called with', rest: anything },
  (spy, matcher, expected: unknown[]) => {
    const calls = callsOf(spy, matcher, () => ` with (${showAll(expected)})`);
    focusOnCall(spy, matcher, calls, expected, () => {
      const index = compareNearest(matcher, calls, expected);
      if (index < 0) return undefined;
      if (calls.length === 1) return ', but its one call differs';
      return `, but each of its ${calls.length} calls differs\nThe nearest is call ${index + 1}`;
    });
    return calls.some((args) => matcher.equals(args, expected, { diff: calls.length === 1 }));
  },
);
