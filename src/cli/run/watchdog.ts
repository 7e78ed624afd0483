// Watches a worker from outside, since a spec that never yields stops every timer inside it.
import { HEARTBEAT, type RunningTest, type WorkerMessage } from '../../protocol/index.js';
import type { KillReason } from '../../report/index.js';
import { shortPath } from '../spec-files.js';

/** In milliseconds: how long a step may block past its timeout, and when a slow one is named. */
const GRACE = 2000;
const NAME_AFTER = 10_000;

function nameOf(step: RunningTest): string {
  const place = step.place ? ` (${shortPath(step.place.file)}:${step.place.line})` : '';
  return (step.isHook ? `a ${step.title} hook` : JSON.stringify(step.title)) + place;
}

function tellUser(text: string): void {
  // A terminal may be showing the line of progress.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}specdox: ${text}\n`);
}

export class Watchdog {
  readonly #kill: (reason: KillReason) => void;
  readonly #timer: NodeJS.Timeout;
  #file: string;
  #step: RunningTest | undefined;
  // Counted in beats of our own, so that a machine which stalls us too is no fault of the spec's.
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
    else if (message.type === 'step') {
      this.#step = message.step;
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
    const step = this.#step;
    if (step?.limit !== undefined && this.#blockedFor > step.limit + GRACE) {
      const message =
        `The process was killed, since ${nameOf(step)} timed out after ${step.limit}ms and never ` +
        'yielded. Is there an endless loop?';
      this.#kill({ message, isTimeout: true, place: step.place });
    }
    const isQuiet = !step && this.#hasSaidWhy;
    if ((isQuiet ? this.#blockedFor : this.#runningFor) !== NAME_AFTER) return;
    const seconds = `${NAME_AFTER / 1000} seconds`;
    if (step) tellUser(`${this.#file}: ${nameOf(step)} has been running for ${seconds}.`);
    else if (!this.#hasBegun) tellUser(`${this.#file} has been loading for ${seconds}.`);
    else tellUser(`${this.#file} has been busy outside any spec for ${seconds}.`);
  }
}
