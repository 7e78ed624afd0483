// What a worker does however its files are isolated: it follows the plan, and reports.
import { configureSpecs, timeLimit } from '../dsl/index.js';
import {
  becomeWorker,
  type FinishedMessage,
  importFromProject,
  type Task,
} from '../protocol/index.js';
import { hasIncidents, saveSnapshots } from '../should/index.js';
import { Ending, type Work } from './ending.js';
import { relay, takeFailures } from './events.js';
import { divertEvents, type Root, type Test, whenTestsBegin } from './internals.js';
import { takeLoadedFiles, trackLoads } from './loaded-files.js';
import { adopt, trackOwners } from './owners.js';
import { flush, tell, tellNow } from './pipe.js';
import { capturePrinting, dropMockWarning } from './printing.js';
import { noteRequireHooks } from './require-hooks.js';
import { exitCodeSetter, limitRunningStep, trackSteps } from './steps.js';
import { createFilter, type TestFilter } from './test-filter.js';
import { limitTime } from './time-limit.js';
import { adaptTsx } from './tsx.js';

export interface Runner extends Work {
  run(): Promise<void>;
}

export class Session {
  task: Task;
  readonly filter: TestFilter;
  readonly ending: Ending;
  readonly runner: Runner;
  #hasSaidFinished = false;

  constructor(task: Task, Isolation: new (session: Session) => Runner) {
    const { plan } = task;
    this.task = task;
    this.filter = createFilter(plan);
    this.runner = new Isolation(this);
    this.ending = new Ending(plan, this.runner);
    becomeWorker({
      plan,
      limitRunningStep,
      adopt,
      send: (message) => {
        if (message.type === 'incident') this.filter.bail?.noteFailure();
        // A spec's message leaves with its result.
        (message.type === 'spec' ? tell : tellNow)(message);
      },
    });
    timeLimit.ms = plan.timeout;
    configureSpecs(plan);
    if (task.hasTsx) adaptTsx(task.files);
    capturePrinting();
    dropMockWarning();
    trackOwners();
    trackLoads();
    process.on('exit', flush);
    whenTestsBegin((root, methods) => {
      this.#adapt(root, methods);
    });
  }

  /** Starts node:test in this process, and returns its root. */
  startTests(): Root {
    process.getBuiltinModule('node:test').after(() => undefined);
    return this.ending.root as Root;
  }

  async preload(): Promise<void> {
    noteRequireHooks();
    for (const specifier of this.task.plan.requires) await importFromProject(specifier);
  }

  /** Ends node:test's run, which gives up any test that is left and saves its snapshots. */
  async finish(): Promise<void> {
    await this.ending.root?.harness.teardown(true);
    this.sayFinished();
  }

  /** No more tests of this task will run. */
  endTask(): FinishedMessage {
    const hasFailed = takeFailures() > 0 || hasIncidents() || Boolean(process.exitCode);
    saveSnapshots(!hasFailed && this.runner.hasLoaded());
    return { type: 'finished', loaded: takeLoadedFiles(this.task.areLoadsKnown), exitCodeSetter };
  }

  sayFinished(message?: FinishedMessage): void {
    if (this.#hasSaidFinished) return;
    this.#hasSaidFinished = true;
    tellNow(message ?? this.endTask());
  }

  /** `isWhole` says that the exit loses nothing. */
  onExit(isWhole: boolean): void {
    if (isWhole) this.sayFinished();
    else saveSnapshots(false);
  }

  beginTask(task: Task): void {
    this.task = task;
    this.#hasSaidFinished = false;
    this.ending.reset();
  }

  #adapt(root: Root, methods: Test): void {
    const { timeout } = this.task.plan;
    divertEvents(root, relay);
    this.ending.adopt(root);
    // Each wraps the one before it, so a step is reported with its limit, and only if it is chosen.
    trackSteps(methods, () => {
      this.ending.check();
    });
    if (timeout !== undefined) limitTime(methods, timeout);
    this.filter.guard(methods);
  }
}
