import { withOwnChecks } from '../chain/own-checks.js';
import { MatcherValue } from '../chain/value.js';
import { DefinitionError } from '../errors.js';
import type { Ledger } from '../ledger/ledger.js';
import { currentLedger, processLedger } from '../ledger/ledger.js';
import { callerPlace, restack } from '../place.js';
import { show } from '../show.js';
import type { Body, MatcherOptions } from './definition.js';
import { definitionOf } from './definition.js';
import { matcherMakers } from './kinds.js';
import { register } from './table.js';

function homeOfNewMatcher(): Ledger {
  const ledger = currentLedger();
  // One defined in a beforeAll is meant for the specs of that context.
  if (ledger.successor) return ledger.parent ?? ledger;
  // When files share a process, a helper module is loaded once, by the first, but serves them all.
  const isFile = ledger.guards.state === 'outside' && ledger.owner.titles.length === 0;
  return isFile && callerPlace().file !== ledger.owner.entry ? processLedger : ledger;
}

/** Adds a matcher to the chain, and returns the function that makes it as a value. */
export function defineMatcher(
  name: unknown,
  body: unknown,
  options: MatcherOptions = {},
): (...args: unknown[]) => MatcherValue {
  if (typeof name !== 'string' || name === '' || typeof body !== 'function') {
    const message = `defMatcher needs a name and a function, but got ${show(name)} and ${show(body)}`;
    throw restack(new DefinitionError(message));
  }
  const definition = definitionOf(
    name,
    { ...options, takesPromise: true },
    withOwnChecks(body as Body<unknown, readonly unknown[]>, options),
  );
  register(definition, homeOfNewMatcher());
  const make = (...args: unknown[]): MatcherValue => MatcherValue.of(definition, args);
  matcherMakers.add(make);
  return make;
}
