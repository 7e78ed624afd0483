// A running spec, `beforeAll` or `afterAll`. Calls and awaits the user's functions, and stops waiting on a
// timeout, an uncaught error or an empty event loop.
import { Deadline, isLimit, path, timers } from '../base/index.js';
import { placeOf, type Site, userFrames } from '../failure/index.js';
import type { DefinedTest } from '../node-test/index.js';
import { type Caught, isHeard, limitRunningStep, type Place, send } from '../protocol/index.js';
import { type CheckRecord, type Guards, hasIncidents, whyWaiting } from '../should/index.js';
import type { Owner } from '../should/index.js';
import { call, errorAt, type Hook } from './call.js';
import { timeLimit } from './command.js';
import { ErrorCollector } from './error-collector.js';

/** How long an empty event loop is kept alive, since an unref'd timer or handle may still fire. */
const IDLE_LIMIT = 2000;

export interface AboutRunning {
  /** For a subtest, its spec. */
  parent?: Running | undefined;
  test?: DefinedTest | undefined;
  timeout?: number | undefined;
  /** For a hook, its kind. */
  during?: string | undefined;
  /** Called when `stop` has ended a wait. */
  onStop?: () => void;
}

export const running = new Map<Guards, Running>();

/** What is running, without the specs that only wait for a subtest. */
export function innermostRunning(): Running[] {
  const parents = new Set([...running.values()].map(({ about }) => about.parent));
  return [...running.values()].filter((one) => !parents.has(one));
}

/** The last spec or hook that changed `process.exitCode`, and the code that it left. */
export let exitCodeSetter: { owner: Owner; code: unknown } | undefined;

/** Lines for the message of a spec that has waited too long. Often there are none. */
export function waitingAdvice(): string {
  const advice = whyWaiting();
  // sinon's fake timers have a `clock` property; node:test's do not.
  const isNodeMock =
    globalThis.setTimeout !== timers.setTimeout && !('clock' in Object(globalThis.setTimeout));
  if (advice || !isNodeMock) return advice;
  return (
    '\nsetTimeout is faked, so a timer fires only when the clock is advanced. ' +
    "But node:test's mock timers do not reach a function that was imported by name from node:timers " +
    "or node:timers/promises: write import timers from 'node:timers/promises', and call timers.setTimeout."
  );
}

export function timeoutError(what: string, limit: number, place: Place): Error {
  const error = new Error(`${what} timed out after ${limit}ms${waitingAdvice()}`);
  return errorAt(Object.defineProperty(error, 'name', { value: 'Timeout' }), place);
}

const noticed = new Set<string>();

/** Adds a sentence to the end of the report, once. It fails nothing. */
export function notice(entry: string, sentence: string, place?: Place): void {
  const text = place?.file
    ? `${path.relative('.', place.file)}:${place.line}: ${sentence}`
    : sentence;
  if (noticed.has(text)) return;
  noticed.add(text);
  if (isHeard()) send({ type: 'notice', entry, text });
  else process.emitWarning(text);
}

/** A hook or body that is being awaited. */
interface Wait {
  hook: Hook;
  end(failure?: Caught): void;
}

export class Running {
  readonly errors: ErrorCollector;
  /** Work that was started and not closed. What is left at the end is reported as notices, unless the spec failed. */
  readonly looseEnds = new Set<{ text: string; site: Site | undefined }>();
  /** How many loose ends have been added in all. */
  sites = 0;
  /** Whether `stop` ended the wait for the user's code, which may still be running. */
  wasStopped = false;
  /** Innermost last. There are several while an `around` hook waits for its spec. */
  readonly #waits: Wait[] = [];
  #keepAlive: NodeJS.Timeout | undefined;
  readonly #exitCode = process.exitCode;

  constructor(
    readonly record: CheckRecord,
    readonly place: Place,
    readonly about: AboutRunning = {},
  ) {
    this.errors = new ErrorCollector(record.guards);
    running.set(record.guards, this);
  }

  get isWaiting(): boolean {
    return this.#waits.length > 0;
  }

  /** Calls a hook or body, and keeps what it throws. Returns a promise only if it must be awaited. */
  attempt(hook: Hook, t: object): Promise<void> | undefined {
    const clock = isLimit(hook.timeout) ? this.#startHookClock(hook, hook.timeout) : undefined;
    const position = this.#waits.length;
    let work: PromiseLike<unknown> | undefined;
    try {
      work = call(hook, t);
    } catch (thrown) {
      this.errors.add(thrown, hook.during);
    }
    if (work) {
      clock?.watch();
      return this.#wait(work, hook, position, clock?.stop);
    }
    clock?.stop();
    return undefined;
  }

