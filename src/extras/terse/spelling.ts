// The core's error messages give advice in terms of `should(…)`. This file rewrites that advice in
// terms of the terse checks.
import { UsageError } from '../../base/index.js';
import { restack, userFrames } from '../../failure/index.js';
import { partsOf } from '../../should/index.js';

function rewrite(error: Error, message: string): void {
  if (message === error.message) return;
  const frames = userFrames(error);
  error.message = message;
  restack(error, frames);
}

/** Rewrites the advice in an error that `matcher` threw for the check `word`, such as `Eq.not`. */
export function respell(thrown: unknown, word: string, matcher: string): void {
  if (!(thrown instanceof Error)) return;
  if (partsOf(thrown)) {
    rewrite(thrown, thrown.message.replace(/(?<=an equal copy: )\.equal\(…\)/, 'Eq'));
  } else if (thrown instanceof UsageError && thrown.message.startsWith(matcher)) {
    const rejects = `write await T${word.replace(/^\w+/, '')}(fn, a.reject(…))`;
    const message = thrown.message
      .replace(/^(truthy|falsy|nil|equal|match|kindOf|close|be|raise)\b(\(\))?/, word)
      .replace(/write (should|\.equal)\(await …\).*$/, `write ${word}(await …)`)
      .replace(/(?<=not its result: write )should/, word)
      .replace(/write await should\(…\)(\.not)?\.reject\(…\)$/, rejects)
      .replace(/write \.raise\((\w+)\)$/, `write ${word}($1, fn)`);
    rewrite(thrown, message);
  }
}

/** Rewrites the advice in an error that the guards found when a test ended. */
export function respellGuard(thrown: unknown): void {
  if (!(thrown instanceof UsageError) && partsOf(thrown) === undefined) return;
  const error = thrown as Error;
  const message = error.message
    .replace('should(() => …).raise(AssertionError)', 'E(AssertionError, () => …)')
    .replace(/(?<=\bT(?:\.not|\.query)?\(…\))(\.[\w]+(\(…\))?)+/g, '');
  rewrite(error, message);
}
