// A spec gets node:test's own TestContext. But specdox handles the hooks, retries and counting, so this file
// overrides the members that depend on them, for each try.
import type { TestContext } from 'node:test';
import { memoized, timers, TIMED_OUT, within } from '../base/index.js';
import { callerPlace, restack } from '../failure/index.js';
import {
  type AssertionCounter,
  type DefinedTest,
  override,
  takeOverPlan,
} from '../node-test/index.js';
import { processRecord, type CheckRecord } from '../should/index.js';
import { errorAt, type Hook } from './call.js';
import { refuse } from './refuse.js';
import type { HookOptions } from './types.js';

type Method = (...args: unknown[]) => unknown;

interface AssertionPlan {
  expected?: number | undefined;
  wait?: boolean | number | undefined;
}

/** What the context needs to know of the try. */
export interface WatchedTry {
  record: CheckRecord;
  /** Whether the spec is marked `.concurrent`. */
  isConcurrent: boolean;
  /** How many tries came before this one. */
  index: number;
  /** Undefined until the body has ended. */
  outcome(): { errors: readonly unknown[] } | undefined;
  startSubtest(args: unknown[]): unknown;
}

const watches = new WeakMap<object, ContextWatch>();
function watchOf(t: object): ContextWatch {
  const watch = watches.get(t);
  if (watch) return watch;
  throw restack(new TypeError('call this method on the context of a running spec, as in t.skip()'));
}

/**
 * node:test restores mocks first to last, which leaves the first of two mocks of one member in
 * place. So afterwards they are restored again, last to first.
 */
const restoringLastFirst = memoized((tracker: Record<string, Method | undefined>) => {
  const mocks: { restore(): void }[] = [];
  const follow = (name: string, after: (result: unknown) => unknown): void => {
    const method = tracker[name];
    if (!method) return;
    const value: Method = (...args) => {
      const result = method.apply(tracker, args);
      after(result);
      return result;
    };
    Object.defineProperty(tracker, name, { value, configurable: true, writable: true });
  };
  // `getter` and `setter` call `method`, and `reset` calls `restoreAll`.
  for (const name of ['method', 'property'])
    follow(name, (made) => mocks.push((made as { mock: (typeof mocks)[0] }).mock));
  follow('restoreAll', () => {
    for (const mock of mocks.toReversed()) mock.restore();
  });
  follow('reset', () => mocks.splice(0));
  return tracker;
}, new WeakMap());

const NO_TIMERS = {
  get: (): never =>
    refuse(
      't.mock.timers would change the clock of the specs that run at the same time: give this spec { concurrent: false }',
    ),
};

const members = {
  get signal() {
    return watchOf(this).signal;
  },
  get passed() {
    return watchOf(this).attempt.outcome()?.errors.length === 0;
  },
  get error() {
    const { errors = [] } = watchOf(this).attempt.outcome() ?? {};
    return original(this, 'error') ?? (errors.length > 0 ? asTestFailure(errors[0]) : null);
  },
  get attempt() {
    return watchOf(this).attempt.index + Number(original(this, 'attempt') ?? 0);
  },
  get mock() {
    const tracker = restoringLastFirst(
      original(this, 'mock') as Record<string, Method | undefined>,
    );
    if (watchOf(this).attempt.isConcurrent) Object.defineProperty(tracker, 'timers', NO_TIMERS);
    return tracker;
  },
  skip(reason: unknown) {
    watchOf(this).isSkipped = true;
    callOriginal(this, 'skip', reason);
  },
  todo(reason: unknown) {
    watchOf(this).isPending = true;
    callOriginal(this, 'todo', reason);
  },
  // These two also work when they are destructured from the context.
  get after() {
    const watch = watchOf(this);
    return watch.addAfterHook.bind(watch);
  },
  get test() {
    const watch = watchOf(this);
    return (...args: unknown[]) => watch.startSubtest(args);
  },
  plan(expected: number, options?: AssertionPlan) {
    watchOf(this).setPlan(expected, options);
  },
};

const original = (t: object, name: string): unknown =>
  Reflect.get(Object.getPrototypeOf(members) as object, name, t);

export const originalTest = (t: object): Method => (original(t, 'test') as Method).bind(t);

const callOriginal = (t: object, name: string, ...args: unknown[]): unknown =>
  (original(t, name) as Method).apply(t, args);

export class ContextWatch {
  /** What each call of `t.test` returned. */
  readonly subtests: unknown[] = [];
  isSkipped = false;
  isPending = false;
  /** node:test's own signal, which is for all tries together. */
  readonly nodeSignal: AbortSignal;
  readonly #restore: () => void;
  readonly #counter: AssertionCounter;
  #controller: AbortController | undefined;
  #isAborted = false;
  #afterHooks: Hook[] | undefined = [];
  #plan: AssertionPlan | undefined;
  /** The calls of `t.assert`, and the counts at which the plan starts. */
  #assertions = 0;
  #base = { requirements: 0, assertions: 0, subtests: 0 };

