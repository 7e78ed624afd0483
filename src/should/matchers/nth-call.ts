// Matchers about one particular call of a mock.
import { showAll } from '../chain/check.js';
import type { Kind, Matcher } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { aCount, anything } from '../table/value-types.js';
import { callsOf, focusOnCall, type Spy, spying } from './mocks.js';

function hasCall(
  spy: Spy,
  matcher: Matcher,
  index: number,
  which: string,
  expected: unknown[],
): boolean {
  const call = callsOf(spy, matcher, () => ` with (${showAll(expected)}) in ${which}`).at(index);
  if (call === undefined) return false;
  focusOnCall(spy, matcher, [call], expected, () => ` in ${which}, but that call differs`);
  return matcher.equals(call, expected);
}

builtIn(
  'lastCalledWith',
  { ...spying, yields: true, phrase: 'be last called with', rest: anything },
  (spy, matcher, expected: unknown[]) => hasCall(spy, matcher, -1, 'its last call', expected),
);

const aCallNumber: Kind = {
  name: 'the number of a call, from 1,',
  is: (value) => aCount.is(value) && value !== 0,
};

builtIn(
  'nthCalledWith',
  { ...spying, yields: true, phrase: 'have this call:', args: [aCallNumber], rest: anything },
  (spy, matcher, [nth, ...expected]: [number, ...unknown[]]) =>
    hasCall(spy, matcher, nth - 1, `call ${nth}`, expected),
);
