// To notice a forgotten await, an async check has to know whether anyone is waiting for it. `await`
// skips the `then` method of a plain promise, but calls that of a subclass.
import { timers } from '../../base/index.js';
import type { Site } from '../../failure/index.js';
import type { Guards, OpenCheck } from '../record/guards.js';
import type { Check } from './check.js';

class NoticingPromise extends Promise<unknown> {
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  #onAwait: (() => void) | undefined;

  static following(outcome: Promise<unknown>, onAwait: () => void): NoticingPromise {
    const promise = new NoticingPromise((resolve, reject) => void outcome.then(resolve, reject));
    promise.#onAwait = onAwait;
    return promise;
  }

  override then<A = unknown, B = never>(
    onFulfilled?: ((value: unknown) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#onAwait?.();
    return super.then(onFulfilled, onRejected);
  }
}

/** An async check, which the guards watch until it has been awaited. */
export class Awaitable implements OpenCheck {
  readonly promise: Promise<unknown>;
  #isAwaited = false;
  #isSettled = false;

  constructor(
    outcome: Promise<unknown>,
    private readonly check: Check,
    readonly site: Site,
    private readonly guards: Guards,
  ) {
    const release = (): void => void guards.openChecks.delete(this);
    const onSettled = (): void => {
      this.#isSettled = true;
      // A check that nobody awaits stays open a moment longer, so that a spec which does not wait at
      // all is caught however quickly the promise settles.
      if (this.#isAwaited) release();
      else timers.nextTick(release);
    };
    guards.openChecks.add(this);
    outcome.then(onSettled, onSettled);
    this.promise = NoticingPromise.following(outcome, () => {
      this.#isAwaited = true;
      if (this.#isSettled) release();
    });
  }

  /** False once the spec has been failed for not awaiting this check. */
  get isWatched(): boolean {
    return this.guards.openChecks.has(this);
  }

  complaint(): string {
    const { step, definition } = this.check;
    const chain = `${step.opening.name}(…)${step.wording.words}.${definition.name}(…)`;
    return `${chain} was still open when the spec ended: write await ${chain}`;
  }
}
