import type { Message } from '../../protocol/index.js';
import { shownPath } from '../paths.js';
import type { Place } from '../tree.js';

/** What node:test wraps a thrown value in. For a file, it also tells how the process ended. */
export interface RunnerError {
  message?: string;
  failureType?: string;
  cause?: unknown;
  exitCode?: number | null;
  signal?: string | null;
  /** Not Node's: what the command knows of how one of its workers ended. */
  specdox?: {
    isUnfinished: boolean;
    isCutShort: boolean;
    reason?: string;
    exitCodeSetter?: string;
  };
}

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
