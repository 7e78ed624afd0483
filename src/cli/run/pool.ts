// Gives the files to workers, as many at once as `-j` says.
import type { Plan, WorkerMessage } from '../../protocol/index.js';
import { takeEarlyWorker } from './early-worker.js';
import type { EventOrder, Lane } from './event-order.js';
import { type FileRun, TaskEvents } from './task-events.js';
import { Watchdog } from './watchdog.js';
import { type Exit, type Launch, WorkerProcess } from './worker-process.js';

export interface Job {
  /** In the order of the report. */
  files: string[];
  plan: Plan;
  jobs: number;
  /** Files that are started alike are given the same object. */
  launchOf: (file: string) => Launch;
  /** The files whose loads are known from an earlier run, and how long each took then. */
  known?: Set<string>;
  times?: Map<string, number>;
  /** A process that is paused in a debugger looks like one in an endless loop. */
  isDebugging: boolean;
}

/** What one worker runs in one go: a file, or under `--no-isolate` a share of the files. */
interface Share {
  name: string;
  files: string[];
  launch: Launch;
  lane: Lane;
}

/** In milliseconds. Ctrl-C reaches the workers too, and one of them may end before we hear it. */
const SIGNAL_DELAY = 100;
/** In milliseconds. To start a file out of turn delays the report, which pays only for a slow one. */
const SLOW = 1000;

function divide(files: string[], parts: number): string[][] {
  const boundary = (index: number): number => Math.ceil((index * files.length) / parts);
  return Array.from({ length: parts }, (_, at) => files.slice(boundary(at), boundary(at + 1)));
}

/** Packages of a workspace that differ in their tsx or tsconfig cannot share a process. */
function byLaunch(files: string[], launchOf: Job['launchOf']): string[][] {
  const groups: string[][] = [];
  let last: Launch | undefined;
  for (const file of files) {
    if (launchOf(file) !== last) groups.push([]);
    last = launchOf(file);
    groups.at(-1)?.push(file);
  }
  return groups;
}

export class Pool {
  readonly runs: FileRun[] = [];
  /** Whether a filter has chosen any test. */
  hasChosen = false;
  hasBailed = false;
  /** The files that failed in a process which had run others before. */
  readonly failedInReuse: string[] = [];
  testTime = 0;
  readonly #job: Job;
  readonly #order: EventOrder;
  readonly #queue: Share[];
  /** One for each job. */
  readonly #workers: (WorkerProcess | undefined)[];
  #isStopped = false;

  /** Starts the first processes, which take a while to be ready. They run nothing until `run`. */
  constructor(job: Job, order: EventOrder) {
    this.#job = job;
    this.#order = order;
    const { files, plan, launchOf, times } = job;
    const count = Math.min(job.jobs, files.length);
    const isShared = plan.isolate === 'none';
    const shares = isShared
      ? divide(files, count).flatMap((part) => byLaunch(part, launchOf))
      : files.map((file) => [file]);
    this.#queue = shares.map((files, index) => {
      const launch = launchOf(files[0] ?? '');
      const name = isShared ? `process ${index + 1} of ${shares.length}` : files.join();
      return { name, files, launch, lane: order.add() };
    });
    const slowness = ({ name }: Share): number => Math.max(times?.get(name) ?? 0, SLOW);
    if (count > 1) this.#queue.sort((a, b) => slowness(b) - slowness(a));
    this.#workers = this.#queue
      .slice(0, count)
      .map(({ launch }, at) => takeEarlyWorker(launch) ?? new WorkerProcess(launch, at + 1));
  }

  /** The files that were never begun. */
  get unstarted(): number {
    return this.#job.files.length - this.runs.length;
  }

  async run(): Promise<void> {
    await Promise.all(this.#workers.map((_, slot) => this.#serve(slot)));
  }

  /** Has `run` end at once, with what has been reported so far. */
  stop(): void {
    this.#isStopped = true;
    for (const worker of this.#workers) worker?.kill();
  }

  async #serve(slot: number): Promise<void> {
    for (let share; (share = this.#queue.shift());) {
      let worker = this.#workers[slot];
      if (worker && worker.launch !== share.launch) {
        await worker.dismiss();
        worker = undefined;
      }
      if (!this.#isStopped && !this.hasBailed) {
        this.#workers[slot] = worker ??= new WorkerProcess(share.launch, slot + 1);
        if (await this.#runShare(share, worker)) this.#workers[slot] = undefined;
      }
      this.#order.end(share.lane);
    }
    await this.#workers[slot]?.dismiss();
  }

  /** Resolves to how the worker ended, unless it waits for another task. */
  async #runShare(share: Share, worker: WorkerProcess): Promise<Exit | undefined> {
    const { plan, known, isDebugging } = this.#job;
    const { name, files, launch, lane } = share;
    const events = new TaskEvents(name, (event) => {
      this.#order.push(lane, event);
    });
    const watchdog = new Watchdog(files[0] ?? name, worker.kill.bind(worker));
    if (isDebugging) watchdog.stop();

    const isReused = worker.tasks > 0;
    const exit = await new Promise<Exit | undefined>((resolve) => {
      const hear = (message: WorkerMessage): void => {
        watchdog.hear(message);
        events.hear(message);
        if (message.type === 'chosen') this.hasChosen = true;
        else if (message.type === 'bail?') worker.answer((this.hasBailed ||= message.hasFailed));
        else if (message.type === 'finished' && message.isReusable) {
          // Its last raw output is read in this turn of the event loop, and heard in the next.
          setImmediate(() => setImmediate(resolve, undefined));
        }
      };
      const areLoadsKnown = files.every((file) => known?.has(file));
      const { hasTsx, isolate } = launch;
      worker.start({ plan: { ...plan, isolate }, files, hasTsx, areLoadsKnown }, hear);
      void worker.exited.then(resolve);
    });
    watchdog.stop();
    if (exit?.signal && !this.#isStopped) await new Promise((on) => setTimeout(on, SIGNAL_DELAY));
    const rest = files.filter((file) => !events.runs.has(file));
    if (rest.length > 0 && !this.hasBailed) events.finished = undefined;
    events.end(exit, this.#isStopped);
    this.hasBailed ||= plan.bail && events.hasFailed;
    this.testTime += events.testTime;
    if (isReused && events.hasFailed && !this.#isStopped) this.failedInReuse.push(name);
    for (const run of events.runs.values()) this.runs.push(run);

    // A process that ends in one file of its share must not take the others with it.
    // Mocha's files are another matter: each may depend on those before it.
    const canGoOn = rest.length < files.length && plan.mocha?.parallel !== false;
    if (!events.finished && rest.length > 0 && canGoOn) {
      const next = { name: `${name}, with ${rest.length} files left`, lane: this.#order.add(lane) };
      this.#queue.unshift({ ...next, files: rest, launch });
    }
    return exit;
  }
}
