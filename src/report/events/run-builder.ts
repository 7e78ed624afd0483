import { path, util } from '../../base/index.js';
import { COUNTER } from '../../protocol/index.js';
import { isFile, shownPath, workingFolder } from '../paths.js';
import { hasNodeFlag, storedSettings } from '../settings.js';
import { INTERRUPTED, withTotals } from '../totals.js';
import type { Report } from '../tree.js';
import type { Visitor } from '../walk.js';
import { type CoverageParts, coveragePartsOf } from './coverage.js';
import { rounded } from './event.js';
import type { EventData, RunnerEvent, TaskNews } from './event.js';
import type { SpecMessages } from './spec-messages.js';
import {
  Attribution,
  endsWatchedRun,
  isolationIsOff,
  mixesEvents,
  wasRelayed,
} from './node-versions.js';
import { earlyEndError } from './problems.js';
import { processEndOf } from './process-end.js';
import { TestProcess } from './test-process.js';
import type { Run } from './test-process.js';

const COVERAGE_ERROR =
  /^(?:Error: (?=[\d.]+% \w+ coverage)|Warning: (?=Could not .{0,9}code coverage|Code coverage))/;
/** The runner sends these events as they happen, and all other events file by file. */
const UNORDERED = new Set(['test:enqueue', 'test:dequeue', 'test:complete', 'test:log']);
const NAME_THEIR_FILE = new Set(['test:stdout', 'test:stderr', 'test:summary']);

// Bound at load, since a spec that runs in this process may mock `performance.now`.
const now = performance.now.bind(performance);

/** Builds the tree of one run from the runner's events, and tells a visitor as it grows. */
export class RunBuilder {
  /** Set when a run under --watch has had its last event. */
  isOver = false;
  /** Set when the tests run in this process, and so print straight to its output. */
  isInProcess = false;
  readonly #run: Run;
  readonly #startedAt = now();
  readonly #isWatching = hasNodeFlag('--watch');
  readonly #byEntry = new Map<string, TestProcess>();
  /** `#current` is the first process that is not closed. `#last` is the process that was added last. */
  #current: TestProcess | undefined;
  #last: TestProcess | undefined;
  /** The current task under the specdox command, which passes on the events of one task at a time. */
  #task: TestProcess | undefined;
  #attribution: Attribution<TestProcess> | undefined;
  /** Whether events are the runner's own objects. Stays false if a program copies them on their way here. */
  #getsOriginals = false;
  #hasDrained = false;
  #isSummingUp = false;
  #runnerFailed = false;
  #wasInterrupted = false;
  #hasBailed = false;
  #duration: number | undefined;
  #coverage: CoverageParts | undefined;

  constructor(messages: SpecMessages, visitor: Visitor) {
    this.#run = { messages, visitor, files: [], incidents: [], notes: [], unended: [] };
  }

  /** The file whose results are awaited. */
  get currentFile(): string | undefined {
    let process = this.#task ?? this.#current;
    while (process?.hasEnded) process = process.next;
    return process && isFile(process.entry) ? shownPath(process.entry) : undefined;
  }

