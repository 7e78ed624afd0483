// `--isolate modules`: between files, the state of the process is restored. If that fails, the process ends.
import { startFolder } from '../../base/index.js';
import { type FreshModules, loadFreshModules } from '../../loader/index.js';
import type { Plan, RunnerInWorker } from '../../protocol/index.js';
import { currentOwner } from '../owners.js';
import { watchBuiltIn, watchBuiltIns } from './built-ins.js';
import { Leftovers } from './leftovers.js';
import { restore, watchChanges } from './properties.js';

const fresh = await loadFreshModules();
const { getHeapStatistics } = process.getBuiltinModule('node:v8');
const { mock } = process.getBuiltinModule('node:test');
// Taken now, since a spec may mock them.
const [cwd, chdir] = [process.cwd.bind(process), process.chdir.bind(process)];
const residentBytes = process.memoryUsage.rss.bind(process.memoryUsage);

/** Node never frees an ES module, so a process is replaced when it has grown by this many bytes. */
const MAX_GROWTH = 200 * 2 ** 20;

interface Host {
  readonly hasLoaded: boolean;
  /** Ends this process, and has the file that is loading run in a new one. */
  giveBack(): void;
}

export class Reuse {
  readonly #modules: FreshModules | undefined;
  readonly #leftovers: Leftovers;
  /** Another runner's file ends with its last test, whatever it leaves open. Ours waits for an empty event loop. */
  readonly #isForeign: boolean;
  #firstSize: number | undefined;

  /** Modules that are already loaded stay loaded, and their changes to globals are kept. */
  constructor(plan: Plan, runner: RunnerInWorker | undefined, host: Host) {
    if (!runner?.isolatesItself) {
      this.#modules = new fresh.FreshModules({
        fresh: plan.fresh,
        watchChanges,
        onBuiltIn: watchBuiltIn,
        hasLoaded: () => host.hasLoaded || currentOwner() !== undefined,
        giveBack: host.giveBack.bind(host),
      });
      watchBuiltIns();
    }
    this.#isForeign = runner !== undefined;
    this.#leftovers = new Leftovers(this.#modules);
  }

  beginFile(file: string): void {
    this.#modules?.beginFile(file);
  }

  /** Restores the process after a file. Returns false if the process cannot run another file. */
  async putBack(): Promise<boolean> {
    // The command sees an exit code only when the process exits.
    if (process.exitCode) return false;
    const [modules, leftovers] = [this.#modules, this.#leftovers];
    try {
      if (!this.#isForeign && !leftovers.areHarmless) return false;
      mock.reset();
      // First call the current `process.chdir`: graceful-fs wraps it, and caches the working folder.
      if (cwd() !== startFolder) process.chdir(startFolder);
      if (!restore()) return false;
      if (cwd() !== startFolder) chdir(startFolder);
      modules?.packages.spendOutdated();
      if (!(await leftovers.clear())) return false;
    } catch {
      return false;
    }
    return (modules?.endFile() ?? true) && !this.#hasGrown;
  }

  get #hasGrown(): boolean {
    const size = residentBytes();
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    return size > (this.#firstSize ??= size) + MAX_GROWTH || used > limit / 3;
  }
}
