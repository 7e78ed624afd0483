import { DefinitionError } from '../base/index.js';
import { callerFrames, restack } from '../failure/index.js';
import { currentRecord } from '../should/index.js';

/** Throws a DefinitionError at the user's line. A running spec fails even if it is swallowed. */
export function refuse(message: string): never {
  const frames = callerFrames();
  const error = restack(new DefinitionError(message), frames);
  currentRecord().guards.threw(error, frames);
  throw error;
}
