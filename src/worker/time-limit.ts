// `--timeout`. Node's own flag limits whole files before Node 24; this limits each test and hook.
import { LONGEST_DELAY } from '../base/index.js';
import { timeLimit } from '../dsl/index.js';
import type { Test } from './internals.js';

/** node:test keeps no trace of `timeout: Infinity`. */
const withFiniteTimeout = (options: unknown): unknown =>
  (options as { timeout?: unknown } | undefined)?.timeout === Infinity
    ? { ...(options as object), timeout: LONGEST_DELAY }
    : options;

const now = performance.now.bind(performance);

/** node:test's clock is a timer, which a function that blocks and then returns gets ahead of. */
function failIfLate(test: Test, limit: number): void {
  const { fn } = test;
  const timed = function (this: unknown, ...args: unknown[]): unknown {
    const deadline = now() + limit;
    const check = <Result>(result: Result): Result => {
      if (now() <= deadline) return result;
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- as node:test words it
      throw `test timed out after ${limit}ms`;
    };
    const result = fn.apply(this, args);
    return result instanceof Promise ? result.then(check) : check(result);
  };
  // Its length tells node:test whether it takes a callback.
  test.fn = Object.defineProperty(timed, 'length', { value: fn.length });
}

export function limitTime(methods: Test, limit: number): void {
  const { run } = methods;

  for (const name of ['createSubtest', 'createHook'] as const) {
    const create = methods[name];
    methods[name] = function (...args) {
      return create.apply(this, args.map(withFiniteTimeout));
    };
  }
  const checked = new WeakSet<Test>();
  methods.run = function () {
    if (!this.parent && !this.hookType) return run.call(this);
    this.timeout ??= limit;
    if (this.timeout < LONGEST_DELAY && !checked.has(this)) failIfLate(this, this.timeout);
    checked.add(this);
    this.signal.addEventListener('abort', () => {
      timeLimit.hasGivenUp ||= this.error?.failureType === 'testTimeoutFailure';
    });
    return run.call(this);
  };
}
