import type { Problem } from './problem.js';

/** A place in a source file, after source maps. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export const NOWHERE: Place = { file: '', line: 1, column: 1 };

/** Sent for each spec or subtest whose body began, before the runner gets its result. */
export interface SpecMessage {
  type: 'spec';
  /** The absolute path of the file that was given to the runner. */
  entry: string;
  /** `name` and `place` equal those in the runner's event for the spec. */
  name: string;
  place: Place;
  /** Rises in order of definition, which tells apart specs that share a name and a place. */
  order: number;
  requirements: number;
  /** Whether the spec made no check that specdox counts. The reporter looks for other libraries' checks. */
  empty: boolean;
  notes: string[];
  /** Set on the pending spec that stands for an `untested` subject. */
  untested?: true | undefined;
  /** Set on a spec that passed on a retry, with what went wrong in its first try. */
  flaky?: { tries: number; problems: Problem[] } | undefined;
  /** Set on a spec that failed as `expectFailure` said it would. */
  expectedFailure?: { label: string | undefined } | undefined;
}

/** Checks made outside any spec, in `beforeAll` or `afterAll`. They count in the total only. */
export interface HookMessage {
  type: 'hook';
  entry: string;
  requirements: number;
}

/** An error that fails the run but belongs to no running spec, such as a check made after its spec ended. */
export interface IncidentMessage {
  type: 'incident';
  entry: string;
  /** The contexts and the spec that it came from, outermost first; empty if it came from none. */
  titles: string[];
  problem: Problem;
  /** Set when the cause is that the process exited with specs still to run. */
  exitedEarly?: true;
}

/** A sentence for the end of the report. It fails nothing. */
interface NoticeMessage {
  type: 'notice';
  entry: string;
  text: string;
}

export type Message = SpecMessage | HookMessage | IncidentMessage | NoticeMessage;

/** An incident is also written to stderr for other reporters, with this at the start of each line. */
export const INCIDENT_PREFIX = 'specdox: ';

/**
 * Node 22 exits 0 when only a suite failed, so a failed context also defines a failing top-level test whose title
 * starts with this. That test repeats the context's error, so reports must not count it.
 */
export const ECHO_TITLE = 'specdox: a context failed: ';

// Reasons to skip a test. Reports leave out the first, and show the other two as "not run".
export const NOT_SELECTED = 'specdox: not selected';
export const BAILED = 'specdox: bailed';
export const HOOK_FAILED = 'specdox: not run, since a hook failed';
// Under `--list`, for a test that would have run.
export const LISTED = 'specdox: listed';
export const LISTED_AS_PENDING = 'specdox: listed as pending';

/** A diagnostic with which node:test sums up a run, such as `pass 3`. */
export const COUNTER = /^(tests|suites|pass|fail|cancelled|skipped|todo|duration_ms) ([\d.e+-]+)$/;
