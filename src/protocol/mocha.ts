/** What `--mocha` tells specdox/mocha. Most fields are the options of mocha's with those names. */
export interface MochaSettings {
  require: string[];
  ui: string;
  /** In milliseconds, where 0 is no limit. */
  timeout?: number;
  slow?: number;
  retries?: number;
  /** Whether the plan's `names` come from `--grep` or `--fgrep`, which look only at the full title. */
  hasGrep: boolean;
  parallel?: boolean;
  delay?: boolean;
  dryRun?: boolean;
  asyncOnly?: boolean;
  checkLeaks?: boolean;
  global: string[];
  forbidOnly?: boolean;
  forbidPending?: boolean;
  /** All the files of a whole run. A part of it loads them too, for their root hooks and globals. */
  files: string[];
  /** The command's arguments, since suites look for flags of their own in `process.argv`. */
  argv: string[];
}

/** What a worker lends to specdox/mocha, which loads the files and decides on their order. */
export interface MochaHost {
  /** Imports the modules that specdox itself was told to. */
  preload(): Promise<void>;
  /** Says which file the next output and definitions belong to. */
  enter(file: string): void;
  /** Rejects, with the message `stall`, if nothing is left to settle `work`. */
  wait(work: Promise<unknown>, stall?: string): Promise<unknown>;
  /** Runs what `define` defines, as part of `file`. */
  runFile(file: string, define: () => void): Promise<void>;
  /** Reports that `file` did not load. */
  fail(file: string, error: unknown): Promise<void>;
  /** Says that the files which were not entered are left out because of a failure. */
  stop(): void;
  /** Says that every test has run, so that `process.exit` would lose nothing. */
  allowExit(): void;
}
