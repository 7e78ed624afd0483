// `--isolate modules`: between files the process is put back as it was, or else it ends.
import type { Plan, RunnerInWorker } from '../../protocol/index.js';
import { workingFolder } from '../working-folder.js';
import { watchBuiltIns } from './built-ins.js';
import { FreshModules } from './fresh-modules.js';
import { Leftovers } from './leftovers.js';
import { Packages } from './packages.js';
import { restore } from './properties.js';

const { getHeapStatistics } = process.getBuiltinModule('node:v8');
const { mock } = process.getBuiltinModule('node:test');
// Taken now, since a spec may mock them.
const [cwd, chdir] = [process.cwd.bind(process), process.chdir.bind(process)];
const residentBytes = process.memoryUsage.rss.bind(process.memoryUsage);

/** Node keeps every ES module for good, so a process is replaced when it has grown by this much. */
const MAX_GROWTH = 200 * 2 ** 20;

export class Reuse {
  readonly #packages = new Packages();
  readonly #modules: FreshModules;
  readonly #leftovers: Leftovers;
  #firstSize: number | undefined;

  constructor(
    plan: Plan,
    readonly runner: RunnerInWorker | undefined,
  ) {
    this.#modules = new FreshModules(plan.fresh, this.#packages);
    watchBuiltIns();
    this.#leftovers = new Leftovers(() => this.#packages.loading + this.#modules.loaderCalls > 0);
  }

  beginFile(file: string): void {
    this.#packages.nextFile();
    this.#modules.begin(file);
  }

  /** False if the process cannot serve another file. */
  putBack(): boolean {
    const [modules, packages] = [this.#modules, this.#packages];
    // Only an exit tells the command of an exit code.
    if (process.exitCode || !this.#leftovers.clear()) return false;
    try {
      mock.reset();
      // First through the function as it is now, since graceful-fs's keeps a copy of the folder.
      if (cwd() !== workingFolder) process.chdir(workingFolder);
      if (!restore()) return false;
      if (cwd() !== workingFolder) chdir(workingFolder);
    } catch {
      return false;
    }
    modules.forget();
    return !modules.isStale && !packages.isEntangled && packages.loading === 0 && !this.#hasGrown;
  }

  get #hasGrown(): boolean {
    const size = residentBytes();
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    return size > (this.#firstSize ??= size) + MAX_GROWTH || used > limit / 3;
  }
}
