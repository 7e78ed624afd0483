// A fingerprint is a hash of all that a spec file depends on. If it is unchanged, the last result still holds.
import type { Stats } from 'node:fs';
import { entryIn, fs, memoized, path, statOf } from '../../base/index.js';
import {
  type Inputs,
  isListing,
  isManifest,
  isPath,
  oncePerList,
  snapshotFilesOf,
} from './inputs.js';

/** In bytes. A larger file is identified by its size and modification time, not by its content. */
const LARGEST_READ = 4 * 2 ** 20;

export function hashOf(content: string | Buffer): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function contentOf(file: string, { size, mtimeMs }: Stats): string {
  try {
    return size > LARGEST_READ ? `${size} ${mtimeMs}` : hashOf(fs.readFileSync(file));
  } catch {
    return 'unreadable';
  }
}

/** Computes fingerprints from the current state of the files, reading each file once. */
export class InputFingerprints {
  readonly #notAfter: number;

  /** A file changed after `notAfter` gives no fingerprint, since the run may have read an older version. */
  constructor(notAfter = Infinity) {
    this.#notAfter = notAfter;
  }

  /** Undefined if an input is too new. `settings` are the options that decide how the file loads. */
  of(specFile: string, inputs: Inputs, settings: string): string | undefined {
    const own = [specFile, ...snapshotFilesOf(specFile)].map((file) => this.#stateOf(file));
    const states = [...own, this.#stateOfAll(inputs)];
    return states.includes(undefined) ? undefined : hashOf(states.join() + settings);
  }

  readonly #stateOfAll = oncePerList((inputs): string | undefined => {
    const paths = inputs.filter(isPath);
    const folders = new Set(paths.map((file) => path.dirname(file)));
    const manifests = new Set([...folders].flatMap((folder) => this.#manifestsFor(folder)));
    const states = [...paths, ...manifests].map((file) => this.#stateOf(file));
    const rivals = paths.map((file) => this.#rivalsOf(file));
    return states.includes(undefined) ? undefined : hashOf([...states, ...rivals].join());
  });

  readonly #namesIn = memoized(namesIn);

  readonly #manifestsFor = memoized((folder: string): string[] => {
    const parent = path.dirname(folder);
    const own = this.#namesIn(folder)
      .filter(isManifest)
      .map((name) => path.join(folder, name));
    return parent === folder ? own : [...own, ...this.#manifestsFor(parent)];
  });

  /** The file names in a folder, grouped by name without extension. */
  readonly #stemsIn = memoized((folder: string) => {
    const stems = new Map<string, string[]>();
    for (const name of this.#namesIn(folder))
      entryIn(stems, path.parse(name).name, () => []).push(name);
    return stems;
  });

  /** The files that an import of `file` could resolve to instead, such as u.js for u/index.js. */
  readonly #rivalsOf = memoized((file: string): string => {
    const { dir, name } = path.parse(file);
    return String(this.#stemsIn(dir).get(name)) + (name === 'index' ? this.#rivalsOf(dir) : '');
  });

  readonly #stateOf = memoized((input: string): string | undefined => {
    const stats = statOf(input);
    if (!stats) return 'missing';
    if (!stats.isFile() && !isListing(input)) return 'there';
    const state = stats.isFile() ? contentOf(input, stats) : hashOf(this.#namesIn(input).join('/'));
    return Number(statOf(input)?.ctimeMs) > this.#notAfter ? undefined : state;
  });
}