  constructor(
    private readonly t: TestContext,
    test: DefinedTest,
    readonly attempt: WatchedTry,
  ) {
    this.nodeSignal = t.signal;
    const counter = (this.#counter = takeOverPlan(test));
    counter.onCount = this.#count.bind(this, 1);
    if (counter.expected !== undefined) this.#plan = counter;
    watches.set(t, this);
    this.#restore = override(t, members);
  }

  /** Removes the overrides. node:test keeps the context, which must not keep the spec's values in memory. */
  release(): void {
    this.#restore();
    watches.delete(this.t);
    this.#counter.onCount = undefined;
  }

  #count(by: number): void {
    this.#assertions += by;
    this.attempt.record.requirements += by;
  }

  startSubtest(args: unknown[]): unknown {
    // Subtract one, since node:test's plan is about to count the subtest as an assertion.
    if (this.#counter.onCount) this.#count(-1);
    const finished = this.attempt.startSubtest(args);
    this.subtests.push(finished);
    return finished;
  }

  addAfterHook(fn: Hook['fn'], options: HookOptions | undefined): void {
    if (!this.#afterHooks || typeof fn !== 'function') callOriginal(this.t, 'after', fn, options);
    else this.#afterHooks.push({ ...options, fn, during: 'after', place: callerPlace() });
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      const controller = (this.#controller = new AbortController());
      if (this.#isAborted || this.nodeSignal.aborted) controller.abort();
      else {
        const abort = controller.abort.bind(controller, undefined);
        // The listener is removed when this try is aborted, since a spec may have many tries.
        this.nodeSignal.addEventListener('abort', abort, { signal: controller.signal });
      }
    }
    return this.#controller.signal;
  }

  /** Aborts `t.signal`, as node:test does when it stops waiting for a test. */
  abort(): void {
    this.#isAborted = true;
    this.#controller?.abort();
  }

  /** The hooks passed to `t.after`. They are kept from node:test, which would run them only after the last try. */
  takeAfterHooks(): Hook[] {
    const hooks = this.#afterHooks ?? [];
    this.#afterHooks = undefined;
    return hooks;
  }

  /** Adds an `after` hook of node:test. */
  addNodeHook(fn: (t: TestContext) => unknown, options?: HookOptions): void {
    // Outside the spec's record, which node:test's hook would otherwise keep alive.
    processRecord.run(() => callOriginal(this.t, 'after', fn, options));
  }

  setPlan(expected: number, options?: AssertionPlan): void {
    if (this.#plan) throw restack(new Error('cannot set plan more than once'));
    if (!Number.isSafeInteger(expected) || expected < 0)
      throw restack(new TypeError('t.plan needs a whole number of checks'));
    this.#plan = { expected, wait: options?.wait };
    const { requirements } = this.attempt.record;
    this.#base = { requirements, assertions: this.#assertions, subtests: this.subtests.length };
  }

  /** The step that checks the plan, if there is one. */
  planCheck(place: Hook['place']): Hook | undefined {
    if (!this.#plan) return undefined;
    const { expected, wait = false } = this.#plan;
    const subtests = (): number => this.subtests.length - this.#base.subtests;
    const received = (): number =>
      this.attempt.record.requirements - this.#base.requirements + subtests();
    // The plan is also met if it matches node:test's own count: `t.assert` calls and subtests.
    const isMet = (): boolean =>
      expected === received() || expected === this.#assertions - this.#base.assertions + subtests();
    const unmet = (after = ''): Error =>
      errorAt(
        new Error(`plan expected ${expected} assertions but received ${received()}${after}`),
        place,
      );
    const fn = async (): Promise<void> => {
      if (isMet()) return;
      if (wait === false) throw unmet();
      let timer: NodeJS.Timeout | undefined;
      const met = new Promise<void>(function poll(resolve) {
        if (isMet()) resolve();
        else timer = timers.setTimeout(poll, 5, resolve).unref();
      });
      const outcome = await within(wait === true ? Infinity : wait, met);
      timers.clearTimeout(timer);
      if (outcome === TIMED_OUT) throw unmet(` in ${String(wait)}ms`);
    };
    return { fn, during: undefined, place };
  }
}

/** Wraps a thrown value in the way that node:test does. */
function asTestFailure(cause: unknown): Error {
  const { message = 'test failed' } = Object(cause) as Partial<Error>;
  const error = new Error(typeof cause === 'string' ? cause : message, { cause });
  return Object.assign(error, { code: 'ERR_TEST_FAILURE', failureType: 'testCodeFailure' });
}
