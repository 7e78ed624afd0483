import { DefinitionError } from '../should/errors.js';
import { currentLedger } from '../should/ledger/ledger.js';
import { callerFrames, restack } from '../should/place.js';

/** Throws a DefinitionError at the user's line. A running spec fails even if it is swallowed. */
export function refuse(message: string): never {
  const frames = callerFrames();
  const error = restack(new DefinitionError(message), frames);
  currentLedger().guards.threw(error, frames);
  throw error;
}
