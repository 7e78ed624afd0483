import { timers } from './built-ins.js';
import { LONGEST_DELAY } from './promises.js';

export const isLimit = (ms: number | null | undefined): ms is number =>
  typeof ms === 'number' && ms < LONGEST_DELAY;

/** The time limit of one test, hook or body, from now. */
export class Deadline {
  readonly #end: number;
  #timer: NodeJS.Timeout | undefined;

  constructor(readonly limit: number) {
    this.#end = timers.now() + limit;
  }

  onExpiry(listener: () => void): NodeJS.Timeout {
    return (this.#timer = timers.setTimeout(listener, Math.max(this.#end - timers.now(), 0)));
  }

  /** Stops the timer, and tells whether the time is up: no timer can fire while a function blocks. */
  stop(): boolean {
    timers.clearTimeout(this.#timer);
    return timers.now() > this.#end;
  }
}
