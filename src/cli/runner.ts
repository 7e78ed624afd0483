// All that the command knows of another runner. src/programs/cli.ts lists the runners.
import type { Config } from './config/table.js';

export interface Runner {
  /** Also the option that asks for the runner. */
  name: 'mocha' | 'vitest' | 'jest';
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
  /** If present, only these have files, and `config` above gives the options of the whole run. */
  projects?: (TranslatedProject & { name: string })[];
}

export interface TranslatedProject {
  /** The working folder of the specs, as an absolute path. By default it is the command's. */
  folder?: string;
  /** The runner's configuration as ours, with paths from `folder`. The user's own options win. */
  config: Config;
  /** Goes to the runner's half in the worker as JSON, in `Plan.runner`. */
  settings: unknown;
  /** Variables for the spec processes. */
  env?: Record<string, string>;
  /** The test files, as absolute paths, for the paths or words on the command line, or for none. */
  findFiles(paths: string[]): string[] | Promise<string[]>;
  /** The absolute paths of the configuration, the setup files and all else that every test needs. */
  supportFiles: string[];
}
