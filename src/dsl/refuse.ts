// Throws the errors for invalid contexts, specs and hooks.
import { DefinitionError, types } from '../base/index.js';
import { callerFrames, restack } from '../failure/index.js';
import { currentRecord } from '../should/index.js';
import { show } from '../values/index.js';

/** Throws a DefinitionError at the user's line. A running spec fails even if it is swallowed. */
export function refuse(message: string): never {
  const frames = callerFrames();
  const error = restack(new DefinitionError(message), frames);
  currentRecord().guards.threw(error, frames);
  throw error;
}

export function checkBody(
  owner: string,
  body: unknown,
): asserts body is (...args: unknown[]) => unknown {
  if (typeof body !== 'function') {
    refuse(`the body of ${owner} must be a function, but got ${show(body)}: write () => { … }`);
  }
  if (types.isGeneratorFunction(body)) {
    refuse(`the body of ${owner} is a generator, whose code would never run: remove the *`);
  }
}
