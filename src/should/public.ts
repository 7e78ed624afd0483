// The public names of the chain, with their types.
import { untypedShould, untypedValues } from './should.js';
import { defineJestMatchers, defineMatcher } from './table/def-matcher.js';
import type { Chain, DefMatcher, Should } from './types/index.js';

export { CustomShould } from './chain/custom-should.js';
export { DefinitionError, UsageError } from '../base/index.js';
export { fuzz, oneOf, range } from './fuzz.js';
export type { Matcher, MatcherOptions } from './table/definition.js';
export type { Chain, Expected, Matchers, MatchersOf, MatcherValue } from './types/index.js';

/** Starts a check, which a call to a matcher ends: `should(total).equal(42)`. */
export const should: Should = untypedShould as Should;

/** Makes a matcher as a value, to stand in expected data: `a.kindOf(String)`. */
export const a = untypedValues as Chain<unknown, 'a'>;

/** Makes a matcher as a value, to stand in expected data: `an.instanceOf(Date)`. */
export const an = a;

/** Adds a matcher to the chain, and returns the function that makes it as a value. */
export const defMatcher = defineMatcher as unknown as DefMatcher;

/** Adds matchers that were written for `expect.extend`: `toBeVisible` is also `be.visible()`. */
export const defMatchers: (matchers: object) => void = defineJestMatchers;
