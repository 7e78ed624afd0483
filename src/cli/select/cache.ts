// Stores the last result of each spec file. Runs may overlap, so no run rewrites a cache file: each
// run writes a new file with all records, and removes only the files that it has read.
import { fs, path } from '../../base/index.js';
import { packageFolder } from '../config/load.js';
import { hashOf } from './fingerprints.js';
import { type Inputs, isListing, isPath, NONE, oncePerList } from './inputs.js';

export interface LastRun {
  /** Whether the whole file ran and passed. */
  passed: boolean;
  duration: number;
  inputs: Inputs;
  /** A hash of the spec file and its inputs. Missing if the file failed, or an input changed during the run. */
  fingerprint?: string;
  /** The names of the projects in which it ran. */
  projects: string;
  startedAt: number;
  /** When the record was made. Of two records of one file, the later one wins. */
  knownAt: number;
}

/** Paths are relative to the project, which CI may check out anywhere. Numbers index `paths` and `lists`. */
interface Stored {
  paths: string[];
  lists: number[][];
  runs: [path: number, run: Omit<LastRun, 'inputs'>, list: number][];
}

const NAME = /^runs-\d+-[\da-f]+\.json$/;

function projectFolder(): string {
  const folder = packageFolder();
  for (let above = folder; above !== path.dirname(above); above = path.dirname(above)) {
    if (fs.existsSync(path.join(above, 'node_modules'))) return above;
  }
  return folder;
}

/** The name of a file is a checksum of its text, which shows any damage. */
const nameFor = (text: string): string => `runs-2-${hashOf(text)}.json`;

function addLater(runs: Map<string, LastRun>, news: Iterable<[string, LastRun]>): void {
  for (const [file, run] of news)
    if (run.knownAt >= (runs.get(file)?.knownAt ?? 0)) runs.set(file, run);
}

/** Applies `change` to the path in an input. Keeps a folder's trailing separator, and inputs that are not paths. */
function rebased(input: string, change: (file: string) => string): string {
  if (!isPath(input)) return input;
  return isListing(input) ? path.join(change(input) || '.', path.sep) : change(input);
}

export class Cache {
  readonly #project = projectFolder();
  readonly #folder = path.join(this.#project, 'node_modules', '.cache', 'specdox');

  read(): Map<string, LastRun> {
    return this.#load().runs;
  }

  /** Merges `news` into the stored records. A cache that cannot be written does not fail the run. */
  add(news: Map<string, LastRun>): void {
    if (news.size === 0) return;
    const { runs, names } = this.#load();
    addLater(runs, news);
    const text = this.#textOf([...runs]);
    const file = path.join(this.#folder, nameFor(text));
    const draft = `${file}.${process.pid}`;
    const outdated = names.map((name) => path.join(this.#folder, name));
    try {
      fs.mkdirSync(this.#folder, { recursive: true });
      fs.writeFileSync(draft, text);
      fs.renameSync(draft, file);
    } catch {
      // Still remove the old files: they may record a pass for a file that has just failed.
      outdated.push(draft);
    }
    for (const old of outdated.filter((each) => each !== file)) {
      try {
        fs.rmSync(old, { recursive: true });
      } catch {
        // Another run may have removed the file already.
      }
    }
  }

  /** Returns no records if any cache file is damaged, since that file may have held a later failure. */
  #load(): { runs: Map<string, LastRun>; names: string[] } {
    const runs = new Map<string, LastRun>();
    let names: string[] = [];
    try {
      // Ignore a read-only cache: later runs could not have recorded their failures in it.
      fs.accessSync(this.#folder, fs.constants.W_OK);
      names = fs.readdirSync(this.#folder).filter((name) => NAME.test(name));
      for (const name of names) {
        const text = fs.readFileSync(path.join(this.#folder, name), 'utf8');
        if (nameFor(text) !== name) return { runs: new Map(), names };
        addLater(runs, this.#runsIn(text));
      }
    } catch {
      runs.clear();
    }
    return { runs, names };
  }

  #runsIn(text: string): [string, LastRun][] {
    const { paths, lists, runs } = JSON.parse(text) as Stored;
    const files = paths.map((each) => rebased(each, (file) => path.resolve(this.#project, file)));
    const fileAt = (index: number): string => files[index] ?? '';
    const inputs = lists.map((list) => list.map(fileAt));
    return runs.map(([file, run, at]) => [fileAt(file), { ...run, inputs: inputs[at] ?? NONE }]);
  }

  #textOf(entries: [string, LastRun][]): string {
    const indexes = new Map<string, number>();
    const indexOf = (file: string): number =>
      indexes.get(file) ?? indexes.set(file, indexes.size).size - 1;
    const lists: number[][] = [];
    const store = oncePerList((list) => lists.push(list.map(indexOf)) - 1);
    const runs: Stored['runs'] = entries
      .filter(([file]) => fs.existsSync(file))
      .map(([file, { inputs, ...run }]) => [indexOf(file), run, store(inputs)]);
    const paths = [...indexes.keys()].map((each) =>
      rebased(each, (file) => path.relative(this.#project, file)),
    );
    return JSON.stringify({ paths, lists, runs } satisfies Stored);
  }
}
