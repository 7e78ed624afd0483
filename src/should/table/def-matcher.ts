import { withOwnChecks } from '../chain/own-checks.js';
import { type MatcherPattern, matcherValue } from '../chain/matcher-value.js';
import { DefinitionError } from '../../base/index.js';
import { callerPlace, restack } from '../../failure/index.js';
import { show } from '../../values/index.js';
import type { CheckRecord } from '../record/check-record.js';
import { enclosingRecord, processRecord } from '../record/check-record.js';
import type { Definition, MatcherOptions } from './definition.js';
import { definitionOf } from './definition.js';
import { sharesModules } from '../../protocol/index.js';
import { matcherMakers } from './value-types.js';
import { register } from './table.js';

function homeOfNewMatcher(): CheckRecord {
  const record = enclosingRecord();
  // One defined in a beforeAll is meant for the specs of that context.
  if (record.isOfHook) return record.parent ?? record;
  // When files share a process, a helper module is loaded once, by the first, but serves them all.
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
  const withChecks = withOwnChecks(body as Definition['body'], options);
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
