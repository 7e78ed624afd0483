import { UsageError } from '../errors.js';
import { partsOf } from '../ledger/failures.js';
import type { Ledger } from '../ledger/ledger.js';
import { restack, userFrames } from '../place.js';
import type { Check } from './check.js';
import { framesOf } from './modes.js';

const blamed = new WeakSet<object>();

export const wasBlamed = (thrown: unknown): boolean => blamed.has(thrown as object);

/** Points a misuse at the user's line, and has the guards watch that the error is not swallowed. */
export function blame(thrown: unknown, ledger: Ledger, check?: Check): unknown {
  if (!(thrown instanceof Error) || blamed.has(thrown)) return thrown;
  if (thrown instanceof UsageError) restack(thrown, framesOf(check));
  else if (partsOf(thrown) === undefined) return thrown;
  blamed.add(thrown);
  ledger.guards.threw(thrown, userFrames(thrown));
  return thrown;
}
