import { nearest } from '../base/index.js';

/** The command cannot do what was asked. Only the message is shown, and the exit code is 2. */
export class Misuse extends Error {}

/** A sentence to append to a message, or nothing if no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>, prefix = ''): string {
  const meant = nearest(word, candidates);
  return meant === undefined ? '' : ` Did you mean ${prefix}${meant}?`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For what the user should know apart from the report. */
export function tellUser(text: string): void {
  process.stderr.write(`specdox: ${text}\n`);
}
