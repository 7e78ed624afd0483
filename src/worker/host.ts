// Runs the spec files of a worker, for every isolation mode and runner.
// The mode decides what happens between files: the process ends, is restored, or is left as it is.
import { nextTurn, timers, UsageError } from '../base/index.js';
import { environmentOf, openWindow } from '../dom/index.js';
import { configureSpecs, inFile, processScope, timeLimit } from '../dsl/index.js';
import { restack } from '../failure/index.js';
import {
  beginFile,
  importFile,
  startLoader,
  usesRegistry,
  takeLoadedFiles,
  trackLoads,
  withPlace,
} from '../loader/index.js';
import {
  checkTimers,
  hasNodeTestStarted,
  STARTED_TOO_EARLY,
  type TestRoot,
  whenTestsBegin,
} from '../node-test/index.js';
import {
  atExit,
  becomeWorker,
  type FinishedMessage,
  type RunnerInWorker,
  type SharedHost,
  type StartRunner,
  type Task,
} from '../protocol/index.js';
import {
  auditNow,
  enclosingRecord,
  forgetIncidents,
  hasIncidents,
  reportIncident,
  saveSnapshots,
} from '../should/index.js';
import { isFailure, relay, takeFailures } from './events.js';
import { looksLikeSpecs, runAsMain } from './main-script.js';
import { adopt, trackOwners } from './owners.js';
import { ask, flush, readTask, tell, tellNow } from './pipe.js';
import { capturePrinting, dropOwnWarnings } from './printing.js';
import type { Reuse } from './reuse/index.js';
import { shareProcess } from './shared-process.js';
import { exitCodeSetter, limitRunningStep, trackRunningTests } from './running-tests.js';
import { stalledFileError, TaskEnd, type Work } from './task-end.js';
import { TestFilter } from './test-filter.js';
import { catchCrash, catchStrayErrors } from './uncaught.js';

const { AsyncResource } = process.getBuiltinModule('node:async_hooks');
const exit = process.exit.bind(process);

export class Host implements Work, SharedHost {
  root: TestRoot | undefined;
  file = '';
  hasLoaded = false;
  #task: Task;
  #runner: RunnerInWorker | undefined;
  #reuse: Reuse | undefined;
  readonly #filter: TestFilter;
  readonly #end: TaskEnd;
  /** An async scope outside any test. Otherwise node:test would nest the next file's tests in an earlier test. */
  readonly #topLevel = new AsyncResource('specdox');
  /** The functions that undo the setup of the current file. They run in reverse order. */
  readonly #cleanUps: (() => unknown)[] = [];
  #cleaning = Promise.resolve();
  #stopWaiting: (() => void) | undefined;
  #progress: 'preparing' | 'importing' | 'failed' | 'finished' = 'preparing';
  #hasWindow = false;

  constructor(task: Task) {
    const { plan } = task;
    this.#task = task;
    this.#filter = new TestFilter(plan);
    this.#end = new TaskEnd(this);
    becomeWorker({
      plan,
      limitRunningStep,
      adopt,
      noteFocus: tell.bind(undefined, { type: 'focused' }),
      send: (message) => {
        if (message.type === 'incident') this.#filter.bail?.noteFailure();
        // A spec's message is queued, so that it is sent in one write with the spec's result.
        (message.type === 'spec' ? tell : tellNow)(message);
      },
    });
    timeLimit.ms = plan.timeout;
    configureSpecs(plan);
    startLoader(plan.loading, task);
    capturePrinting();
    dropOwnWarnings();
    checkTimers();
    trackOwners();
    trackLoads();
    process.on('exit', flush);
    catchCrash((error) => {
      this.#crash(error instanceof SyntaxError ? withPlace(error) : error);
    });
    if (hasNodeTestStarted()) this.#crash(restack(new UsageError(STARTED_TOO_EARLY), []));
    const emit: typeof relay = (type, data) => {
      if (type === 'test:complete' && isFailure(data)) this.#filter.bail?.noteFailure();
      relay(type, data);
    };
    whenTestsBegin(emit, (root) => {
      this.root = root;
      catchStrayErrors();
      trackRunningTests(plan.timeout, () => {
        this.#end.check();
      });
      // Install the filter last, so that an excluded test is neither reported nor timed.
      this.#filter.guard();
    });
  }

