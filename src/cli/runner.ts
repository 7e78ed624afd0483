// All that the command knows of another runner. src/programs/cli.ts lists the runners.
import type { Loading } from '../protocol/index.js';
import type { Config, OptionKey } from './config/table.js';

export interface Runner {
  /** Also the option that asks for the runner. */
  name: OptionKey;
  /** Whether the project in `folder` may use the runner. Every run asks, so it must be quick. */
  isUsedIn(folder: string): boolean;
  /**
   * Reads the runner's flags and configuration, from the working folder. Unless `isAskedFor`, it
   * gives undefined if the project turns out not to be the runner's.
   */
  translate(argv: string[], isAskedFor: boolean): Promise<Translation | undefined>;
}

export interface Translation extends TranslatedProject {
  /** The command line, with the runner's flags rewritten as ours or taken out. */
  argv: string[];
  /** What the command that reruns a failure needs besides its file and line. */
  rerunFlags: string[];
  /** For the report, such as what is not obeyed. */
  notices?: string[];
  /** The flag that gave `--name`, if it is tried on the full title only, as `--grep` is. */
  titleFlag?: string;
  /** If present, only these have files, and `config` above gives the options of the whole run. */
  projects?: (TranslatedProject & { name: string })[];
}

export interface TranslatedProject {
  /** The working folder of the specs, as an absolute path. By default it is the command's. */
  folder?: string;
  /** The runner's configuration as ours, with paths from `folder`. The user's own options win. */
  config: Config;
  /** Goes to the runner's half in the worker as JSON, in `Plan.runner`. Without it, files run as ours. */
  settings?: unknown;
  /** Set if the runner takes specdox's files too, and `findFiles` gives the order of the run. */
  runsAllFiles?: boolean;
  /** Set if the runner loads packages anew for each file, so that `--fresh` would mend nothing. */
  isolatesItself?: boolean;
  /** Set if the files depend on each other, so that none can run after one has ended the process. */
  sharesState?: boolean;
  /** The runner's own filter of full titles, for the specs of ours that run beside its files. */
  titlePattern?: RegExp;
  /** Set if tests may pass without running, as in a dry run, or as left out by another file's `.only`. */
  isFiltered?: boolean;
  /** Set if a run that finds no test file is to pass. */
  allowsNoFiles?: boolean;
  /** What the loader needs and our options cannot say. These aliases come after the user's own. */
  loading?: Partial<Omit<Loading, 'loader' | 'define'>>;
  /** Variables for the spec processes. */
  env?: Record<string, string>;
  /** The test files, as absolute paths, for the paths or words on the command line, or for none. */
  findFiles?(paths: string[]): string[] | Promise<string[]>;
  /** The absolute paths of the configuration, the setup files and all else that every test needs. */
  supportFiles: string[];
}