  #wait(
    work: PromiseLike<unknown>,
    hook: Hook,
    position: number,
    onEnd: (() => void) | undefined,
  ): Promise<void> {
    return new Promise((resolve) => {
      const end = (failure?: Caught): void => {
        const index = this.#waits.indexOf(wait);
        if (index < 0) return;
        this.#waits.splice(index, 1);
        timers.clearTimeout(this.#keepAlive);
        this.#keepAlive = undefined;
        if (failure) this.errors.add(failure.thrown, failure.during ?? hook.during);
        onEnd?.();
        resolve();
      };
      const wait = { hook, end };
      this.#waits.splice(position, 0, wait);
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
  stop(failure?: Caught): boolean {
    const wait = this.#waits.at(-1);
    if (!wait) return false;
    this.wasStopped = true;
    wait.end(failure);
    this.about.onStop?.();
    return true;
  }

  /** `watch` sets a timer. Without one, only `stop` finds out that the time is up. */
  #startClock(limit: number, timedOut: () => Caught, mayBlock = false) {
    const deadline = new Deadline(limit);
    let hasExpired = false;
    return {
      watch: (): NodeJS.Timeout | undefined =>
        deadline.onExpiry(() => {
          hasExpired = timeLimit.hasGivenUp = true;
          this.stop(timedOut());
        }),
      stop: (): void => {
        if (!deadline.stop() || hasExpired || mayBlock || this.wasStopped) return;
        const { thrown, during } = timedOut();
        this.errors.add(thrown, during);
      },
    };
  }

  #startHookClock({ during, place, mayBlock }: Hook, limit: number) {
    const timedOut = (): Caught => ({
      thrown: timeoutError(during ?? 'test', limit, place),
      during,
    });
    const clock = this.#startClock(limit, timedOut, mayBlock);
    // The command's watchdog tracks only one limit, and the spec's limit takes priority over a hook's.
    if (mayBlock || isLimit(this.about.timeout)) return clock;
    limitRunningStep(limit);
    const stop = (): void => {
      clock.stop();
      limitRunningStep(undefined);
    };
    return { ...clock, stop };
  }

  /** Starts the timeout of a whole try. Call the returned function when the try ends. */
  startSpecClock({ hasOwnTimer }: { hasOwnTimer: boolean }): (() => void) | undefined {
    const limit = this.about.timeout;
    if (!isLimit(limit)) return undefined;
    const timedOut = (): Caught => ({ thrown: timeoutError('test', limit, this.place) });
    const clock = this.#startClock(limit, timedOut);
    if (hasOwnTimer) {
      clock.watch()?.unref();
      limitRunningStep(limit);
    }
    return clock.stop;
  }

  /** The event loop has run out of work. */
  onIdle(): void {
    const wait = this.#waits.at(-1);
    if (!wait) return;
    const { timeout } = this.about;
    if (!this.#keepAlive) {
      this.#keepAlive = timers.setTimeout(() => undefined, isLimit(timeout) ? timeout : IDLE_LIMIT);
      return;
    }
    const { during = 'the spec', place } = wait.hook;
    const message =
      `${during} waits for something that can never happen, since nothing is left to run.\n` +
      'Look for a promise that is never settled, a done that is never called, or a fake timer that is never advanced.';
    this.stop({ thrown: errorAt(new Error(message + whyWaiting()), place) });
  }

  /** Removes and returns all errors. Unfinished checks are ignored if the code was stopped halfway. */
  takeErrors(): Caught[] {
    const { guards, owner } = this.record;
    if (this.wasStopped) {
      guards.openChecks.clear();
      guards.takeSwallowed();
      guards.takeUnfinished();
    }
    const caught = this.errors.take(this.about.during);
    for (const { text, site } of caught.length === 0 ? this.looseEnds : [])
      notice(owner.entry, text, site ? placeOf(userFrames(site)) : this.place);
    this.looseEnds.clear();
    return caught;
  }

  end(state: 'ended' | 'abandoned'): void {
    const { guards, owner } = this.record;
    guards.state = this.wasStopped ? 'abandoned' : state;
    running.delete(guards);
    const code = process.exitCode;
    if (code !== this.#exitCode && !hasIncidents())
      exitCodeSetter = code ? { owner, code } : undefined;
  }
}
