import type { Options } from '../options.js';
import { Cache } from '../select/cache.js';
import { dependenceOn } from '../select/dependence.js';
import { filesIn, NONE, unionOf } from '../select/lists.js';
import { ProjectState } from '../select/project-state.js';
import { isManifest } from '../select/setup-files.js';
import { isScript } from '../walk.js';
import type { Outcome } from './round.js';

/** Knows what each spec file loads, and so which of them a change affects. */
export class Impact {
  readonly #options: Options;
  readonly #outcomes = new Map<string, Outcome>();

  constructor(options: Options) {
    this.#options = options;
    // For the files that `--failed` or `--changed` leaves out of the first round.
    const state = new ProjectState(options);
    for (const [file, run] of new Cache().read()) {
      this.#outcomes.set(file, { file, loaded: run.loaded, passed: state.isCurrent(file, run) });
    }
  }

  /** A file that failed, or ran in part, may load more than it did this time. */
  learn(outcome: Outcome, isFiltered: boolean): void {
    const { file, passed, loaded } = outcome;
    const last = passed && !isFiltered ? undefined : this.#outcomes.get(file);
    this.#outcomes.set(file, {
      file,
      passed: passed && last?.passed !== false,
      loaded: unionOf(loaded, last?.loaded),
    });
  }

  forget(file: string): void {
    this.learn({ file, passed: false, loaded: NONE }, false);
  }

  hasPassed(file: string): boolean {
    return this.#outcomes.get(file)?.passed ?? false;
  }

  /** The files that these spec files are known to need. */
  inputsOf(specFiles: string[]): Set<string> {
    const loaded = filesIn(specFiles.map((file) => this.#outcomes.get(file)?.loaded ?? NONE));
    return new Set([...specFiles, ...loaded, ...new ProjectState(this.#options).setupFiles]);
  }

  affected(specFiles: string[], changed: Set<string>): string[] {
    const state = new ProjectState(this.#options);
    if ([...changed].some((file) => isManifest(file) || state.setupFiles.has(file))) {
      return specFiles;
    }
    const specs = new Set(specFiles);
    const isAffected = dependenceOn(changed, specs, state);
    // A file that failed may have lacked a module, or stopped at a broken one.
    const mayMend = [...changed].some((file) => isScript(file) && !specs.has(file));
    return specFiles.filter((file) => {
      const { passed = false, loaded = NONE } = this.#outcomes.get(file) ?? {};
      return (mayMend && !passed) || isAffected(file, loaded);
    });
  }
}
