import { path } from '../builtins.js';
import type { Options } from '../options.js';
import { isWithin } from '../patterns.js';
import { Cache } from '../select/cache.js';
import { dependenceOn, reportFilesOf, subjectOf } from '../select/dependence.js';
import { notIgnored } from '../select/git.js';
import { ProjectState } from '../select/project-state.js';
import { isManifest } from '../select/setup-files.js';
import { isScript, statOf } from '../walk.js';
import type { Outcome } from './round.js';

/** What editors and tools write beside the files that matter. */
const SCRATCH = /^[.#]|(~|\.log|\.tmp|\.tsbuildinfo)$/;

export interface Change {
  paths: Set<string>;
  /** The scripts that there were when the last round began. */
  oldScripts: Set<string>;
  /** When that round ended; infinite while it runs. */
  idleSince: number;
}

/** Knows what each spec file loads, and so which of them a change affects. */
export class Impact {
  readonly #options: Options;
  readonly #outcomes = new Map<string, Outcome>();

  constructor(options: Options) {
    this.#options = options;
    // For the files that `--failed` or `--changed` leaves out of the first round.
    const state = new ProjectState(options);
    for (const [file, run] of new Cache().read()) {
      this.#outcomes.set(file, { file, loaded: run.loaded, passed: state.isCurrent(run) });
    }
  }

  /** A file that failed, or ran in part, may load more than it did this time. */
  learn(outcome: Outcome, isFiltered: boolean): void {
    const { file, passed, loaded } = outcome;
    const last = passed && !isFiltered ? undefined : this.#outcomes.get(file);
    this.#outcomes.set(file, {
      file,
      passed: passed && last?.passed !== false,
      loaded: [...new Set([file, ...loaded, ...(last?.loaded ?? [])])],
    });
  }

  forget(file: string): void {
    this.learn({ file, passed: false, loaded: [] }, false);
  }

  hasPassed(file: string): boolean {
    return this.#outcomes.get(file)?.passed ?? false;
  }

  /** The files that these spec files are known to need. */
  inputsOf(specFiles: string[]): Set<string> {
    const loaded = specFiles.flatMap((file) => this.#outcomes.get(file)?.loaded ?? []);
    return new Set([...specFiles, ...loaded, ...new ProjectState(this.#options).setupFiles]);
  }

  affected(specFiles: string[], change: Change): string[] {
    const state = new ProjectState(this.#options);
    const changed = this.#relevant(specFiles, change);
    if ([...changed].some((file) => isManifest(file) || state.setupFiles.has(file))) {
      return specFiles;
    }
    const specs = new Set(specFiles);
    const isAffected = dependenceOn(changed, specs);
    // A file that failed may have lacked a module, or stopped at a broken one.
    const mayMend = [...changed].some((file) => isScript(file) && !specs.has(file));
    return specFiles.filter((file) => {
      const { passed = false, loaded = [file] } = this.#outcomes.get(file) ?? {};
      return (mayMend && !passed) || isAffected(loaded, state.reachOf(loaded));
    });
  }

  /** Leaves out what the specs themselves may have written, which would start rounds for ever. */
  #relevant(specFiles: string[], { paths, oldScripts, idleSince }: Change): Set<string> {
    const inputs = [...this.inputsOf(specFiles), ...oldScripts];
    const changed = new Set(inputs.filter((file) => isWithin(paths, file)));
    const reports = reportFilesOf(this.#options);
    const others = [...paths].filter((file) => {
      const stats = statOf(file);
      if (changed.has(file) || reports.has(file) || !stats?.isFile()) return false;
      if (isManifest(file) && path.dirname(file) === process.cwd()) return true;
      return stats.ctimeMs > idleSince && !SCRATCH.test(path.basename(file));
    });
    const data = notIgnored(others.filter((file) => !isScript(file)));
    for (const file of [...others.filter(isScript), ...data]) changed.add(subjectOf(file));
    return changed;
  }
}
