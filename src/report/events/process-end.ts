// Why a process of specs ended as it did, in words.
import type { Problem } from '../tree.js';
import type { EventData, ProcessEnd, RunnerError } from './event.js';
import { earlyEndError } from './problems.js';
import { capped } from './prose.js';

const UNSETTLED_AWAIT = 13;

/** Reads how a process ended from the error of the wrapper test that `node --test` makes for each file. */
export function processEndOf(error: RunnerError | undefined): ProcessEnd {
  if (!error) return { hasFailed: false };
  const { exitCode, signal, failureType, message = '' } = error;
  const isTimeout = failureType === 'testTimeoutFailure';
  const clause = message.replace(/^test\b/, 'The file').replace(/\.$/, '');
  const complaint = exitCode === undefined ? clause : undefined;
  return { hasFailed: true, exitCode, signal, complaint, isTimeout };
}

/** Whether the process ended by a signal, a timeout or an exit code that a failed test does not explain. */
export const isOdd = ({ signal, isTimeout, exitCode }: ProcessEnd): boolean =>
  Boolean(signal) || isTimeout === true || (exitCode ?? 1) !== 1;

export interface Circumstances {
  isUnfinished: boolean;
  hasResults: boolean;
  /** The specs that had begun and not ended. */
  unended: EventData[];
  /** What the process wrote to stderr, if it sent no event. */
  stderr: string[];
}

function sentenceFor(end: ProcessEnd, { isUnfinished, hasResults }: Circumstances): string {
  const { exitCode, signal, complaint, isTimeout, exitCodeSetter } = end;
  const exited = `The process exited with code ${exitCode ?? 0}`;
  const how = signal ? `The process was killed by ${signal}` : (complaint ?? exited);
  const isExit = !signal && !isTimeout;
  if (exitCode === UNSETTLED_AWAIT) return `${exited}: a top-level await never settled.`;
  if (end.hasNotBegun) return `${how} before it had loaded any spec file.`;
  if (isUnfinished)
    return `${how} before all its specs had run.${isExit ? ' Does something call process.exit()?' : ''}`;
  if (!exitCode || !isExit) return `${how}.`;
  if (exitCodeSetter !== undefined)
    return `${how}. process.exitCode was set during "${exitCodeSetter}", and left so. Reset it in a teardown.`;
  return `${how}.${hasResults ? ' Does something set process.exitCode?' : ''}`;
}

export function describeEnd(end: ProcessEnd, circumstances: Circumstances): Problem {
  const text = `${sentenceFor(end, circumstances)}\n${capped(circumstances.stderr)}`.trim();
  return earlyEndError(text, circumstances.unended, end.isTimeout ? 'Timeout' : 'Error');
}
