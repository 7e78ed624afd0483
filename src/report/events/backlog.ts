import { keyOf } from './event.js';
import type { EventData } from './event.js';

/** A test or suite that the runner has queued. */
export interface Queued {
  data: EventData;
  /** Best known: with concurrent parents, the runner's events do not always say whose it is. */
  children: Queued[];
  hasBegun: boolean;
  isReported: boolean;
  /** Known as soon as it ends, though the runner reports it only after the tests before it. */
  result?: EventData | undefined;
}

/** Those with one key, and how many of them have begun, ended and been reported. */
interface Twins {
  all: Queued[];
  begun: number;
  ended: number;
  reported: number;
}

/** Keeps track of what one process has queued, to know what is lost if it stops short. */
export class Backlog {
  /** Until they are reported, so that a run does not keep the events of all its tests. */
  readonly topLevel = new Set<Queued>();
  /** How many have been queued and have neither ended nor been reported. */
  waiting = 0;
  readonly #twins = new Map<string, Twins>();
  /** The last to begin at each depth. */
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

  /** Gives nothing for a test that was cancelled before it was queued. */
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
