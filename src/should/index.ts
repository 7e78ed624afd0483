// The public names of the chain, with their types.
import { untypedShould, untypedValues } from './should.js';
import { defineMatcher } from './table/def-matcher.js';

export { CustomShould } from './chain/custom-should.js';
export { DefinitionError, UsageError } from './errors.js';
export { fuzz, oneOf, range } from './fuzz.js';
export type { Matcher, MatcherOptions } from './table/definition.js';

export const should = untypedShould;
export const a = untypedValues;
export const an = untypedValues;
export const defMatcher = defineMatcher;
