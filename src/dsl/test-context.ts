// One try of a spec sees node:test's own TestContext. But the hooks, retries and counting happen in
// specdox, so the members that depend on those are answered here.
import type { TestContext } from 'node:test';
import { realTime, TIMED_OUT, within } from '../base/index.js';
import { callerPlace, restack } from '../failure/index.js';
import { processRecord, type CheckRecord } from '../should/index.js';
import { errorAt, type Hook } from './call.js';
import { original, override, type Plan, takeOverPlan, type Test } from './internals.js';
import type { HookOptions } from './types.js';

type Method = (...args: unknown[]) => unknown;

/** What the context needs to know of the try. */
export interface Try {
  record: CheckRecord;
  /** How many tries came before it. */
  index: number;
  /** Undefined until the body has ended. */
  outcome(): { failure: { thrown: unknown } | undefined } | undefined;
  startSubtest(args: unknown[]): unknown;
}

export class ContextWatch {
  /** What each call of `t.test` returned. */
  readonly subtests: unknown[] = [];
  isSkipped = false;
  isTodo = false;
  /** Gives the context back to node:test, which keeps it, and must not keep the spec's values. */
  readonly release: () => void;
  /** node:test's own signal, which is for all tries together. */
  readonly nodeSignal: AbortSignal;
  #controller: AbortController | undefined;
  #isAborted = false;
  #afterHooks: Hook[] | undefined = [];
  #plan: Plan | undefined;
  /** The calls of `t.assert`, and the counts at which the plan starts. */
  #assertions = 0;
  #base = { requirements: 0, assertions: 0, subtests: 0 };

  constructor(
    private readonly t: TestContext,
    test: Test | undefined,
    private readonly attempt: Try,
  ) {
    this.nodeSignal = t.signal;
    const { record, index } = attempt;
    const count = (by: number): void => {
      this.#assertions += by;
      record.requirements += by;
    };
    const declared = test && takeOverPlan(test, count.bind(undefined, 1));
    if (declared?.expected !== undefined) this.#plan = declared;
    const signal = (): AbortSignal => this.#signal;
    const node = (name: string): Method => original(t, name) as Method;
    const release = override(t, {
      get signal() {
        return signal();
      },
      get passed() {
        const outcome = attempt.outcome();
        return outcome !== undefined && !outcome.failure;
      },
      get error() {
        const failure = attempt.outcome()?.failure;
        return original(t, 'error') ?? (failure ? asTestFailure(failure.thrown) : null);
      },
      get attempt() {
        return index + Number(original(t, 'attempt') ?? 0);
      },
      skip: (reason: unknown) => ((this.isSkipped = true), node('skip')(reason)),
      todo: (reason: unknown) => ((this.isTodo = true), node('todo')(reason)),
      after: (fn: Hook['fn'], options?: HookOptions) => {
        if (!this.#afterHooks || typeof fn !== 'function') node('after')(fn, options);
        else this.#afterHooks.push({ ...options, fn, during: 'after', place: callerPlace() });
      },
      test: (...args: unknown[]) => {
        // The plan is about to count it as an assertion.
        if (test) count(-1);
        const finished = attempt.startSubtest(args);
        this.subtests.push(finished);
        return finished;
      },
      ...(test && { plan: this.#setPlan.bind(this) }),
    });
    this.release = () => {
      release();
      if (test) takeOverPlan(test, ignore);
    };
  }

  get #signal(): AbortSignal {
    if (!this.#controller) {
      const controller = (this.#controller = new AbortController());
      if (this.#isAborted || this.nodeSignal.aborted) controller.abort();
      else this.nodeSignal.addEventListener('abort', controller.abort.bind(controller, undefined));
    }
    return this.#controller.signal;
  }

  /** Aborts `t.signal`, as node:test does when it stops waiting for a test. */
  abort(): void {
    this.#isAborted = true;
    this.#controller?.abort();
  }

  /** What was given to `t.after`. It is kept from node:test, which would run it only after the last try. */
  takeAfterHooks(): Hook[] {
    const hooks = this.#afterHooks ?? [];
    this.#afterHooks = undefined;
    return hooks;
  }

  /** Adds an `after` hook of node:test. */
  addNodeHook(fn: (t: TestContext) => unknown, options?: HookOptions): void {
    // A hook keeps the record that it was added under.
    processRecord.run(() => (original(this.t, 'after') as Method)(fn, options));
  }

  #setPlan(expected: number, options?: Plan): void {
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
    // A plan that counts only what node:test would count is met too.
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
        else timer = realTime.setTimeout(poll, 5, resolve).unref();
      });
      const outcome = await within(wait === true ? Infinity : wait, met);
      realTime.clearTimeout(timer);
      if (outcome === TIMED_OUT) throw unmet(` in ${String(wait)}ms`);
    };
    return { fn, during: undefined, place };
  }
}

const ignore = (): undefined => undefined;

/** As node:test wraps what a test threw. */
function asTestFailure(cause: unknown): Error {
  const { message = 'test failed' } = Object(cause) as Partial<Error>;
  const error = new Error(typeof cause === 'string' ? cause : message, { cause });
  return Object.assign(error, { code: 'ERR_TEST_FAILURE', failureType: 'testCodeFailure' });
}
