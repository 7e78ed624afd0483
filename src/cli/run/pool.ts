// Gives the files to workers, as many at once as `-j` says.
import { entryIn } from '../../base/index.js';
import type { WorkerMessage } from '../../protocol/index.js';
import type { Progress } from '../../report/index.js';
import { takeEarlyWorker } from './early-worker.js';
import type { EventOrder, Lane } from './event-order.js';
import type { Entry, PlannedLaunch } from './launch.js';
import { type FileRun, TaskEvents } from './task-events.js';
import { Watchdog } from './watchdog.js';
import { type Exit, WorkerProcess } from './worker-process.js';

export interface Job {
  /** In the order of the report. */
  entries: Entry[];
  jobs: number;
  /** How long each file took in an earlier run. */
  times?: Map<string, number>;
  /** Turns the watchdog off, since a process paused in a debugger looks like an endless loop. */
  isDebugging: boolean;
}

/** What one worker runs in one go: a file, or under `--no-isolate` a share of the files. */
interface Share {
  name: string;
  files: string[];
  launch: PlannedLaunch;
  sharesState: boolean;
  lane: Lane;
}

/** In milliseconds. Ctrl-C reaches the workers too, and one may die before the command gets the signal. */
const SIGNAL_DELAY = 100;
/** In milliseconds. Only slower files are started ahead of their turn, since reordering delays the report. */
const SLOW = 1000;

/** Groups the files by process. Under `--no-isolate`, adjacent files with one launch are split into `jobs` parts. */
function grouped(entries: Entry[], jobs: number): Entry[][] {
  const sharing = entries.filter(({ launch }) => launch.plan.isolate === 'none').length;
  const parts = Math.min(jobs, sharing);
  const groups: Entry[][] = [];
  let [seen, lastPart] = [0, -1];
  for (const entry of entries) {
    const isShared = entry.launch.plan.isolate === 'none';
    const part = isShared ? Math.floor((seen++ * parts) / sharing) : -1;
    const last = groups.at(-1);
    const isSamePart = isShared && (entry.sharesState || part === lastPart);
    if (isSamePart && last?.[0]?.launch === entry.launch) last.push(entry);
    else groups.push([entry]);
    lastPart = part;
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
  /** One slot for each job. */
  readonly #workers: (WorkerProcess | undefined)[];
  #isStopped = false;
  #progress: Progress | undefined;

  /** Starts the first processes, which take a while to be ready. They run nothing until `run`. */
  constructor(job: Job, order: EventOrder) {
    this.#job = job;
    this.#order = order;
    const { entries, times } = job;
    const groups = grouped(entries, job.jobs);
    const count = Math.min(job.jobs, groups.length);
    this.#queue = groups.map((group, index) => {
      const { file, launch, sharesState } = group[0] as Entry;
      const name =
        launch.plan.isolate === 'none' ? `process ${index + 1} of ${groups.length}` : file;
      return {
        name,
        files: group.map((each) => each.file),
        launch,
        sharesState,
        lane: order.add(),
      };
    });
    const slowness = ({ name }: Share): number => Math.max(times?.get(name) ?? 0, SLOW);
    if (count > 1) this.#queue.sort((a, b) => slowness(b) - slowness(a));
    this.#workers = this.#queue
      .slice(0, count)
      .map(({ launch }, at) => takeEarlyWorker(launch) ?? new WorkerProcess(launch, at + 1));
  }

  /** The files that were never begun. */
  get unstarted(): number {
    return this.#job.entries.length - this.runs.length;
  }

  /** One record for each file that was begun. The runs of a file in several projects are combined. */
  get runsByFile(): FileRun[] {
    const due = new Map<string, number>();
    for (const { file } of this.#job.entries) due.set(file, (due.get(file) ?? 0) + 1);
    const begun = new Map<string, FileRun[]>();
    for (const run of this.runs) entryIn(begun, run.file, () => []).push(run);
    return Array.from(begun, ([file, runs]) => {
      const [first] = runs as [FileRun];
      if (due.get(file) === 1) return first;
      const lists = runs.map(({ loaded }) => loaded);
      return {
        ...runs.find(({ isPartial }) => isPartial),
        file,
        passed: runs.length === due.get(file) && runs.every(({ passed }) => passed),
        duration: runs.reduce((sum, { duration }) => sum + duration, 0),
        loaded: lists.includes(undefined) ? undefined : [...new Set(lists.flat() as string[])],
      };
    });
  }

  async run(progress?: Progress): Promise<void> {
    this.#progress = progress;
    await Promise.all(this.#workers.map((_, slot) => this.#serve(slot)));
  }

  /** Kills the workers, so that `run` ends at once with the results so far. */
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
      await this.#runInSlot(share, slot, worker);
      this.#order.end(share.lane);
    }
    await this.#workers[slot]?.dismiss();
  }

  #mayStart(): boolean {
    return !this.#isStopped && !this.hasBailed;
  }

  /** Runs the share in the `waiting` worker, or in a new worker if there is none. */
  async #runInSlot(share: Share, slot: number, waiting: WorkerProcess | undefined): Promise<void> {
    if (!this.#mayStart()) return;
    const worker = (this.#workers[slot] = waiting ?? new WorkerProcess(share.launch, slot + 1));
    const { isDebugging } = this.#job;
    const { name, files, launch, lane } = share;
    const { plan, hasTsx } = launch;
    const isReused = worker.tasks > 0;
    const follower = this.#progress?.follow(plan.project);
    const events = new TaskEvents(
      name,
      (event) => {
        follower?.take(event);
        this.#order.push(lane, event);
      },
      { ...plan, rerunFlags: launch.rerunFlags, isReused },
    );
    const watchdog = new Watchdog(files[0] ?? name, worker.kill.bind(worker));
    if (isDebugging) watchdog.stop();

    const exit = await new Promise<Exit | undefined>((resolve) => {
      const hear = (message: WorkerMessage): void => {
        watchdog.hear(message);
        events.hear(message);
        if (message.type === 'file') follower?.begin(message.file);
        else if (message.type === 'chosen') this.hasChosen = true;
        else if (message.type === 'bail?') worker.answer((this.hasBailed ||= message.hasFailed));
        else if (message.type === 'finished' && message.isReusable) {
          // Wait two turns of the event loop: one reads the worker's last raw output, and the next delivers it.
          setImmediate(() => setImmediate(resolve, undefined));
        }
      };
      worker.start({ plan, files, hasTsx }, hear);
      void worker.exited.then(resolve);
    });
    watchdog.stop();
    if (exit?.signal && !this.#isStopped) await new Promise((on) => setTimeout(on, SIGNAL_DELAY));
    const rest = files.filter((file) => !events.runs.has(file));
    if (rest.length > 0 && !this.hasBailed) events.finished = undefined;
    events.end(exit, this.#isStopped);
    follower?.end();
    if (events.isGivenBack) {
      if (!exit) await worker.dismiss();
      return this.#runInSlot(share, slot, undefined);
    }
    this.hasBailed ||= plan.bail && events.hasFailed;
    this.testTime += events.testTime;
    if (isReused && events.hasFailed && !this.#isStopped) this.failedInReuse.push(name);
    for (const run of events.runs.values()) this.runs.push(run);

    // If the process died partway through its share, queue the remaining files for a new process.
    const canGoOn = rest.length < files.length && !share.sharesState;
    if (!events.finished && rest.length > 0 && canGoOn) {
      const next = { name: `${name}, with ${rest.length} files left`, lane: this.#order.add(lane) };
      this.#queue.unshift({ ...share, ...next, files: rest });
    }
    if (exit) this.#workers[slot] = undefined;
  }
}
