// A spec or an all-hook while it runs: it calls the user's functions, waits for them, and can be
// stopped by what would otherwise leave it waiting for ever.
import { timers } from '../base/index.js';
import { type Caught, limitRunningStep, type Place } from '../protocol/index.js';
import { type CheckRecord, type Guards, hasIncidents } from '../should/index.js';
import { call, errorAt, type Hook, timeoutError } from './call.js';
import { ErrorCollector } from './error-collector.js';
import { noteExitCode } from './exits.js';
import type { Test } from './internals.js';
import { isLimit, timeLimit } from './time-limit.js';

const { setTimeout, clearTimeout } = timers;

/** How long an empty event loop is kept alive, since an unref'd timer or handle may still fire. */
const IDLE_LIMIT = 2000;

export interface Surroundings {
  /** For a subtest, its spec. */
  parent?: Running | undefined;
  test?: Test | undefined;
  timeout?: number | undefined;
  /** For a hook, its kind. */
  during?: string | undefined;
  /** Called as soon as it has been stopped. */
  onStop?: () => void;
}

export const running = new Map<Guards, Running>();

/** What is running, without the specs that only wait for a subtest. */
export function innermostRunning(): Running[] {
  const parents = new Set([...running.values()].map(({ around }) => around.parent));
  return [...running.values()].filter((one) => !parents.has(one));
}

type Failure = { thrown: unknown } | undefined;

export class Running {
  readonly errors: ErrorCollector;
  /** Whether it stopped waiting for some of the user's code, which may still be going on. */
  wasStopped = false;
  #step: { hook: Pick<Hook, 'during' | 'place'>; end: (failure: Failure) => void } | undefined;
  #keepAlive: NodeJS.Timeout | undefined;
  readonly #exitCode = process.exitCode;

  constructor(
    readonly record: CheckRecord,
    readonly place: Place,
    readonly around: Surroundings = {},
  ) {
    this.errors = new ErrorCollector(record.guards);
    running.set(record.guards, this);
  }

  get isWaiting(): boolean {
    return this.#step !== undefined;
  }

  /** Calls a hook or body, and keeps what it throws. Returns a promise only if it must be awaited. */
  attempt(hook: Hook, t: object): Promise<void> | undefined {
    let work: PromiseLike<unknown> | undefined;
    try {
      work = call(hook, t);
    } catch (thrown) {
      this.errors.add(thrown, hook.during);
    }
    return work && this.#wait(work, hook);
  }

  #wait(work: PromiseLike<unknown>, hook: Hook): Promise<void> {
    return new Promise((resolve) => {
      const end = (failure?: Failure): void => {
        if (this.#step?.end !== end) return;
        clearTimeout(this.#keepAlive);
        this.#step = this.#keepAlive = undefined;
        if (failure) this.errors.add(failure.thrown, hook.during);
        resolve();
      };
      this.#step = { hook, end };
      Promise.resolve(work).then(
        () => {
          end();
        },
        (thrown: unknown) => {
          end({ thrown });
        },
      );
    });
  }

  /** Stops waiting for the current hook or body, if there is one, which fails with `failure`. */
  stop(failure?: Failure): boolean {
    if (!this.#step) return false;
    this.wasStopped = true;
    this.#step.end(failure);
    this.around.onStop?.();
    return true;
  }

  /** Call the result at the end. It looks at the time, since no timer can fire while a spec blocks. */
  startClock({ hasOwnTimer }: { hasOwnTimer: boolean }): () => void {
    const limit = this.around.timeout;
    if (!isLimit(limit)) return () => undefined;
    const started = timers.now();
    const timedOut = (): Error => timeoutError('test', limit, this.place);
    const stop = (): void => {
      timeLimit.hasGivenUp = true;
      this.stop({ thrown: timedOut() });
    };
    const timer = hasOwnTimer ? setTimeout(stop, limit).unref() : undefined;
    if (timer) limitRunningStep(limit);
    return () => {
      clearTimeout(timer);
      const isLate = timers.now() - started > limit;
      if (isLate && !this.wasStopped) this.errors.add(timedOut());
    };
  }

  /** The event loop has run out of work. */
  onIdle(): void {
    if (!this.#step) return;
    const { timeout } = this.around;
    if (!this.#keepAlive) {
      this.#keepAlive = setTimeout(() => undefined, isLimit(timeout) ? timeout : IDLE_LIMIT);
      return;
    }
    const { during = 'the spec', place } = this.#step.hook;
    const message =
      `${during} waits for something that can never happen, since nothing is left to run.\n` +
      'Look for a promise that is never settled, a done that is never called, or a fake timer that is never advanced.';
    this.stop({ thrown: errorAt(new Error(message), place) });
  }

  /** All that went wrong. Code that was stopped halfway cannot be blamed for unfinished checks. */
  takeErrors(): Caught[] {
    const { guards } = this.record;
    if (this.wasStopped) {
      guards.openChecks.clear();
      guards.takeSwallowed();
      guards.takeUnfinished();
    }
    return this.errors.take(this.around.during);
  }

  end(state: 'ended' | 'abandoned'): void {
    this.record.guards.state = this.wasStopped ? 'abandoned' : state;
    running.delete(this.record.guards);
    if (process.exitCode !== this.#exitCode && !hasIncidents()) noteExitCode(this.record.owner);
  }
}
