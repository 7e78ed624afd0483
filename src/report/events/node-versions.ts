// How the event streams of the supported Nodes differ.
import { nodeMajor } from '../../base/index.js';
import { hasNodeFlag, nodeOption } from '../settings.js';
import type { EventData, RunnerEvent } from './event.js';

/** Node 20 reports the tests that a filter leaves out as skipped, with these reasons. */
export const FILTERED_BY_NODE = ['test name does not match pattern', "'only' option not set"];

/** Whether the runner loads every file into its own process. */
export const isolationIsOff = (): boolean =>
  [...nodeOption('--test-isolation'), ...nodeOption('--experimental-test-isolation')].includes(
    'none',
  );

/** Whether this is the last event of a run under --watch, once its files have drained. */
export function endsWatchedRun({ type, data }: RunnerEvent): boolean {
  if (nodeMajor >= 22) return type === 'test:summary';
  if (hasNodeFlag('--experimental-test-coverage')) return type === 'test:coverage';
  return type === 'test:diagnostic' && data.message.startsWith('duration_ms ');
}

/**
 * Under --test-force-exit, a process on Node 22 or 24 exits with its last events unsent if they
 * have filled the pipe. Missing results then say nothing about whether their tests ran.
 */
export const mayHaveDroppedEvents = (received: number): boolean =>
  nodeMajor >= 22 && nodeMajor < 26 && received > 100 && hasNodeFlag('--test-force-exit');

/**
 * Whether an event came from a spec's process, even where there is no `entryFile` to say so. The
 * runner makes its own without a prototype, and those that it deserialises have one.
 */
export const wasRelayed = (data: Partial<EventData>): boolean =>
  Object.getPrototypeOf(data) !== null;

const minor = Number(process.versions.node.split('.')[1]);

/**
 * Whether the runner sends the queuing, start and end of each test as they happen, mixed with those of other files.
 * Until `entryFile` came in 26.6, such an event did not name its process. No event shows this, so the version must.
 */
export const mixesEvents = nodeMajor === 24 ? minor >= 18 : nodeMajor === 26 && minor >= 3;

/** What `Attribution` needs to know of the process that runs one file. */
export interface Sender {
  readonly entry: string;
  readonly hasEnded: boolean;
  readonly hasResults: boolean;
  /** The file that the runner reports after this one. */
  readonly next: this | undefined;
}

/**
 * Finds the process that sent an event, where events have no `entryFile` (Node 20, 22 and early
 * 24). An event's `file` is only where the test was defined, which may be a shared module.
 *
 * The runner relays events one file at a time, in order, but reports the end of a process at once.
 * So if a file's events began before its end was reported, that report marks the last of them. Otherwise
 * they come later, with no boundary before the next file's events. A new file then shows only by a
 * top-level test that turns out to be the first of its process. Events are held back until that is
 * known.
 *
 * Printed output can stall the runner's reading of a file. The unread events then come after the report
 * of the end, starting with that output, and again have no boundary before the next file's events.
 */
export class Attribution<Process extends Sender> {
  #current: Process;
  /** Whether the current process has nothing more to send once it is known to have ended. */
  #isUpToDate = false;
  #lastType = '';
  #held: RunnerEvent[] = [];
  readonly #deliver: (sender: Process, event: RunnerEvent) => void;

  constructor(first: Process, deliver: (sender: Process, event: RunnerEvent) => void) {
    this.#current = first;
    this.#deliver = deliver;
  }

  /** Call when the next event is known to be from `sender`, as printed output and a file's result are. */
  settleOn(sender: Process, { isLast = false } = {}): void {
    while (this.#held.length > 0) this.#release(sender !== this.#current);
    if (sender !== this.#current) this.#moveTo(sender);
    this.#isUpToDate = isLast || !sender.hasEnded;
  }

  /** No more events will come. */
  flush(): void {
    this.settleOn(this.#current);
  }

  take(event: RunnerEvent): void {
    const { type, data } = event;
    const [firstHeld] = this.#held;
    if (firstHeld) {
      this.#held.push(event);
      if (type !== 'test:complete' || data.nesting > 0) return;
      this.#release(data.testNumber === 1 && data.name === firstHeld.data.name);
      return;
    }
    const { hasEnded, hasResults, next } = this.#current;
    if (hasEnded && next) {
      const firstType = mixesEvents ? 'test:start' : 'test:enqueue';
      const mayBeFirst = type === firstType && data.nesting === 0 && hasResults;
      if (this.#isUpToDate || (mayBeFirst && data.file === next.entry)) this.#moveTo(next);
      else if (mayBeFirst && !mixesEvents && this.#lastType !== type) {
        this.#held.push(event);
        return;
      }
    }
    this.#pass(event);
  }

  #pass(event: RunnerEvent): void {
    this.#isUpToDate ||= !this.#current.hasEnded;
    this.#lastType = event.type;
    this.#deliver(this.#current, event);
  }

  #moveTo(sender: Process): void {
    this.#current = sender;
    this.#isUpToDate = false;
  }

  #release(beginsNextFile: boolean): void {
    const [first, ...rest] = this.#held;
    this.#held = [];
    if (beginsNextFile && this.#current.next) this.#moveTo(this.#current.next);
    if (first) this.#pass(first);
    for (const event of rest) this.take(event);
  }
}
