// Learns what a spec asks of its TestContext, which node:test does not tell.
import type { TestContext } from 'node:test';
import { callerPlace } from '../failure/index.js';
import { processRecord } from '../should/index.js';
import { callAt } from './at-place.js';
import type { Hook } from './call.js';
import { forbidsEmpty } from './empty.js';
import { intercept, originalMethod } from './internals.js';

/** Gives the function that node:test is to run in place of a subtest's `body`. */
type Adopt = (body: Hook, isTodo: boolean) => (t: TestContext) => Promise<void>;

export class ContextWatch {
  /** What each call of `t.test` returned. */
  readonly subtests: unknown[] = [];
  hasAfterHooks = false;
  /** The spec called `t.skip` or `t.todo`. Watched only where that matters. */
  isSkippedOrTodo = false;
  #adopt: Adopt | undefined;
  #afterHook: (() => unknown) | undefined;

  constructor(
    private readonly t: TestContext,
    adopt: Adopt,
  ) {
    this.#adopt = adopt;
    this.#watch('after', () => (this.hasAfterHooks = true));
    if (forbidsEmpty) {
      this.#watch('skip', () => (this.isSkippedOrTodo = true));
      this.#watch('todo', () => (this.isSkippedOrTodo = true));
    }
    intercept(t, 'test', (...args) => this.#subtest(args));
  }

  /** Sets the one `after` hook that is not the spec's own. */
  setAfterHook(hook: () => unknown): void {
    this.#afterHook = hook;
    // A hook keeps the record that it was added under.
    processRecord.run(() => originalMethod(this.t, 'after')(() => this.#afterHook?.()));
  }

  /** node:test keeps a finished test, which must not keep the spec's run and its lazy values. */
  release(): void {
    this.#adopt = this.#afterHook = undefined;
  }

  #watch(name: 'after' | 'skip' | 'todo', onCall: () => void): void {
    intercept(this.t, name, (...args) => {
      onCall();
      return originalMethod(this.t, name)(...args);
    });
  }

  #subtest(args: unknown[]): unknown {
    const adopt = this.#adopt;
    const place = callerPlace();
    const options = args.find((arg) => typeof arg === 'object') as
      { todo?: unknown } | null | undefined;
    const adopted = args.map((fn) => {
      if (typeof fn !== 'function' || !adopt) return fn;
      const run = adopt({ fn: fn as Hook['fn'], during: undefined, place }, Boolean(options?.todo));
      return Object.defineProperty(run, 'name', { value: fn.name });
    });
    const finished = callAt(place, originalMethod(this.t, 'test'), ...adopted);
    this.subtests.push(finished);
    return finished;
  }
}
