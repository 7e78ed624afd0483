// All that a worker knows of another runner. The runner's half is the program `NAME-worker.js`,
// which exports `start`. A worker serves one runner and one project, so it calls `start` once.
import type { Plan } from './plan.js';

export type StartRunner = (plan: Plan) => RunnerInWorker | Promise<RunnerInWorker>;

/**
 * Each step may be async, and an error in any fails the file. A file of another runner ends with
 * its last test, whatever it leaves open.
 */
export interface RunnerInWorker {
  /** Set if the runner gives each file its own modules and window, so that the host need not. */
  isolatesItself?: boolean;
  /** Puts the runner's words in place. The file's window is open, and no preload has run yet. */
  beginFile?(file: string): unknown;
  /** Defines the file's tests, in the file's scope. `importFile` is the host's own way to load it. */
  loadFile?(file: string, importFile: () => Promise<void>): unknown;
  /** Follows the file's last hook, or its failure to load. The window is still open. */
  endFile?(file: string): unknown;
  /** For a runner that loads all its files before it runs any. It replaces the steps above. */
  runFiles?(files: string[], host: SharedHost): Promise<void>;
}

/** What a worker lends to `runFiles`. */
export interface SharedHost {
  /** Opens one window, if any file wants one, and imports the modules that specdox was told to. */
  prepare(): Promise<void>;
  /** Says which file the next output and definitions belong to. */
  enter(file: string): void;
  /** Rejects, with the message `stall`, if nothing is left to settle `work`. */
  wait(work: Promise<unknown>, stall?: string): Promise<unknown>;
  /** Runs what `define` defines, as part of `file`. A file may have several turns. */
  runTests(file: string, define: () => void): Promise<void>;
  /** Says that the files which were not entered are left out because of a failure. */
  stop(): void;
  /** Says that every test has run, so that `process.exit` would lose nothing. */
  allowExit(): void;
}
