// `--isolate modules`: runs one file after another, each until the event loop is empty, as if the
// process were its own. Between them the process is put back as it was, or else it ends.
import { timers } from '../../base/index.js';
import { inFile } from '../../dsl/index.js';
import { atExit } from '../../protocol/index.js';
import { reportIncident } from '../../should/index.js';
import { STALLED } from '../ending.js';
import { reusableRoot } from '../internals.js';
import { loadFile } from '../load-file.js';
import { readTask, tellNow } from '../pipe.js';
import type { Runner, Session } from '../session.js';
import { workingFolder } from '../working-folder.js';
import { watchBuiltIns } from './built-ins.js';
import { FreshModules } from './fresh-modules.js';
import { Leftovers } from './leftovers.js';
import { Packages } from './packages.js';
import { restore } from './properties.js';

const { AsyncResource } = process.getBuiltinModule('node:async_hooks');
const { getHeapStatistics } = process.getBuiltinModule('node:v8');
const { mock } = process.getBuiltinModule('node:test');
// Taken now, since a spec may mock them.
const [cwd, chdir] = [process.cwd.bind(process), process.chdir.bind(process)];
const residentBytes = process.memoryUsage.rss.bind(process.memoryUsage);

/** Node keeps every ES module for good, so a process is replaced when it has grown by this much. */
const MAX_GROWTH = 200 * 2 ** 20;

export class ReusedProcess implements Runner {
  readonly #session: Session;
  /** Outside any test, which node:test would take for the parent of the next file's. */
  readonly #topLevel = new AsyncResource('specdox');
  readonly #packages = new Packages();
  readonly #modules: FreshModules;
  #leftovers: Leftovers | undefined;
  #root: ReturnType<typeof reusableRoot> | undefined;
  #hasLoaded = false;
  #firstSize: number | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.#modules = new FreshModules(session.task.plan.fresh, this.#packages);
  }

  hasLoaded = (): boolean => this.#hasLoaded;
  file = (): string => this.#session.task.files[0] ?? '';

  run(): Promise<void> {
    this.#root = reusableRoot(this.#session.startTests());
    atExit(() => {
      this.#session.onExit(this.#session.ending.mayExit);
    });
    watchBuiltIns();
    this.#leftovers = new Leftovers(() => this.#packages.loading + this.#modules.loaderCalls > 0);
    return this.#runFile();
  }

  async finish(isForced: boolean): Promise<void> {
    if (!this.#hasLoaded) this.#fail(new Error(`The file ${STALLED}`));
    await this.#root?.endRun();
    const finished = this.#session.endTask();
    if (isForced || !this.#putBack()) {
      this.#session.sayFinished(finished);
      return;
    }
    this.#session.sayFinished({ ...finished, isReusable: true });
    const task = readTask();
    if (!task) return;
    this.#session.beginTask(task);
    timers.setImmediate(() => void this.#runFile());
  }

  #fail(thrown: unknown): void {
    reportIncident({ entry: this.file(), titles: [] }, thrown);
  }

  async #runFile(): Promise<void> {
    const file = (process.argv[1] = this.file());
    this.#hasLoaded = false;
    this.#root?.beginRun(file);
    this.#packages.nextFile();
    tellNow({ type: 'file', file });
    const load = async (): Promise<void> => {
      this.#modules.begin(file);
      this.#session.filter.enter(file);
      await this.#session.preload();
      await loadFile(file);
    };
    try {
      await this.#topLevel.runInAsyncScope(() => inFile(file, load));
    } catch (thrown) {
      this.#fail(thrown);
    }
    this.#hasLoaded = true;
    this.#session.ending.check();
  }

  /** False if the process cannot serve another file. */
  #putBack(): boolean {
    const [modules, packages] = [this.#modules, this.#packages];
    // Only an exit tells the command of an exit code.
    if (process.exitCode || !this.#leftovers?.clear()) return false;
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
