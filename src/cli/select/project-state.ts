import { fs, memoized, path } from '../../base/index.js';
import type { Options } from '../options.js';
import type { LastRun } from './cache.js';
import { hashOf } from './hash.js';
import { type List, oncePerList } from './lists.js';
import { isManifest, setupFilesOf } from './setup-files.js';

/** What a spec file may depend on without loading it. */
interface Reach {
  startsProcesses: boolean;
  readsFiles: boolean;
}

interface FileState extends Reach {
  /** Missing if the file is gone, or too new. */
  hash?: string;
  hasOnly?: boolean;
}

const STARTS =
  /['"](node:)?(child_process|worker_threads|cluster|execa|tinyexec|cross-spawn|zx)['"]/;
const ONLY = /\.only\s*[(.]|\bonly:\s*true/;
const READS = /['"](node:)?fs(\/promises|-extra)?['"]/;

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The project's files as they are now, each read once. */
export class ProjectState {
  readonly setupFiles: Set<string>;
  readonly #settings: string;
  readonly #notAfter: number;

  /** A file that was changed after `notAfter` may not be what a run that began then has loaded. */
  constructor(options: Options, notAfter = Infinity) {
    const { requires, nodeOptions, mochaSettings, inline } = options;
    this.setupFiles = setupFilesOf(options);
    this.#notAfter = notAfter;
    const packages = requires.filter((name) => !fs.existsSync(name));
    const node = [process.version, process.env.NODE_OPTIONS, nodeOptions];
    this.#settings = JSON.stringify([packages, node, mochaSettings?.ui, inline]);
  }

  /** While this stays the same, a spec file that loaded these files would load just them again. */
  fingerprintOf(specFile: string, loaded: List): string | undefined {
    const [own, rest] = [this.#stateOf(specFile).hash, this.#stateOfAll(loaded).hash];
    return own && rest && hashOf(own + rest);
  }

  /** A file that failed has no fingerprint: it may have stopped before it had loaded everything. */
  isCurrent(specFile: string, run: LastRun | undefined): run is LastRun {
    if (run?.fingerprint === undefined) return false;
    return run.fingerprint === this.fingerprintOf(specFile, run.loaded);
  }

  hasOnly(specFile: string): boolean {
    return this.#stateOf(specFile).hasOnly ?? false;
  }

  reachOf(loaded: List): Reach {
    return this.#stateOfAll(loaded);
  }

  readonly #stateOfAll = oncePerList((loaded): FileState => {
    const states = loaded.map((file) => this.#stateOf(file));
    const folders = new Set(loaded.map((file) => path.dirname(file)));
    const manifests = new Set([...folders].flatMap((folder) => this.#manifestsFor(folder)));
    const hashes = [...loaded, ...manifests, ...this.setupFiles].map(
      (file) => this.#stateOf(file).hash,
    );
    return {
      hash: hashes.includes(undefined) ? undefined : hashOf(this.#settings + hashes.join()),
      startsProcesses: states.some((state) => state.startsProcesses),
      readsFiles: states.some((state) => state.readsFiles),
    };
  });

  readonly #manifestsFor = memoized((folder: string): string[] => {
    const parent = path.dirname(folder);
    const names = namesIn(folder).filter(isManifest);
    const own = names.map((name) => path.join(folder, name));
    return parent === folder ? own : [...own, ...this.#manifestsFor(parent)];
  });

  readonly #stateOf = memoized((file: string): FileState => {
    try {
      const text = fs.readFileSync(file, 'latin1');
      const hash = fs.statSync(file).ctimeMs > this.#notAfter ? undefined : hashOf(text);
      return {
        hash,
        hasOnly: ONLY.test(text),
        startsProcesses: STARTS.test(text),
        readsFiles: READS.test(text),
      };
    } catch {
      return { startsProcesses: false, readsFiles: false };
    }
  });
}
