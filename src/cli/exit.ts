// How the command ends without a verdict: on wrong usage, with a message, or on a signal.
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

/** Prints a line on standard error, apart from the report. */
export function tellUser(text: string): void {
  process.stderr.write(`specdox: ${text}\n`);
}

/** For each signal, the exit code that a shell reports for a process which the signal ended. */
const STOP_SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** The exit code for SIGPIPE: the reader of standard output has gone. */
export const BROKEN_PIPE = 141;

export function onStopSignal(stop: (exitCode: number) => void): void {
  process.setMaxListeners(0);
  for (const [signal, exitCode] of Object.entries(STOP_SIGNALS)) {
    process.on(signal, () => {
      stop(exitCode);
    });
  }
}
