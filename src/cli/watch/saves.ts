// Tells the user's saves from files that specs write, which would otherwise start rounds for ever.
import { isScript, path, sourceOf, statOf } from '../../base/index.js';
import type { Options } from '../options.js';
import { isWithin } from '../paths.js';
import { hashOf } from '../select/fingerprints.js';
import { notIgnored } from '../select/git.js';
import {
  type FileChanges,
  isListing,
  isManifest,
  isPath,
  listingOf,
  reportFilesOf,
  subjectOf,
} from '../select/inputs.js';

/** What editors and tools write beside the files that matter. */
const SCRATCH = /^[.#]|(~|\.log|\.tmp|\.tsbuildinfo)$/;

export class Saves {
  readonly #reports: Set<string>;
  /** The scripts and inputs that there were when the last round began. */
  #present = new Set<string>();
  /** When that round ended; infinite while it runs. */
  #idleSince = 0;
  /** The hash of each script when it last changed during a round. */
  readonly #written = new Map<string, string>();
  #undecided = new Set<string>();
  /**
   * A data file or new script that changes during a round may be a save or a spec's output. Such a change starts
   * one more round (the echo). Changes of that kind during the echo are taken as output.
   */
  #echo: 'none' | 'due' | 'running' = 'none';

  constructor(options: Options) {
    this.#reports = reportFilesOf(options);
  }

  beginRound(scripts: string[], inputs: Set<string>): void {
    this.#present = new Set([...scripts, ...[...inputs].filter((file) => statOf(file))]);
    this.#idleSince = Infinity;
    this.#echo = this.#echo === 'due' ? 'running' : 'none';
  }

  /** Returns the changed paths to check again, now that the round's inputs are known. */
  endRound(): Set<string> {
    const undecided = this.#undecided;
    [this.#undecided, this.#idleSince] = [new Set(), Date.now()];
    return undecided;
  }

  /** The changed files at or below `paths` that should start a round. `inputs` are the files that specs use. */
  among(paths: Set<string>, inputs: Set<string>): FileChanges {
    const files = [...inputs, ...this.#present].filter((each) => isPath(each) && !isListing(each));
    const known = new Set(files.filter((file) => isWithin(paths, file)));
    const others = [...paths].filter((file) => !known.has(file) && !this.#reports.has(file));
    // A change to an unknown file may turn out to matter when the round ends.
    if (this.#idleSince === Infinity) for (const file of others) this.#undecided.add(file);
    const listed = others.filter(
      (file) => inputs.has(listingOf(file)) && this.#isListingChanged(file),
    );
    const unknown = others.filter((file) => this.#isOtherSave(file));
    const changed = new Set([
      ...[...known].filter((file) => this.#isSave(file, inputs.has(file))),
      ...listed,
      ...unknown.filter((file) => isScript(file) || isManifest(file)),
      ...notIgnored(unknown.filter((file) => !isScript(file))).map(subjectOf),
    ]);
    return { changed, added: new Set([...changed].filter((file) => !this.#present.has(file))) };
  }

  #isSave(file: string, isInput: boolean): boolean {
    const stats = statOf(file);
    // The file was created and removed since the round began.
    if (!stats && !this.#present.has(file)) return false;
    if ((stats?.ctimeMs ?? Date.now()) >= this.#idleSince) {
      this.#written.delete(file);
      return true;
    }
    const last = this.#written.get(file);
    const mayBeOutput = !isManifest(file) && !(isScript(file) && this.#present.has(file));
    if (mayBeOutput && this.#idleSince !== Infinity) return this.#mayEcho();
    // Decide after the round: a build may remove a file and write it again, with the same content each time.
    if (mayBeOutput || !stats || (!isInput && last !== undefined)) {
      this.#undecided.add(file);
      return false;
    }
    const hash = hashOf(sourceOf(file));
    this.#written.set(file, hash);
    return hash !== last;
  }

  #mayEcho(): boolean {
    if (this.#echo === 'none') this.#echo = 'due';
    return this.#echo === 'due';
  }

  #isListingChanged(entry: string): boolean {
    if (this.#idleSince === Infinity || SCRATCH.test(path.basename(entry))) return false;
    return Number(statOf(path.dirname(entry))?.ctimeMs) > this.#idleSince || this.#mayEcho();
  }

  #isOtherSave(file: string): boolean {
    const stats = statOf(file);
    if (!stats?.isFile()) return false;
    const isNew = stats.ctimeMs > this.#idleSince;
    if (isManifest(file))
      return isNew || (path.dirname(file) === process.cwd() && this.#isSave(file, true));
    return isNew && !SCRATCH.test(path.basename(file));
  }
}
