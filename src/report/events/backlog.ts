import { keyOf } from './event.js';
import type { EventData } from './event.js';

/** A test or suite that the runner has queued. */
export interface Queued {
  data: EventData;
  /** A best guess: when parents run concurrently, the runner's events do not always identify a child's parent. */
  children: Queued[];
  hasBegun: boolean;
  isReported: boolean;
  /** Set as soon as the test ends. The runner reports the result later, after the tests before this one. */
  result?: EventData | undefined;
}

/** The tests that share a name and a place, and how many of them have begun, ended and been reported. */
interface Twins {
  all: Queued[];
  begun: number;
  ended: number;
  reported: number;
}

/** Tracks the tests that one process has queued, to know which are lost if the process ends early. */
export class Backlog {
  /** Top-level tests not yet reported. Reported ones are removed, so that their events can be freed. */
  readonly topLevel = new Set<Queued>();
  /** How many have been queued and have neither ended nor been reported. */
  waiting = 0;
  readonly #twins = new Map<string, Twins>();
  /** The test that began most recently at each nesting depth. */
  readonly #latest: Queued[] = [];

  enqueue(data: EventData): void {
    const queued: Queued = { data, children: [], hasBegun: false, isReported: false };
    const key = keyOf(data.name, data);
    const twins = this.#twins.get(key);
    if (twins) twins.all.push(queued);
    else this.#twins.set(key, { all: [queued], begun: 0, ended: 0, reported: 0 });
    const parent = this.#latest[data.nesting - 1];
    if (parent) parent.children.push(queued);
    else this.topLevel.add(queued);
    this.waiting++;
  }

  begin(data: EventData): void {
    const twins = this.#twins.get(keyOf(data.name, data));
    const queued = twins?.all[twins.begun];
    if (!twins || !queued) return;
    twins.begun++;
    queued.hasBegun = true;
    this.#latest[data.nesting] = queued;
  }

  end(data: EventData): void {
    const twins = this.#twins.get(keyOf(data.name, data));
    if (!twins) return;
    twins.ended = Math.max(twins.ended, twins.reported);
    const queued = twins.all[twins.ended];
    if (!queued?.hasBegun) return;
    twins.ended++;
    queued.result = data;
    this.waiting--;
  }

  /** No more events will come. */
  close(): void {
    this.#latest.length = 0;
  }

  /** Marks a test as reported and returns it. Returns undefined if the test was cancelled before it was queued. */
  report(data: EventData): Queued | undefined {
    const key = keyOf(data.name, data);
    const twins = this.#twins.get(key);
    const queued = twins?.all[twins.reported++];
    if (!twins || !queued) return undefined;
    if (twins.reported === twins.all.length) this.#twins.delete(key);
    queued.isReported = true;
    this.topLevel.delete(queued);
    if (!queued.result) this.waiting--;
    queued.result = undefined;
    return queued;
  }
}
