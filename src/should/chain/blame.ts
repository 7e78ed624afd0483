import { UsageError } from '../../base/index.js';
import { extendStack, isError, restack, userFrames } from '../../failure/index.js';
import { partsOf } from '../record/failures.js';
import type { CheckRecord } from '../record/check-record.js';
import type { Check } from './check.js';
import { framesOf } from './modes.js';

const blamed = new WeakSet<object>();

export const wasBlamed = (thrown: unknown): boolean => blamed.has(thrown as object);

/** Points a misuse at the user's line, and has the guards watch that the error is not swallowed. */
export function blame(thrown: unknown, record: CheckRecord, check?: Check): unknown {
  if (check && isError(thrown) && partsOf(thrown) === undefined)
    extendStack(thrown, framesOf(check));
  if (!(thrown instanceof Error) || blamed.has(thrown)) return thrown;
  if (thrown instanceof UsageError) restack(thrown, framesOf(check));
  else if (partsOf(thrown) === undefined) return thrown;
  blamed.add(thrown);
  record.guards.threw(thrown, userFrames(thrown));
  return thrown;
}
