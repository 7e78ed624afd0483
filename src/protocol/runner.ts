// The interface between a worker and another runner. The program `NAME-worker.js` implements it, and exports
// `start`. A worker serves one runner and one project, so it calls `start` once.
import type { Plan } from './plan.js';

export type StartRunner = (plan: Plan) => RunnerInWorker | Promise<RunnerInWorker>;

/**
 * Each step may be async, and an error in any fails the file. A file of another runner ends with
 * its last test, whatever it leaves open.
 */
export interface RunnerInWorker {
  /** Set if the runner gives each file its own modules and window, so that the host need not. */
  isolatesItself?: boolean;
  /** Installs the runner's API, such as `describe`. The file's DOM window is open, and no preload has run yet. */
  beginFile?(file: string): unknown;
  /** Defines the file's tests, in the file's scope. `importFile` is the host's own way to load it. */
  loadFile?(file: string, importFile: () => Promise<void>): unknown;
  /** Called after the file's last hook, or after the file failed to load. The DOM window is still open. */
  endFile?(file: string): unknown;
  /** For a runner that loads all its files before it runs any. It replaces the steps above. */
  runFiles?(files: string[], host: SharedHost): Promise<void>;
}

/** The worker's functions that `runFiles` can call. */
export interface SharedHost {
  /** Opens one DOM window, if any file asks for one, and imports the modules in `plan.requires`. */
  prepare(): Promise<void>;
  /** Says which file the next output and definitions belong to. */
  enter(file: string): void;
  /** Awaits `work`. Rejects with the message `stall` if the event loop empties first. */
  wait(work: Promise<unknown>, stall?: string): Promise<unknown>;
  /** Runs the tests that `define` defines, as part of `file`. May be called several times for one file. */
  runTests(file: string, define: () => void): Promise<void>;
  /** Tells the command that the remaining files are left out because of a failure. */
  stop(): void;
  /** Says that every test has run, so that `process.exit` would lose nothing. */
  allowExit(): void;
}
