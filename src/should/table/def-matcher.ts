import { DefinitionError } from '../../base/index.js';
import { callerPlace, restack } from '../../failure/index.js';
import { sharesModules } from '../../protocol/index.js';
import { isObject, show } from '../../values/index.js';
import { type MatcherPattern, matcherValue } from '../chain/matcher-value.js';
import { withOwnChecks } from '../chain/own-checks.js';
import { type CheckRecord, enclosingRecord, processRecord } from '../record/check-record.js';
import { definitionOf, type MatcherBody, type MatcherOptions } from './definition.js';
import { bodyOf, type JestMatcher } from './jest-matchers.js';
import { findMatcher, isReserved, NONE, register } from './table.js';
import { matcherMakers } from './value-types.js';

function homeOfNewMatcher(): CheckRecord {
  const record = enclosingRecord();
  // A matcher defined in a beforeAll is meant for the specs of that context.
  if (record.isOfHook) return record.parent ?? record;
  // When files share a process, a helper module loads only once, so its matchers must be visible to every file.
  const isFile = record.guards.state === 'outside' && record.owner.titles.length === 0;
  const isInHelper = isFile && sharesModules() && callerPlace().file !== record.owner.entry;
  return isInHelper ? processRecord : record;
}

/** Adds a matcher to the chain, and returns the function that makes it as a value. */
export function defineMatcher(
  name: unknown,
  body: unknown,
  options: MatcherOptions = {},
): (...args: unknown[]) => MatcherPattern {
  if (typeof name !== 'string' || name === '' || typeof body !== 'function') {
    const message = `defMatcher needs a name and a function, but got ${show(name)} and ${show(body)}`;
    throw restack(new DefinitionError(message));
  }
  const takesAnyCall = options.refinements === undefined;
  const withChecks = withOwnChecks(body as MatcherBody, options);
  const definition = {
    ...definitionOf(name, { ...options, takesPromise: true }, withChecks),
    takesAnyCall,
  };
  register(definition, homeOfNewMatcher());
  const make = (...args: unknown[]): MatcherPattern =>
    matcherValue({ definition, args, msgs: [], negated: false });
  matcherMakers.add(make);
  return make;
}

/** What a module namespace holds besides its matchers. */
const OF_MODULES = ['default', '__esModule', 'module.exports'];

/** `visible` for `toBeVisible`, and `containElement` for `toContainElement`. */
function shortNameOf(name: string): string | undefined {
  const [, initial, rest = ''] = /^to(?:Be|Have)?([A-Z])(.*)$/.exec(name) ?? [];
  return initial && initial.toLowerCase() + rest;
}

/** As with `expect.extend`, a later matcher replaces an earlier one of its name. */
export function defineJestMatchers(matchers: unknown): void {
  const entries = Object.entries(isObject(matchers) ? matchers : {}).filter(
    ([name]) => !OF_MODULES.includes(name),
  );
  if (
    entries.length === 0 ||
    entries.some(
      ([, matcher]) => typeof matcher !== 'function' || matcherMakers.has(matcher as object),
    )
  ) {
    const message = `defMatchers needs an object of functions, as expect.extend does, but got ${show(matchers)}`;
    throw restack(new DefinitionError(message));
  }
  const home = homeOfNewMatcher();
  for (const [jestName, matcher] of entries) {
    const body = withOwnChecks(bodyOf(matcher as JestMatcher), {});
    const options = { takesPromise: true, refinements: NONE, yields: true };
    const add = (name: string): void => {
      if (!isReserved(name)) register({ ...definitionOf(name, options, body), jestName }, home);
    };
    add(jestName);
    const short = shortNameOf(jestName);
    const earlier = short && findMatcher(short, home);
    if (short && (!earlier || earlier.jestName === jestName)) add(short);
  }
}
