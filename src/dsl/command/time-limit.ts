// `--timeout`. Node's own flag limits whole files before Node 24; this limits each test and hook.
import type { Test } from './internals.js';

// Taken now, since a spec may mock them.
const { setTimeout } = globalThis;
const exit = process.exit.bind(process);

/** How long a process whose tests are over may take to end by itself. */
const GRACE = 250;

const liftsLimit = (options: unknown): boolean =>
  (options as { timeout?: unknown } | undefined)?.timeout === Infinity;

/** What a test was waiting for when it timed out may keep the process alive for ever. */
function endSoon({ root }: Test): void {
  setTimeout(() => {
    root.harness.teardown();
    setTimeout(() => process.stdout.write('', () => exit()), GRACE).unref();
  }, GRACE).unref();
}

export function limitTime(methods: Test, limit: number): void {
  const { createSubtest, run } = methods;
  // node:test keeps no trace of `timeout: Infinity`.
  const unlimited = new WeakSet<Test>();
  const isUnlimited = (test: Test | null): boolean =>
    test !== null && (unlimited.has(test) || isUnlimited(test.parent));
  let hasTimedOut = false;

  methods.createSubtest = function (kind, ...args) {
    const test = createSubtest.call(this, kind, ...args);
    if (args.some(liftsLimit)) unlimited.add(test);
    return test;
  };
  methods.run = function () {
    // The root is run when the last test is over.
    if (this.root === this && !('hookType' in this)) {
      return run.call(this).then(() => {
        if (hasTimedOut) endSoon(this);
      });
    }
    if (!isUnlimited(this)) this.timeout ??= limit;
    this.signal.addEventListener('abort', () => {
      hasTimedOut ||= this.error?.failureType === 'testTimeoutFailure';
    });
    return run.call(this);
  };
}
