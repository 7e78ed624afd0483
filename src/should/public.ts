// The public names of the chain, with their types.
import { UsageError } from '../base/index.js';
import { callerFrames } from '../failure/index.js';
import { startChain, valueChain } from './chain/chain.js';
import { blame, type Mode, query, soft, throwing } from './chain/modes.js';
import { currentRecord } from './record/check-record.js';
import { makeFailure } from './record/failures.js';
import { defineJestMatchers, defineMatcher } from './table/def-matcher.js';
import type { Chain } from './types/chain.js';
import type { DefMatcher } from './types/custom.js';
import type { Should } from './types/should.js';

export { CustomShould } from './chain/custom-should.js';
export { DefinitionError, UsageError } from '../base/index.js';
export { fuzz, oneOf, range } from './fuzz.js';
export type { Matcher, MatcherOptions } from './table/definition.js';
export type { Chain } from './types/chain.js';
export type { Matchers, MatchersOf } from './types/custom.js';
export type { MatcherValue } from './types/outcome.js';
export type { Expected } from './types/subject.js';

function refuseSubjects(count: number): never {
  const advice =
    count === 0
      ? 'write should(value)'
      : 'write should(actual).equal(expected), and .blaming(text) for a message';
  const error = new UsageError(`should takes one subject, but got ${count}: ${advice}`);
  throw blame(error, currentRecord());
}

function starter(mode: Mode): (...subjects: unknown[]) => unknown {
  return function start(...subjects) {
    if (subjects.length !== 1) refuseSubjects(subjects.length);
    return startChain(subjects[0], mode, start);
  };
}

function fail(text: unknown = 'failed'): never {
  const record = currentRecord();
  record.requirements++;
  const parts = { message: String(text), actual: undefined, expected: undefined, operator: 'fail' };
  throw blame(makeFailure(parts, callerFrames()), record);
}

/** Starts a check, which a call to a matcher ends: `should(total).equal(42)`. */
export const should: Should = Object.assign(starter(throwing), {
  soft: starter(soft),
  query: starter(query),
  fail,
}) as Should;

/** Makes a matcher as a value, to stand in expected data: `a.kindOf(String)`. */
export const a = valueChain as Chain<unknown, 'a'>;

/** Makes a matcher as a value, to stand in expected data: `an.instanceOf(Date)`. */
export const an = a;

/** Adds a matcher to the chain, and returns the function that makes it as a value. */
export const defMatcher = defineMatcher as unknown as DefMatcher;

/** Adds matchers that were written for `expect.extend`: `toBeVisible` is also `be.visible()`. */
export const defMatchers: (matchers: object) => void = defineJestMatchers;
