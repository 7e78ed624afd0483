import type { Message, StrayError } from '../../protocol/index.js';
import { shownPath } from '../paths.js';
import type { FileResult, Place } from '../tree.js';

/** What node:test wraps a thrown value in. For a file, it also tells how the process ended. */
export interface RunnerError {
  message?: string;
  failureType?: string;
  cause?: unknown;
  exitCode?: number | null;
  signal?: string | null;
}

/** How a process of specs ended. */
export interface ProcessEnd {
  /** Whether the process or any of its tests failed. */
  hasFailed: boolean;
  exitCode?: number | null | undefined;
  signal?: string | null | undefined;
  /** Under `node --test`, the runner's message when it abandoned the file, as on a timeout. */
  complaint?: string | undefined;
  isTimeout?: boolean;
  // Only the specdox command sets the fields below.
  hasNotBegun?: boolean;
  isUnfinished?: boolean;
  /** Set when the whole run was stopped. */
  isCutShort?: boolean;
  /** Why the command killed the process, or could not start it. */
  reason?: KillReason | undefined;
  exitCodeSetter?: string | undefined;
}

export interface KillReason {
  message: string;
  isTimeout?: true;
  /** The place of the test that is to blame, with an absolute path. */
  place?: Place | undefined;
}

/** The fields that each file of a task gets in the result tree. */
export type FileFields = Pick<FileResult, 'project' | 'rerunFlags'>;

/**
 * `node --test` emits events for a wrapper test around each process. The command does too, for Node's reporters.
 * Each event of the wrapper test carries a `TaskNews`, the only part of the event that specdox's reporters read.
 */
export type TaskNews =
  | { type: 'start'; entry: string; fields: FileFields }
  | { type: 'end'; end: ProcessEnd; durations: [file: string, milliseconds: number][] }
  | { type: 'nothing' };

/** The fields that are read, of all kinds of event and all versions of Node. */
export interface EventData {
  name: string;
  nesting: number;
  file?: string;
  line?: number;
  column?: number;
  entryFile?: string;
  type?: 'suite' | 'test';
  testNumber?: number;
  testId?: number;
  /** The second argument of `t.log`. */
  data?: unknown;
  skip?: string | boolean;
  todo?: string | boolean;
  details?: { duration_ms: number; type?: string; error?: RunnerError };
  message: string;
  /** Added by specdox: set on the diagnostic with which the command fails a run. */
  failsRun?: true;
  /** Added by specdox: under the command, the messages that were sent since the previous event. */
  specdox?: Message[];
  specdoxTask?: TaskNews;
  /** Added by specdox: set on the diagnostic with which a worker reports an uncaught error. */
  stray?: StrayError;
  /** Added by specdox: set on output, and on the result of the test that printed it. See `Output`. */
  spec?: number;
  held?: true;
  /** Added by specdox: under `--list`, the tags of a test and of its suites. */
  listedTags?: string[];
  /** Added by specdox: set on the command's summary. */
  hasBailed?: boolean;
  success?: boolean;
  summary?: unknown;
}

export interface RunnerEvent {
  type: string;
  data: EventData;
}

export function placeOf({ file, line = 1, column = 1 }: Partial<EventData>): Place | undefined {
  return file === undefined ? undefined : { file: shownPath(file), line, column };
}

/** Identifies a test by name and place. Tests that one call defines under the same name share a key. */
export function keyOf(name: string, { file, line, column }: Partial<Place>): string {
  return `${line ?? 0}:${column ?? 0}:${file ?? ''}:${name}`;
}

/** Rounds milliseconds to three decimals. */
export const rounded = (duration = 0): number => Math.round(duration * 1000) / 1000;
