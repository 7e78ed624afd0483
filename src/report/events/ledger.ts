import { keyOf } from './event.js';
import type { EventData } from './event.js';

/** A test or suite that the runner has queued. */
export interface Queued {
  data: EventData;
  /** Best known: with concurrent parents, the runner's events do not always say whose it is. */
  children: Queued[];
  hasBegun: boolean;
  isReported: boolean;
}

/** Those with one key, and how many of them have begun and have been reported. */
interface Twins {
  all: Queued[];
  begun: number;
  reported: number;
}

/** Keeps track of what one process has queued, to know what is lost if it stops short. */
export class Ledger {
  readonly topLevel: Queued[] = [];
  /** How many have been queued and not yet reported. */
  waiting = 0;
  readonly #twins = new Map<string, Twins>();
  /** The last to begin at each depth. */
  readonly #latest: Queued[] = [];

  enqueue(data: EventData): void {
    const queued: Queued = { data, children: [], hasBegun: false, isReported: false };
    const key = keyOf(data.name, data);
    const twins = this.#twins.get(key);
    if (twins) twins.all.push(queued);
    else this.#twins.set(key, { all: [queued], begun: 0, reported: 0 });
    (this.#latest[data.nesting - 1]?.children ?? this.topLevel).push(queued);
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

  /** Gives nothing for a test that was cancelled before it was queued. */
  report(data: EventData): Queued | undefined {
    const key = keyOf(data.name, data);
    const twins = this.#twins.get(key);
    const queued = twins?.all[twins.reported++];
    if (!twins || !queued) return undefined;
    if (twins.reported === twins.all.length) this.#twins.delete(key);
    queued.isReported = true;
    this.waiting--;
    return queued;
  }
}
