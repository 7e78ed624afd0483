// Specs write files too, and to take those for the user's saves would start rounds for ever.
import { path, sourceOf } from '../../base/index.js';
import type { Options } from '../options.js';
import { isWithin } from '../patterns.js';
import { reportFilesOf, subjectOf } from '../select/dependence.js';
import { notIgnored } from '../select/git.js';
import { hashOf } from '../select/hash.js';
import { isManifest } from '../select/setup-files.js';
import { isScript, statOf } from '../walk.js';

/** What editors and tools write beside the files that matter. */
const SCRATCH = /^[.#]|(~|\.log|\.tmp|\.tsbuildinfo)$/;

export class Saves {
  readonly #reports: Set<string>;
  /** The scripts and inputs that there were when the last round began. */
  #present = new Set<string>();
  /** When that round ended; infinite while it runs. */
  #idleSince = 0;
  /** What each file held when it last changed during a round. */
  readonly #written = new Map<string, string>();
  #undecided = new Set<string>();

  constructor(options: Options) {
    this.#reports = reportFilesOf(options);
  }

  beginRound(scripts: string[], inputs: Set<string>): void {
    this.#present = new Set([...scripts, ...[...inputs].filter((file) => statOf(file))]);
    this.#idleSince = Infinity;
  }

  /** Gives the changes to look at again, now that the round has shown what it loads. */
  endRound(): Set<string> {
    const undecided = this.#undecided;
    [this.#undecided, this.#idleSince] = [new Set(), Date.now()];
    return undecided;
  }

  /** The files at these changed paths that call for a run. `inputs` are those that specs load. */
  among(paths: Set<string>, inputs: Set<string>): Set<string> {
    const known = new Set([...inputs, ...this.#present].filter((file) => isWithin(paths, file)));
    const others = [...paths].filter((file) => !known.has(file) && this.#isOtherSave(file));
    return new Set([
      ...[...known].filter((file) => this.#isSave(file, inputs.has(file))),
      ...others.filter(isScript),
      ...notIgnored(others.filter((file) => !isScript(file))).map(subjectOf),
    ]);
  }

  #isSave(file: string, isInput: boolean): boolean {
    const stats = statOf(file);
    // It came and went within the round.
    if (!stats && !this.#present.has(file)) return false;
    if ((stats?.ctimeMs ?? Date.now()) >= this.#idleSince) {
      this.#written.delete(file);
      return true;
    }
    const last = this.#written.get(file);
    // A build may remove a file only to write it again, and it writes the same files each time.
    if (!stats || (!isInput && last !== undefined)) {
      this.#undecided.add(file);
      return false;
    }
    const hash = hashOf(sourceOf(file));
    this.#written.set(file, hash);
    return hash !== last;
  }

  #isOtherSave(file: string): boolean {
    const stats = statOf(file);
    if (!stats?.isFile() || this.#reports.has(file)) return false;
    const isNew = stats.ctimeMs > this.#idleSince;
    if (isManifest(file)) return isNew || path.dirname(file) === process.cwd();
    return isNew && !SCRATCH.test(path.basename(file));
  }
}
