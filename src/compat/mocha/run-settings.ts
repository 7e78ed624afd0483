/** What `--mocha` tells specdox/mocha. Most fields are the options of mocha's with those names. */
export interface MochaSettings {
  require: string[];
  ui: string;
  /** In milliseconds, where 0 is no limit. */
  timeout?: number;
  slow?: number;
  retries?: number;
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
