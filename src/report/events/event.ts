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
  /** Whether anything failed, be it only a test. */
  hasFailed: boolean;
  exitCode?: number | null | undefined;
  signal?: string | null | undefined;
  /** Under `node --test`, the runner's own words for a file that it gave up. */
  complaint?: string | undefined;
  isTimeout?: boolean;
  // Only the command knows the rest.
  hasNotBegun?: boolean;
  isUnfinished?: boolean;
  /** Set when the whole run was stopped. */
  isCutShort?: boolean;
  /** Why the command killed it, or could not start it. */
  reason?: KillReason | undefined;
  exitCodeSetter?: string | undefined;
}

export interface KillReason {
  message: string;
  isTimeout?: true;
  /** That of the test which is to blame, with an absolute path. */
  place?: Place | undefined;
}

/** The fields that each file of a task gets in the result tree. */
export type FileFields = Pick<FileResult, 'project' | 'rerunFlags'>;

/**
 * `node --test` has a test of its own for each process, and Node's reporters need the like from the
 * command. Each event of that test carries one of these, and specdox's reporters read nothing else.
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
  /** Not Node's: set on the diagnostic with which the command fails a run. */
  failsRun?: true;
  /** Not Node's: under the command, the messages that were sent since the event before. */
  specdox?: Message[];
  specdoxTask?: TaskNews;
  /** Not Node's: on the diagnostic with which a worker tells of an uncaught error. */
  stray?: StrayError;
  /** Not Node's: on output, and on the result of the test that printed it. See `Output`. */
  spec?: number;
  held?: true;
  /** Not Node's: under `--list`, the tags of a test and of its suites. */
  listedTags?: string[];
  /** Not Node's: on the command's summary. */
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

/** Tells a test from all others in its file, except those made by the same call with one name. */
export function keyOf(name: string, { file, line, column }: Partial<Place>): string {
  return `${line ?? 0}:${column ?? 0}:${file ?? ''}:${name}`;
}

/** Milliseconds, without the digits that are only noise. */
export const rounded = (duration = 0): number => Math.round(duration * 1000) / 1000;
