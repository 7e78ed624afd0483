import { isThenable } from '../../base/index.js';
import { Pattern, show } from '../../values/index.js';
import { showAll } from '../chain/check.js';
import type { Matcher, ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { aCount, anything } from '../table/value-types.js';
import type { Outcome } from '../types/outcome.js';
import type { Callable, Comparable, Expected, Overloads, Returned } from '../types/subject.js';
import { areUnclear, compareNearest, say } from './messages.js';
import { aSpy, callsOf, nameOfSpy, type AnySpy, type SpyCall } from './spies.js';

type ParametersOf<T> = [Extract<T, Callable>] extends [never]
  ? unknown[]
  : Overloads<Extract<T, Callable>>;

/** A callback is often given more arguments than it declares. */
type ExpectedCall<Args> = Args extends unknown[]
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
  calledWith(...args: ExpectedCall<ParametersOf<T>>): Outcome<How>;
  /** Passes when the arguments of the last call of the mock equal these. */
  lastCalledWith(...args: ExpectedCall<ParametersOf<T>>): Outcome<How>;
  /** Passes when the arguments of call number `nth`, counted from 1, equal these. */
  nthCalledWith(nth: number, ...args: ExpectedCall<ParametersOf<T>>): Outcome<How>;
  /** Passes when some call of the mock returned, or returned a value that equals `value`. */
  returned(value?: Expected<Comparable<Returned<T>>>): Outcome<How>;
}

const CALLS_SHOWN = 5;

const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);

function listOf<Item>(calls: Item[], describe: (call: Item) => string): string {
  const shown = calls.slice(0, CALLS_SHOWN).map(describe).join(', ');
  return calls.length > CALLS_SHOWN ? `${shown}, and ${calls.length - CALLS_SHOWN} more` : shown;
}

function describeCalls(calls: unknown[][]): string {
  if (calls.length === 0) return 'never called';
  return `called ${times(calls.length)}: ${listOf(calls, (args) => `(${showAll(args)})`)}`;
}

const describeOutcome = ({ outcome, value }: SpyCall): string =>
  outcome ? `${outcome} ${show(value)}` : 'is still running';

/** The arguments of each call. Also sets the message, which lists the calls. */
function argumentsOf(spy: AnySpy, matcher: Matcher, expectation: () => string): unknown[][] {
  const calls = callsOf(spy).map(({ args }) => args);
  say(
    matcher,
    (to) =>
      `expected ${nameOfSpy(spy)} ${to} be called${expectation()}, but it was ${describeCalls(calls)}`,
  );
  return calls;
}

/** Where the list of calls would be hard to compare with `expected`, the message names one call. */
function focusOnCall(
  spy: AnySpy,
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

const spying = { subject: aSpy, takesFunction: true };

builtIn(
  'called',
  { ...spying, phrase: 'be called' },
  (spy, matcher) => argumentsOf(spy, matcher, () => '').length > 0,
);

builtIn(
  'calledTimes',
  { ...spying, phrase: 'be called this many times:', args: [aCount] },
  (spy, matcher, [count]: [number]) =>
    argumentsOf(spy, matcher, () => ` ${times(count)}`).length === count,
);

builtIn(
  'calledWith',
  { ...spying, phrase: 'be called with', rest: anything },
  (spy, matcher, expected: unknown[]) => {
    const calls = argumentsOf(spy, matcher, () => ` with (${showAll(expected)})`);
    focusOnCall(spy, matcher, calls, expected, () => {
      const index = compareNearest(matcher, calls, expected);
      if (index < 0) return undefined;
      if (calls.length === 1) return ', but its one call differs';
      return `, but each of its ${calls.length} calls differs\nThe nearest is call ${index + 1}`;
    });
    return calls.some((args) => matcher.equals(args, expected, { diff: calls.length === 1 }));
  },
);

function hasCall(
  spy: AnySpy,
  matcher: Matcher,
  index: number,
  which: string,
  expected: unknown[],
): boolean {
  const call = argumentsOf(spy, matcher, () => ` with (${showAll(expected)}) in ${which}`).at(
    index,
  );
  if (call === undefined) return false;
  focusOnCall(spy, matcher, [call], expected, () => ` in ${which}, but that call differs`);
  return matcher.equals(call, expected);
}

builtIn(
  'lastCalledWith',
  { ...spying, yields: true, phrase: 'be last called with', rest: anything },
  (spy, matcher, expected: unknown[]) => hasCall(spy, matcher, -1, 'its last call', expected),
);

const aCallNumber: ValueType = {
  name: 'the number of a call, from 1,',
  is: (value) => aCount.is(value) && value !== 0,
};

builtIn(
  'nthCalledWith',
  { ...spying, yields: true, phrase: 'have this call:', args: [aCallNumber], rest: anything },
  (spy, matcher, [nth, ...expected]: [number, ...unknown[]]) =>
    hasCall(spy, matcher, nth - 1, `call ${nth}`, expected),
);

builtIn(
  'returned',
  { ...spying, yields: true, phrase: 'have returned', optional: [anything] },
  (spy, matcher, args: [value?: unknown]) => {
    const calls = callsOf(spy);
    const values = calls.filter(({ outcome }) => outcome === 'returned').map(({ value }) => value);
    say(matcher, (to) => {
      const wanted = args.length > 0 ? ` ${show(args[0])}` : '';
      const found = listOf(calls, describeOutcome) || 'was never called';
      return `expected ${nameOfSpy(spy)} ${to} have returned${wanted}, but it ${found}`;
    });
    if (args.length === 0) return values.length > 0;
    if (values.some((value) => matcher.equals(value, args[0], { diff: values.length === 1 })))
      return true;
    if (
      values.length > 0 &&
      values.every(isThenable) &&
      !isThenable(args[0]) &&
      !(args[0] instanceof Pattern)
    )
      matcher.refuse(
        `${nameOfSpy(spy)} returned only promises, which never equal ${show(args[0])}: await its result, and check that`,
      );
    return false;
  },
);
