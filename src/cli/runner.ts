// The interface between the command and another runner. src/compat/index.ts lists the runners.
import type { Loading } from '../protocol/index.js';
import type { Config, OptionKey } from './config/table.js';

export interface Runner {
  /** Also the option that asks for the runner. */
  name: OptionKey;
  /** Whether the project in `folder` may use the runner. Every run asks, so it must be quick. */
  isUsedIn(folder: string): boolean;
  /**
   * Reads the runner's flags and configuration, from the working folder. Without `isAskedFor`,
   * returns undefined if the project turns out not to use the runner.
   */
  translate(argv: string[], isAskedFor: boolean): Promise<Translation | undefined>;
}

export interface Translation extends TranslatedProject {
  /** The command line, with the runner's flags rewritten as ours or taken out. */
  argv: string[];
  /** The flags for the command that reruns a failure, besides its file and line. */
  rerunFlags: string[];
  /** Notices for the report, such as options that are not obeyed. */
  notices?: string[];
  /** The runner's flag that became `--name`, such as `--grep`. If set, only full titles are matched. */
  titleFlag?: string;
  /** If present, only these projects have files, and `config` holds the options of the whole run. */
  projects?: (TranslatedProject & { name: string })[];
}

export interface TranslatedProject {
  /** The working folder of the specs, as an absolute path. By default it is the command's. */
  folder?: string;
  /** The runner's configuration as ours, with paths from `folder`. The user's own options win. */
  config: Config;
  /** Sent as JSON to the runner's code in the worker, in `Plan.runner`. If absent, files run as specdox files. */
  settings?: unknown;
  /** Set if the runner takes specdox's files too, and `findFiles` gives the order of the run. */
  runsAllFiles?: boolean;
  /** Set if the runner reloads packages for each file, so that advice to use `--fresh` would not help. */
  isolatesItself?: boolean;
  /** Set if the files depend on each other, so that none can run after one has ended the process. */
  sharesState?: boolean;
  /** The runner's filter on full titles, to apply to the specdox files in the same run. */
  titlePattern?: RegExp;
  /** Set if tests may pass without running, as in a dry run, or as left out by another file's `.only`. */
  isFiltered?: boolean;
  /** Set if a run that finds no test file is to pass. */
  allowsNoFiles?: boolean;
  /** Loader settings that our options cannot express. These aliases come after the user's own. */
  loading?: Partial<Omit<Loading, 'loader' | 'define'>>;
  /** Variables for the spec processes. */
  env?: Record<string, string>;
  /** The absolute paths of the test files that match the command line's paths or words. All files if there are none. */
  findFiles?(paths: string[]): string[] | Promise<string[]>;
  /** The absolute paths of the configuration, the setup files and all else that every test needs. */
  supportFiles: string[];
}
