// Calls the function of a test or hook as mocha would: with `this`, with `done` if the function has
// a parameter, and with a timeout that the function may reset.
import { AsyncResource } from 'node:async_hooks';
import { Deadline, isThenable, UsageError } from '../../base/index.js';
import { Caller, errorAt, inContextOf, timeLimit } from '../../dsl/index.js';
import { isError, restack } from '../../failure/index.js';
import { type Caught, limitRunningStep } from '../../protocol/index.js';
import { currentRecord, noteUnlistedSpecs } from '../../should/index.js';
import { show } from '../../values/index.js';
import { Skip, type Call, type Runnable } from './members.js';
import { reportLeaks } from './leaks.js';
import { settings } from './settings.js';
import type { Body } from './types.js';
import { asMochaWork, takeUncaught, warnOfDropped } from './uncaught.js';

/**
 * The async context in which the last test or hook ended. Mocha calls the next one from there, so a hook that calls
 * `done` inside an AsyncLocalStorage passes its store on. Suites use this for per-test transactions.
 */
let lastEnd: AsyncResource | undefined;

class Invocation implements Call {
  readonly #deadline = new Deadline(Infinity);
  #outcome: { failure: Caught | undefined } | undefined;
  #onEnd: (() => void) | undefined;
  readonly #release = takeUncaught((thrown) => {
    this.#end({ thrown });
  });

  constructor(
    private readonly runnable: Runnable,
    private readonly fn: Body,
  ) {}

  /** Returns a promise only if there is something to await. */
  run(): Promise<void> | undefined {
    const { runnable } = this;
    runnable.call = this;
    this.#readLimit();
    runnable.ctx.test = runnable.ctx._runnable = runnable;
    try {
      if (this.fn.length > 0) this.#callWithDone();
      else this.#callPlain();
    } catch (thrown) {
      this.#threw(thrown);
    }
    if (this.#outcome) {
      this.#conclude();
      return undefined;
    }
    this.#startTimer();
    return new Promise<void>((resolve) => (this.#onEnd = resolve)).then(() => {
      this.#conclude();
    });
  }

  restartClock(): void {
    this.#readLimit();
    this.#startTimer();
  }

  #readLimit(): void {
    const limit = this.runnable.timeout() || undefined;
    this.#deadline.limit = limit ?? Infinity;
    // Killing a blocked process loses its other tests, so allow that only if the run sets a timeout.
    if (timeLimit.ms ?? settings?.timeout) limitRunningStep(limit);
  }

  /** As in mocha, each new timer waits for the whole limit. */
  #startTimer(): void {
    const expire = (): void => {
      timeLimit.hasGivenUp = true;
      this.#end({ thrown: this.#timeoutError() });
    };
    this.#deadline.onExpiry(expire, this.#deadline.limit);
  }

  skipped(): void {
    // End now: `skip()` may be called in a callback, where its throw would never reach this invocation.
    if (this.fn.length > 0) this.#end();
  }

  #callPlain(): void {
    const returned = (this.fn as () => unknown).call(this.runnable.ctx);
    if (!isThenable(returned)) {
      const complaint = '--async-only wants every test to take done or to return a promise';
      const isRefused = settings?.asyncOnly && this.runnable.type === 'test';
      this.#end(isRefused ? { thrown: this.#mistake(complaint) } : undefined);
      return;
    }
    returned.then(
      () => {
        this.#end();
      },
      (thrown: unknown) => {
        this.#end({ thrown });
      },
    );
  }

  #callWithDone(): void {
    const caller = new Caller();
    let calls = 0;
    let returnedPromise = false;
    const done = (error?: unknown): void => {
      if (++calls === 2 && this.#outcome && !this.#outcome.failure) {
        const options = error ? { cause: error } : {};
        caller.failRun(restack(new UsageError('done was called more than once', options)));
      } else if (error) {
        const complaint = `done was called with ${show(error)}, which is not an error`;
        this.#end({ thrown: isError(error) ? error : this.#mistake(complaint) });
      } else if (returnedPromise) {
        const complaint =
          'this function takes done and also returns a promise: drop one of the two';
        this.#end({ thrown: this.#mistake(complaint) });
      } else this.#end();
    };
    const returned = this.fn.call(this.runnable.ctx, done);
    if (!isThenable(returned)) return;
    returnedPromise = true;
    returned.then(undefined, (thrown: unknown) => {
      this.#threw(thrown);
    });
  }

  #threw(thrown: unknown): void {
    if (this.#outcome && !(thrown instanceof Skip)) warnOfDropped('an error after done', thrown);
    this.#end({ thrown });
  }

  #end(failure?: Caught): void {
    if (this.#outcome) return;
    const { runnable } = this;
    const isLate = this.#deadline.stop();
    this.#release();
    if (settings) lastEnd = new AsyncResource('Mocha');
    runnable.call = undefined;
    runnable.duration = this.#deadline.elapsed;
    this.#outcome = { failure: failure ?? (isLate ? { thrown: this.#timeoutError() } : undefined) };
    this.#onEnd?.();
  }

  #conclude(): void {
    reportLeaks(this.runnable);
    const failure = this.#outcome?.failure;
    if (failure && !this.runnable.pending) throw failure.thrown;
  }

  #mistake(message: string): Error {
    return errorAt(new UsageError(message), this.runnable.place);
  }

  #timeoutError(): Error {
    const { type, place } = this.runnable;
    const advice = this.fn.length > 0 ? 'call done sooner' : 'finish sooner';
    const message = `the ${type} timed out after ${this.runnable.timeout()}ms: ${advice}, or allow more with this.timeout(ms)`;
    return errorAt(new Error(message), place);
  }
}

/**
 * Throws or rejects if the function fails. Sets `runnable.pending` if the function skips. `isMixed`
 * means that the spec also has specdox setups or teardowns, and must share their async context.
 */
export function invoke(runnable: Runnable, isMixed = false): Promise<void> | undefined {
  const { fn } = runnable;
  // A dry run takes no snapshots, so it must not report the file's snapshots as unused.
  if (settings?.dryRun) noteUnlistedSpecs(currentRecord().owner.entry);
  if (!fn || settings?.dryRun) return undefined;
  const run = (): Promise<void> | undefined => new Invocation(runnable, fn).run();
  return lastEnd && !isMixed ? inContextOf(lastEnd, run) : asMochaWork(run);
}
