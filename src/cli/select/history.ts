// Reads the earlier results of each spec file, and records the results of this run.
import { entryIn, memoized } from '../../base/index.js';
import { usedByConfigurations } from '../config/import.js';
import type { Suite } from '../discover.js';
import { isFiltered, type Options } from '../options.js';
import { Cache, type LastRun } from './cache.js';
import { InputFingerprints } from './fingerprints.js';
import { type Inputs, NONE, setupFilesOf, unionOf } from './inputs.js';
import type { FileOutcome } from './round.js';

export interface FileVerdict {
  file: string;
  passed: boolean;
  /** Set if some of its specs were left out, as by `.only`. */
  isPartial?: boolean;
  /** In milliseconds. */
  duration: number;
  /** The file's inputs. Missing if the worker died before reporting them. */
  loaded?: Inputs;
}

/** The options that decide what a project's files load. */
const settingsOf = memoized((project: Options): string => {
  const { projectName, runner, requires, nodeOptions, inline, loader, aliases, defines } = project;
  const node = [process.version, process.env.NODE_OPTIONS, nodeOptions];
  const loading = [runner?.name, requires, inline, loader, aliases, defines];
  const window = [project.environment, project.environmentOptions];
  return JSON.stringify([projectName, node, loading, window]);
});

export class RunHistory {
  readonly #startedAt = Date.now();
  readonly #cache = new Cache();
  readonly lastRuns = this.#cache.read();
  readonly #before = new InputFingerprints();
  readonly #projects = new Map<string, Options[]>();
  readonly #lines: Suite['lines'];

  constructor({ specFiles, lines }: Suite) {
    for (const { file, project } of specFiles)
      entryIn(this.#projects, file, () => []).push(project);
    this.#lines = lines;
  }

  hasPassed(file: string): boolean {
    const last = this.lastRuns.get(file);
    return last?.passed === true && last.projects === this.#projectNames(file);
  }

  /** Whether the file has passed, and all that it used then is still the same. */
  isCurrent(file: string): boolean {
    const { fingerprint, inputs = NONE } = this.lastRuns.get(file) ?? {};
    return (
      fingerprint !== undefined && fingerprint === this.#fingerprint(this.#before, file, inputs)
    );
  }

  /** The recorded outcome of a file that this run leaves out. */
  lastOutcome(file: string): FileOutcome {
    const inputs = this.lastRuns.get(file)?.inputs ?? NONE;
    return { file, passed: this.isCurrent(file), isWhole: true, inputs };
  }

  /** Marks the files as not passed, so that they run again if this run is killed. */
  begin(files: string[]): void {
    const unfinished = { passed: false, fingerprint: undefined, knownAt: this.#startedAt };
    const news = new Map<string, LastRun>();
    for (const file of files) {
      const last = this.lastRuns.get(file);
      if (last?.passed) news.set(file, { ...last, ...unfinished });
    }
    this.#cache.add(news);
  }

  /** Records the results. `runs` covers the `files` that were begun. Every file also depends on `common`. */
  end(files: string[], runs: FileVerdict[], common: Inputs): FileOutcome[] {
    const [startedAt, knownAt] = [this.#startedAt, Date.now()];
    const after = new InputFingerprints(startedAt);
    const byFile = new Map(runs.map((run) => [run.file, run]));
    const shared = unionOf(usedByConfigurations, common);
    const inputsOf = memoized((project: Options) => unionOf(shared, setupFilesOf(project)));
    const news = new Map<string, LastRun>();
    const outcomes = files.map((file): FileOutcome => {
      const [run, last] = [byFile.get(file), this.lastRuns.get(file)];
      const passed = run?.passed ?? false;
      const isWhole = run !== undefined && this.#isWhole(run);
      const used = this.#projectsOf(file)
        .map(inputsOf)
        .reduce(unionOf, run?.loaded ?? NONE);
      const inputs = passed && isWhole ? used : unionOf(used, last?.inputs);
      if (isWhole || !passed) {
        const duration = Math.round((isWhole ? run : last)?.duration ?? 0);
        // A file that failed may have stopped before it had loaded everything.
        const fingerprint = passed ? this.#fingerprint(after, file, inputs) : undefined;
        const projects = this.#projectNames(file);
        news.set(file, { passed, duration, inputs, fingerprint, projects, startedAt, knownAt });
      } else if (last) {
        // A partial pass proves nothing, so restore the record that `begin` replaced. A later run's record wins.
        news.set(file, { ...last, knownAt: startedAt + 1 });
      }
      return { file, passed, isWhole, inputs };
    });
    this.#cache.add(news);
    return outcomes;
  }

  #isWhole({ file, loaded, isPartial }: FileVerdict): boolean {
    const hasFilter = file in this.#lines || this.#projectsOf(file).some(isFiltered);
    return loaded !== undefined && !isPartial && !hasFilter;
  }

  #projectsOf(file: string): Options[] {
    return this.#projects.get(file) ?? [];
  }

  #projectNames(file: string): string {
    return String(this.#projectsOf(file).map(({ projectName }) => projectName));
  }

  #fingerprint(fingerprints: InputFingerprints, file: string, inputs: Inputs): string | undefined {
    return fingerprints.of(file, inputs, this.#projectsOf(file).map(settingsOf).join());
  }
}
