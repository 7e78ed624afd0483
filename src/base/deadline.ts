import { timers } from './built-ins.js';
import { LONGEST_DELAY } from './promises.js';

export const isLimit = (ms: number | null | undefined): ms is number =>
  typeof ms === 'number' && ms < LONGEST_DELAY;

/** The time limit of one test, hook or body, from now. The limit may be changed as it runs. */
export class Deadline {
  readonly #start = timers.now();
  #timer: NodeJS.Timeout | undefined;

  constructor(public limit: number) {}

  /** In whole milliseconds. */
  get elapsed(): number {
    return Math.floor(timers.now() - this.#start);
  }

  /** Sets the timer, in place of any earlier one. Without a limit there is none. */
  onExpiry(listener: () => void, delay = this.limit - this.elapsed): NodeJS.Timeout | undefined {
    timers.clearTimeout(this.#timer);
    if (!isLimit(this.limit)) return undefined;
    return (this.#timer = timers.setTimeout(listener, Math.max(delay, 0)));
  }

  /** Stops the timer, and returns whether the limit has passed. This catches blocking code, which no timer can. */
  stop(): boolean {
    timers.clearTimeout(this.#timer);
    return this.elapsed > this.limit;
  }
}
