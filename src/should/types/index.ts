export type { BooleanChain, Chain } from './chain.js';
export type { DefMatcher, Matchers, MatchersOf } from './custom.js';
export type { MatcherFor, MatcherValue } from './outcome.js';
export type { Should } from './should.js';
export type { Expected } from './subject.js';
