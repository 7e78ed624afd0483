// `--timeout`. Node's own flag limits whole files before Node 24; this limits each test and hook.
import type { Test } from './internals.js';
import { timeLimit } from '../dsl/index.js';

// Taken now, since a spec may mock them.
const { setTimeout } = globalThis;
const exit = process.exit.bind(process);

/** How long a process whose tests are over may take to end by itself. */
const GRACE = 250;

/** node:test keeps no trace of `timeout: Infinity`, so it becomes the longest that a timer takes. */
const withFiniteTimeout = (options: unknown): unknown =>
  (options as { timeout?: unknown } | undefined)?.timeout === Infinity
    ? { ...(options as object), timeout: 2 ** 31 - 1 }
    : options;

/** What a test was waiting for when it timed out may keep the process alive for ever. */
function endSoon({ root }: Test): void {
  setTimeout(() => {
    root.harness.teardown();
    setTimeout(() => process.stdout.write('', () => exit()), GRACE).unref();
  }, GRACE).unref();
}

export function limitTime(methods: Test, limit: number): void {
  const { run } = methods;

  for (const name of ['createSubtest', 'createHook'] as const) {
    const create = methods[name];
    methods[name] = function (...args) {
      return create.apply(this, args.map(withFiniteTimeout));
    };
  }
  methods.run = function () {
    // The root is run when the last test is over.
    if (this.root === this && !('hookType' in this)) {
      return run.call(this).then(() => {
        if (timeLimit.hasGivenUp) endSoon(this);
      });
    }
    this.timeout ??= limit;
    this.signal.addEventListener('abort', () => {
      timeLimit.hasGivenUp ||= this.error?.failureType === 'testTimeoutFailure';
    });
    return run.call(this);
  };
}
