// The result tree. It is plain data, and written as JSON it is the format of docs/json-format.md.
// Version 1 must stay readable for ever: add optional fields, and never change or remove one.
// Paths are relative to the working folder, with `/`.
import type { Place, TextPair } from '../protocol/index.js';

export type { Place, TextPair };

/** One thing that went wrong. No string in it is escaped for output. */
export interface Problem {
  /** A `failure` is a check that did not hold. Anything else is an `error`. */
  kind: 'failure' | 'error';
  /** The error's class, such as `RangeError`; empty for a thrown value that is not an error. */
  name: string;
  message: string;
  /** The hook that was running, such as `setup`. */
  during?: string;
  /** The user's line that it points to. */
  place?: Place;
  /** The lines around `place`. `column` is where `place` is in its line, which may be cut. */
  source?: { firstLine: number; lines: string[]; column: number };
  /** Frames without their leading `at`, and without those of Node and specdox. */
  stack: string[];
  /** One line for each path at which two values differ. */
  differences?: string[];
  omittedDifferences?: number;
  texts?: TextPair[];
  /** The error's own data, such as `code`. */
  properties?: [name: string, value: string][];
  /** Local variables at the failing line. */
  variables?: [name: string, value: string][];
  cause?: Problem;
  /** The members of an AggregateError. */
  errors?: Problem[];
  omittedErrors?: number;
}

export type Status = 'passed' | 'failed' | 'error' | 'disabled' | 'pending' | 'empty' | 'not-run';

export interface SpecResult {
  type: 'spec';
  title: string;
  status: Status;
  place?: Place;
  /** In milliseconds. */
  duration: number;
  requirements: number;
  /** Why it is disabled, pending or expected to fail, if the spec says. */
  reason?: string;
  notes: string[];
  /** A pending spec may have problems too. They do not count. */
  problems: Problem[];
  /** Its own tags and those of its contexts. Only `--list` gives them. */
  tags?: string[];
  /** A test with subtests is a context, and this spec, its last child, is the test's own body. */
  own?: true;
  /** Set on the pending spec that stands for an `untested` subject. */
  untested?: true;
  /** Set when it passed only on a retry. `problems` are those of its first try. */
  flaky?: { tries: number; problems: Problem[] };
  /** Set when it passed by failing, as `expectFailure` asks. */
  expectedFailure?: true;
  /** Set if it printed something. Each output of the spec, in the same file, has this number. */
  id?: number;
}

export interface ContextResult {
  type: 'context';
  title: string;
  /** Set when node:test skipped the context without listing what is in it. */
  status?: 'disabled' | 'pending';
  place?: Place;
  /** In milliseconds. */
  duration: number;
  notes: string[];
  children: Result[];
}

/** What failed the run outside any running spec: a hook, a file that does not load, a late error. */
export interface Incident {
  type: 'incident';
  /** The contexts and the spec that it came from, outermost first; empty if it came from none. */
  titles: string[];
  problems: Problem[];
  /** Set when it follows from the rest of the report, and so is worked out again by a merge. */
  derived?: true;
}

/** Whole lines that a spec file printed, where they arrived among the results. */
export interface Output {
  type: 'output';
  stream: 'stdout' | 'stderr';
  text: string;
  /** The `id` of the spec that printed it. Only the specdox command knows that. */
  spec?: number;
  /** Set when `--silent=passed` kept it back until its spec had failed. */
  held?: true;
}

export type Result = ContextResult | SpecResult | Incident | Output;

export interface FileResult {
  /** The file that was given to the runner. Its specs may be defined in other files. */
  path: string;
  /** The name of its project. One file may run in several. */
  project?: string;
  /** In milliseconds, with the time to start and load it. Only the specdox command records this. */
  duration?: number;
  /** The flags that the command needs to run the file again in the same way. */
  rerunFlags?: string[];
  /** Checks made outside any spec, in `beforeAll` or `afterAll`. */
  requirements: number;
  notes: string[];
  children: Result[];
}

export interface Covered {
  covered: number;
  total: number;
}

export interface FileCoverage {
  path: string;
  lines: Covered;
  branches: Covered;
  functions: Covered;
  /** The ranges of lines that never ran, both ends included. */
  uncovered: [first: number, last: number][];
  /** Only the specdox command records these. */
  hits?: Hits;
  /** A fingerprint of the text that was measured. */
  hash?: string;
}

export type Measure = 'lines' | 'branches' | 'functions';

/** How much coverage a run needs. */
export interface CoverageGate {
  measure: Measure;
  /** A percentage. A negative number is the most that may be uncovered. */
  minimum: number;
  /** Set when each file must meet the minimum by itself. */
  perFile?: true;
  /** A glob, file or folder. Without one, the gate is for all files. */
  glob?: string;
  /** Globs for the files that the gate leaves out. */
  except?: string[];
  /** The measured files that `glob` and `except` select, if the gate has either. */
  paths?: string[];
  /** Set when a partial run is not judged by it, as for a gate from the configuration. */
  wholeRunsOnly?: true;
}

/** How often each part of a file ran. Its source alone decides the parts, so shards add up. */
export interface Hits {
  /** One count for each line, from the first. */
  lines: number[];
  functions: [line: number, count: number, name: string][];
  branches: [line: number, count: number][];
}

export interface Totals {
  /** Every spec, whatever its status. */
  specifications: number;
  passed: number;
  disabled: number;
  pending: number;
  empty: number;
  notRun: number;
  requirements: number;
  /** Specs and incidents whose first problem is a failure. */
  failures: number;
  /** Specs and incidents whose first problem is an error. */
  errors: number;
  /** Specs that passed only on a retry. Absent when there is none. */
  flaky?: number;
  /** Specs that failed as they were expected to. Absent when there is none. */
  expectedFailures?: number;
}

export interface Report {
  version: 1;
  /** Whether the run passed. When it did not, there is a failure or an error that says why. */
  ok: boolean;
  totals: Totals;
  /** In milliseconds. */
  duration: number;
  /** Which part of the files this run was given. `index` counts from 1. */
  shard?: { index: number; total: number };
  /** A fingerprint of the whole list of files, the same in every shard of one run. */
  suite?: string;
  /** For a shard: the names of all the run's projects, in the order of a whole report. */
  projects?: string[];
  /** A fingerprint of which shard has which file, if `--timings` decided that. */
  split?: string;
  /** Fingerprints of the text of the spec files, and of the git commit's files, for a shard. */
  revision?: { specs?: string; git?: string };
  files: FileResult[];
  /** What belongs to no file, such as a coverage threshold that was not met. */
  incidents: Incident[];
  notes: string[];
  /** Sentences to show with the summary, such as why only some files ran. They fail nothing. */
  notices?: string[];
  /** Set when only a part of the suite was chosen to run, such as `2 of 9 spec files`. */
  partial?: string;
  /** Set when the run ended before all its specs had run. */
  stopped?: 'bail' | 'interrupt';
  /** Set when the command exited with 2 and has no results. Its one incident says why. */
  refused?: true;
  coverage?: FileCoverage[];
  /** The percentage of lines that must be covered. A shard leaves it to the merge to apply. */
  coverageMinimum?: number;
  /** Every gate, the one in `coverageMinimum` too. */
  coverageGates?: CoverageGate[];
  /** Set when only a part of the suite was measured, by whatever choice of files or specs. */
  coveragePartial?: string;
}