  take(event: RunnerEvent): void {
    const { type, data } = event;
    if (type.startsWith('test:watch:')) {
      // These events have no data.
      this.#hasDrained ||= type === 'test:watch:drained';
      return;
    }
    if (data.specdox) this.#run.messages.sort(data.specdox);
    this.#hasBailed ||= data.hasBailed === true;
    if (type === 'test:diagnostic' && typeof data.message !== 'string') {
      // `t.diagnostic` accepts any value, not only a string.
      this.take({
        type,
        data: { ...data, message: util.inspect(data.message) },
      });
      return;
    }
    if (data.specdoxTask) this.#takeNews(data.specdoxTask);
    else if (this.#task && data.entryFile !== undefined) this.#task.take(event);
    else if (data.failsRun) this.#addError(data.message);
    else if (type === 'test:interrupted') this.#wasInterrupted = true;
    else if (type === 'test:coverage') this.#coverage = coveragePartsOf(data.summary);
    else if (type === 'test:summary' && this.#isSummingUp) this.#runnerFailed = !data.success;
    else if (type === 'test:plan' || this.#wasInterrupted) return;
    else if (type !== 'test:diagnostic' || !this.#takeSummingUp(data)) this.#route(event);
    this.isOver = this.#hasDrained && endsWatchedRun(event);
  }

  /** `cutShort` says why no more events will come, if the run is not over. */
  finish({ cutShort, exitCode }: { cutShort?: string; exitCode?: unknown } = {}): Report {
    const reason = this.#wasInterrupted ? INTERRUPTED : this.#isSummingUp ? undefined : cutShort;
    this.#attribution?.flush();
    this.#task?.close({ wasCutShort: reason !== undefined });
    for (let process = this.#current; process; process = process.next) {
      // Ctrl-C reaches the processes of the specs too, and they may be the first to end.
      process.close({ wasCutShort: reason !== undefined });
    }
    this.#run.messages.clear();
    if (reason !== undefined) this.#addError(reason, this.#run.unended);
    const notices = this.#run.messages.takeNotices();
    const report = this.#report(notices);
    // Under --watch, the runner's verdict and the exit code may be left from an earlier run.
    if (!report.ok || this.#isWatching || !(this.#runnerFailed || Number(exitCode))) return report;
    this.#addError('No spec failed, but node:test failed the run, or process.exitCode was set.');
    return this.#report(notices);
  }

  #report(notices: string[]): Report {
    const { files, incidents, notes } = this.#run;
    const duration = rounded(this.#duration ?? now() - this.#startedAt);
    const stopped = this.#wasInterrupted ? 'interrupt' : this.#hasBailed ? 'bail' : undefined;
    const results = { files, incidents, notes, notices };
    return withTotals({ duration, ...storedSettings(), stopped, ...results, ...this.#coverage });
  }

  #addError(message: string, unended: EventData[] = []): void {
    this.#run.incidents.push({
      type: 'incident',
      titles: [],
      problems: [earlyEndError(message, unended)],
    });
  }

  #takeNews(news: TaskNews): void {
    if (news.type === 'start') this.#task = new TestProcess(news.entry, this.#run, news.fields);
    if (news.type !== 'end') return;
    this.#task?.end(news.end);
    this.#task?.close();
    this.#task?.noteDurations(new Map(news.durations));
    this.#run.messages.clear();
    this.#task = undefined;
  }

  /** Handles a diagnostic that is about the whole run. Returns false for any other diagnostic. */
  #takeSummingUp({ message, nesting, line = 1, entryFile }: EventData): boolean {
    if (nesting > 0 || line > 1 || entryFile !== undefined) return false;
    const [, counter, value] = COUNTER.exec(message) ?? [];
    if (counter !== undefined) {
      this.#isSummingUp = true;
      // Under --watch, some versions of Node count from the first run.
      if (counter === 'duration_ms' && !this.#isWatching) this.#duration = Number(value);
    } else if (COVERAGE_ERROR.test(message)) this.#addError(message.replace(COVERAGE_ERROR, ''));
    else if (this.#isSummingUp || !this.#current) this.#run.notes.push(message);
    else return false;
    return true;
  }

  #route(event: RunnerEvent): void {
    const { type, data } = event;
    if (this.#isAboutFile(data)) {
      const process = this.#byEntry.get(data.file ?? '');
      if (type === 'test:enqueue' && this.#startsProcesses) {
        this.#addProcess(data.file ?? '');
        return;
      }
      if (process) {
        if (type === 'test:complete') process.end(processEndOf(data.details?.error));
        else if (type === 'test:start') this.#attribution?.settleOn(process, { isLast: true });
        return;
      }
    }
    if (!this.#last) {
      this.isInProcess = true;
      this.#addProcess(hasNodeFlag('--test') ? '' : mainScript());
    }
    const named = NAME_THEIR_FILE.has(type)
      ? path.resolve(workingFolder, data.file ?? '')
      : undefined;
    const sender = this.#byEntry.get(data.entryFile ?? named ?? '\0');
    if (!sender && mixesEvents && UNORDERED.has(type) && !this.isInProcess) {
      // Only the test's file tells the process. A test of a shared module is known by its result alone.
      this.#byEntry.get(data.file ?? '')?.take(event);
    } else if (!sender) this.#attribution?.take(event);
    else if (UNORDERED.has(type)) sender.take(event);
    else {
      this.#attribution?.settleOn(sender, { isLast: type === 'test:summary' });
      this.#deliver(sender, event);
    }
  }

  /** Whether the event is about the runner's wrapper test for a file, which is named by the file's path. */
  #isAboutFile(data: Partial<EventData>): boolean {
    const { nesting, line, column, name, file, entryFile } = data;
    if (nesting !== 0 || line !== 1 || column !== 1 || entryFile !== undefined) return false;
    if (this.isInProcess || name === undefined || path.resolve(workingFolder, name) !== file)
      return false;
    // A spec may also be named by its file's path and start at 1:1, but a spec's events are relayed.
    this.#getsOriginals ||= !wasRelayed(data);
    return !(this.#getsOriginals && wasRelayed(data));
  }

  /** Whether a queued wrapper test means a new process. It does not when isolation is off. */
  get #startsProcesses(): boolean {
    return this.#last !== undefined || this.#isWatching || !isolationIsOff();
  }

  #addProcess(entry: string): void {
    const process = new TestProcess(entry, this.#run);
    if (this.#last) this.#last.next = process;
    this.#last = process;
    this.#current ??= process;
    this.#byEntry.set(entry, process);
    this.#attribution ??= new Attribution(process, this.#deliver);
  }

  readonly #deliver = (sender: TestProcess, event: RunnerEvent): void => {
    for (; this.#current?.next && this.#current !== sender; this.#current = this.#current.next) {
      this.#current.close();
    }
    sender.take(event);
  };
}

/** The path of the main script. Resolved, since `node file` may leave out the extension. */
function mainScript(): string {
  const script = process.argv[1] ?? '';
  try {
    return process.getBuiltinModule('node:module').createRequire(script).resolve(script);
  } catch {
    return script;
  }
}