  async run(loadRunner: (name: string) => Promise<StartRunner>): Promise<void> {
    const { plan, files } = this.#task;
    const runner = plan.runner && (await (await loadRunner(plan.runner.name))(plan));
    this.#runner = runner;
    if (this.#isShared) {
      const root = this.#startTests();
      shareProcess(root, () => this.file);
      await (runner?.runFiles?.(files, this) ?? this.#runInSuites(root, files));
      this.#noteLoaded();
      return;
    }
    atExit(() => {
      if (this.#progress === 'importing' && this.#end.mayExit) this.#sayFinished();
      else if (this.#progress !== 'finished') saveSnapshots(false);
    });
    if (plan.isolate === 'modules') {
      const { Reuse } = await import('./reuse/index.js');
      this.#startTests().makeReusable();
      this.#reuse = new Reuse(plan, runner, this);
    }
    await this.#runAlone();
  }

  get #isShared(): boolean {
    return this.#task.plan.isolate === 'none' || this.#runner?.runFiles !== undefined;
  }

  /** Whether the task's file ends with its last test, whatever it leaves open. */
  get #isForeign(): boolean {
    return this.#runner !== undefined && !this.#runner.runFiles;
  }

  get endsAtOnce(): boolean {
    return this.#isForeign || this.#progress === 'failed';
  }

  get forcesExit(): boolean {
    return this.#task.plan.forceExit;
  }

  get mayBeScript(): boolean {
    return !this.#isShared && !this.#runner && !looksLikeSpecs(this.file);
  }

  /** Runs the task's one file, with the process to itself. */
  async #runAlone(): Promise<void> {
    const file = (process.argv[1] = this.#task.files[0] ?? '');
    if (this.#reuse) this.root?.beginRun(file);
    this.enter(file);
    const load = (): Promise<unknown> => this.wait(this.#load(file, () => this.#preload()));
    try {
      if (this.#isMain) {
        processScope.record.owner.entry = file;
        await load();
      } else await this.#topLevel.runInAsyncScope(() => inFile(file, load));
    } catch (thrown) {
      this.#progress = 'failed';
      this.#fail(thrown);
    }
    this.#noteLoaded();
  }

  /** Whether the file is the main script, as it is under `node --test`. */
  get #isMain(): boolean {
    return this.#task.plan.isolate === 'process' && !this.#runner;
  }

  /**
   * A file loads only when the one before it has run, so that their top-level code never overlaps.
   * Its suite is defined earlier, since node:test runs the root's `after` hooks as soon as it has
   * nothing queued.
   */
  async #runInSuites(root: TestRoot, files: string[]): Promise<void> {
    const preloading = this.wait(this.#preload());
    await preloading.catch(() => undefined);
    let previous: Promise<unknown> = Promise.resolve();
    for (const file of files) {
      // Wait one turn of the event loop, so that the previous file's pending callbacks run before this file loads.
      const turn = previous.then(nextTurn);
      await new Promise<void>((defineNext) => {
        const load = async (): Promise<void> => {
          if (this.#filter.bail?.hasFailed()) return;
          this.enter(file);
          // Each file fails with a broken preload, as it would in a process of its own.
          await inFile(file, () => this.wait(this.#load(file, () => preloading)));
        };
        const running = root.runInSuite(file, () => load().finally(defineNext), turn);
        previous = running.then(() => this.#endFile());
      });
    }
    this.hasLoaded = true;
    await previous;
  }

  /** Sets up a file's window, modules and preloads, and then imports the file, which defines its tests. */
  async #load(file: string, preload: () => Promise<unknown>): Promise<void> {
    const runner = this.#runner;
    this.#reuse?.beginFile(file);
    if (!runner) await this.#openWindow([file]);
    const { changes } = enclosingRecord();
    this.#cleanUps.push(() => runner?.endFile?.(file), changes.undo.bind(changes));
    // A runner whose files share their modules keeps its registry from file to file.
    if (!this.#isShared) await beginFile(file, this.#task.plan.requires);
    else if (!runner) await beginFile(file);
    await runner?.beginFile?.(file);
    await preload();
    this.#progress = 'importing';
    const load = async (): Promise<void> => {
      await (this.#isMain && !usesRegistry() ? runAsMain(file) : importFile(file));
    };
    await (runner?.loadFile ? runner.loadFile(file, load) : load());
  }

  /** Opens a DOM window for the first of `files` that asks for one. */
  async #openWindow(files: string[]): Promise<void> {
    for (const file of files) {
      const environment = environmentOf(file, this.#task.plan);
      if (!environment) continue;
      const use = { file, isShared: this.#isShared, isBare: this.#runner !== undefined };
      this.#cleanUps.push(await openWindow(environment, use));
      this.#hasWindow = true;
      return;
    }
  }

  #noteLoaded(): void {
    this.hasLoaded = true;
    tell({ type: 'loaded' });
    this.#end.check();
  }

  #endFile(): Promise<void> {
    const { file } = this;
    const cleanUps = this.#cleanUps.splice(0).reverse();
    this.#hasWindow = false;
    return (this.#cleaning = this.#cleaning.then(async () => {
      for (const cleanUp of cleanUps) {
        try {
          await this.wait(Promise.resolve(cleanUp()));
        } catch (thrown) {
          this.#fail(thrown, file);
        }
      }
    }));
  }

  #fail(thrown: unknown, entry = this.file): void {
    reportIncident({ entry, titles: [] }, thrown);
  }

  #crash(error: Error): never {
    this.#progress = 'failed';
    const entry = this.file || (this.#task.files[0] ?? '');
    reportIncident({ entry, titles: [] }, error, { exitedEarly: true });
    return exit(1);
  }

  onTestsEnd(): void {
    // A window's timers would keep the event loop from ever being empty.
    if (this.#hasWindow) void this.#endFile();
  }

  async finish(isForced: boolean): Promise<void> {
    const failure = await this.root?.unreportedFailure();
    if (failure) this.#fail(failure.thrown);
    await this.root?.endRun();
    await this.#endFile();
    // A forced end has no `beforeExit`, at which the mistakes outside any spec are reported.
    auditNow();
    const finished = this.#sumUp();
    // The command already knows each incident, so clear the exit code that they set: it would prevent reuse.
    if (this.#reuse) forgetIncidents();
    const isReusable = (!isForced || this.#isForeign) && (await this.#reuse?.putBack()) === true;
    this.#sayFinished({ ...finished, isReusable });
    const task = isReusable ? readTask() : undefined;
    if (!task) {
      if (isForced) exit();
      return;
    }
    this.#task = task;
    this.#progress = 'preparing';
    this.hasLoaded = timeLimit.hasGivenUp = false;
    this.#end.reset();
    timers.setImmediate(() => void this.#runAlone());
  }

  #sumUp(): FinishedMessage {
    const hasFailed = takeFailures() > 0 || hasIncidents() || Boolean(process.exitCode);
    saveSnapshots(!hasFailed && this.hasLoaded);
    return { type: 'finished', loaded: takeLoadedFiles(), exitCodeSetter };
  }

  #sayFinished(message?: FinishedMessage): void {
    if (this.#progress === 'finished') return;
    this.#progress = 'finished';
    tellNow(message ?? this.#sumUp());
  }

  /** Starts node:test in this process, and returns its root. */
  #startTests(): TestRoot {
    process.getBuiltinModule('node:test').after(() => undefined);
    return this.root as TestRoot;
  }

  async prepare(): Promise<void> {
    await this.#openWindow(this.#task.files);
    await this.#preload();
  }

  async #preload(): Promise<void> {
    for (const specifier of this.#task.plan.requires) await importFile(specifier);
  }

  enter(file: string): void {
    const isNew = file !== this.file || !this.#isShared;
    if (isNew && this.#task.files.includes(file))
      tellNow({ type: 'file', file: (this.file = file) });
    this.#filter.enter(file);
  }

  async wait(work: Promise<unknown>, stall?: string): Promise<unknown> {
    try {
      return await new Promise((resolve, reject) => {
        this.#stopWaiting = () => {
          reject(stall === undefined ? stalledFileError(this.file) : new Error(stall));
        };
        work.then(resolve, reject);
      });
    } catch (error) {
      throw error instanceof SyntaxError ? withPlace(error) : error;
    } finally {
      this.#stopWaiting = undefined;
    }
  }

  stopWaiting(): boolean {
    this.#stopWaiting?.();
    return this.#stopWaiting !== undefined;
  }

  runTests(file: string, define: () => void): Promise<void> {
    this.enter(file);
    return (this.root as TestRoot).runInSuite(file, () => {
      inFile(file, define);
    });
  }

  /** Exits, and asks the command to run the file in a new process. */
  giveBack(): never {
    this.#progress = 'finished';
    tellNow({ type: 'again' });
    return exit();
  }

  stop(): void {
    ask({ type: 'bail?', hasFailed: true });
  }

  allowExit(): void {
    process.exit = exit;
    atExit(() => {
      this.#sayFinished();
    });
  }
}
