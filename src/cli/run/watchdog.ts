// Watches a worker from outside, since a spec that never yields stops every timer inside it.
import { HEARTBEAT, type RunningTest, type WorkerMessage } from '../../protocol/index.js';
import type { KillReason } from '../../report/index.js';
import { shortPath } from '../paths.js';

/** In milliseconds: how long a test may block past its timeout, and when to warn of a slow test. */
const GRACE = 2000;
const NAME_AFTER = 10_000;

function nameOf(test: RunningTest): string {
  const place = test.place ? ` (${shortPath(test.place.file)}:${test.place.line})` : '';
  return (test.isHook ? `a ${test.title} hook` : JSON.stringify(test.title)) + place;
}

function tellUser(text: string): void {
  // A terminal may be showing the line of progress.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}specdox: ${text}\n`);
}

export class Watchdog {
  readonly #kill: (reason: KillReason) => void;
  readonly #timer: NodeJS.Timeout;
  #file: string;
  #test: RunningTest | undefined;
  // Counted in timer ticks, not by the clock, so that a stall of the whole machine is not blamed on the spec.
  #runningFor = 0;
  #blockedFor = 0;
  #hasBegun = false;
  #hasSaidWhy = false;

  constructor(file: string, kill: (reason: KillReason) => void) {
    this.#file = shortPath(file);
    this.#kill = kill;
    this.#timer = setInterval(() => {
      this.#onBeat();
    }, HEARTBEAT).unref();
  }

  hear(message: WorkerMessage): void {
    if (message.type === 'alive') this.#blockedFor = 0;
    else if (message.type === 'running') {
      this.#test = message.test;
      this.#hasBegun = true;
      this.#blockedFor = 0;
      if (!message.isResumed) this.#runningFor = 0;
    } else if (message.type === 'file') {
      this.#file = shortPath(message.file);
      this.#hasBegun = this.#hasSaidWhy = false;
      this.#runningFor = this.#blockedFor = 0;
    } else if (message.type === 'waiting') {
      this.#hasSaidWhy = true;
      tellUser(`${this.#file} ${message.text}`);
    }
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #onBeat(): void {
    this.#runningFor += HEARTBEAT;
    this.#blockedFor += HEARTBEAT;
    const test = this.#test;
    if (test?.limit !== undefined && this.#blockedFor > test.limit + GRACE) {
      const message =
        `The process was killed, since ${nameOf(test)} timed out after ${test.limit}ms and never ` +
        'yielded. Is there an endless loop?';
      this.#kill({ message, isTimeout: true, place: test.place });
    }
    const isQuiet = !test && this.#hasSaidWhy;
    if ((isQuiet ? this.#blockedFor : this.#runningFor) !== NAME_AFTER) return;
    const seconds = `${NAME_AFTER / 1000} seconds`;
    if (test) tellUser(`${this.#file}: ${nameOf(test)} has been running for ${seconds}.`);
    else if (!this.#hasBegun) tellUser(`${this.#file} has been loading for ${seconds}.`);
    else tellUser(`${this.#file} has been busy outside any spec for ${seconds}.`);
  }
}
