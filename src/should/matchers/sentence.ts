import type { Matcher } from '../table/definition.js';

/** Sets the message of a failure. `sentence` is given `to` or `not to`, and only runs if it is needed. */
export function say(matcher: Matcher, sentence: (to: string) => string): void {
  if (matcher.negated) matcher.negativeMsg = () => sentence('not to');
  else matcher.positiveMsg = () => sentence('to');
}

export const nameOf = ({ name }: { name: unknown }, otherwise: string): string =>
  typeof name === 'string' && name !== '' ? name : otherwise;
