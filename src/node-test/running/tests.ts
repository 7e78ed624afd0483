// Patches tests and hooks as they run in a worker. The public API cannot tell when a test starts, skip it just
// before it runs, cancel it when it is stuck, or (before Node 24) give each test a timeout.
import { LONGEST_DELAY } from '../../base/index.js';
import { asTest, type DefinedTest as Test, isSuite } from '../defining/tests.js';
import { privateMembers } from '../private-parts.js';

type Body = (this: unknown, ...args: unknown[]) => unknown;

interface Fields {
  fn: Body;
  abortController: AbortController;
  expectedAssertions: number | undefined;
  finished: boolean;
  /** Optional: these two only improve a message, or end a process sooner. */
  hookType?: string;
  error?: { failureType?: string } | null;
}

const fieldsOf = privateMembers<Fields>('Test', {
  fn: ['function', 'to skip a test, and to time it'],
  abortController: ['object', 'to give up a test that is stuck'],
  expectedAssertions: ['any', 'to skip a test that has a plan'],
  finished: ['boolean', 'to know whether an error came after its test'],
});

interface Methods {
  createSubtest: Body;
  createHook: Body;
  run: (this: Test) => Promise<void>;
  runHook: (this: Test, ...args: unknown[]) => Promise<void>;
  postRun: (this: Test, error?: unknown) => void;
  skip: (this: Test, reason: string) => void;
  fail: (this: Test, error: Error) => void;
}

const asMethods = privateMembers<Methods>('Test', {
  createSubtest: ['function', 'to hear of the first test'],
  createHook: ['function', 'to hear of the first hook'],
  run: ['function', 'to hear a test start'],
  runHook: ['function', 'to skip the hooks of a suite that has nothing to run'],
  postRun: ['function', 'to hear a test end'],
  skip: ['function', 'to skip a test that is not chosen'],
  fail: ['function', 'to fail a test that is stuck'],
});

/** The prototype of tests and of the root, from which suites and hooks inherit. */
let methods: Methods;
let root: Test;

export function adoptRoot(test: Test): void {
  root = test;
  methods = asMethods(Object.getPrototypeOf(root));
}

/** Call it once the root has been constructed. */
export const checkFields = (): void => void fieldsOf(asTest(root));

/** For a hook, its kind, such as `before`. */
export const hookKind = (test: Test): string | undefined =>
  test.parent || test === root ? undefined : (fieldsOf(test).hookType ?? 'hook');

export const hasEnded = (test: Test): boolean => fieldsOf(test).finished;

export const wasGivenUp = (test: Test): boolean => fieldsOf(test).abortController.signal.aborted;

/** Fails a running test or hook, and makes node:test go on without waiting for it. */
export function giveUp(test: Test, message: string): void {
  const cause = Object.assign(new Error(message), { stack: `Error: ${message}` });
  const failure = { code: 'ERR_TEST_FAILURE', failureType: 'testAborted', cause };
  methods.fail.call(test, Object.assign(new Error(message), failure));
  fieldsOf(test).abortController.abort();
}

/** Adds `data` to each later event of a test. node:test copies every property of `test.loc` into its events. */
export function addToEvents(test: Test, data: object): void {
  Object.assign(test.loc ?? {}, data);
}

export interface TestListener {
  /** For tests and hooks, but not for suites. */
  onStart(test: Test): void;
  /** Also called for suites, and for tests that never started. It may be called twice for one test. */
  onEnd(test: Test): void;
  /** node:test has run out of tests, and has run the last hook. */
  onRest(): void;
}

export function listenToTests(listener: TestListener): void {
  const { run, postRun } = methods;
  methods.run = function () {
    if (this === root) return run.call(this).then(listener.onRest.bind(listener));
    listener.onStart(this);
    if (this.parent) return run.call(this);
    return run.call(this).finally(listener.onEnd.bind(listener, this));
  };
  methods.postRun = function (error) {
    listener.onEnd(this);
    postRun.call(this, error);
  };
}

/** node:test treats `timeout: Infinity` as unset, so pass the longest finite timeout instead. */
const withFiniteTimeout = (options: unknown): unknown =>
  (options as { timeout?: unknown } | undefined)?.timeout === Infinity
    ? { ...(options as object), timeout: LONGEST_DELAY }
    : options;

/**
 * Gives `limit` to each test and hook that has no timeout of its own. `timed` gives the function
 * to run in place of the test's own.
 */
export function limitTests(
  limit: number,
  timed: (body: Body, test: Test) => Body,
  onTimeout: () => void,
): void {
  for (const name of ['createSubtest', 'createHook'] as const) {
    const create = methods[name];
    methods[name] = function (...args) {
      return create.apply(this, args.map(withFiniteTimeout));
    };
  }
  const { run } = methods;
  // A hook may run many times.
  const limited = new WeakSet<Test>();
  methods.run = function () {
    if (this === root || limited.has(this)) return run.call(this);
    limited.add(this);
    this.timeout ??= limit;
    const test = fieldsOf(this);
    // Keep the function's `length`, by which node:test knows whether it takes a callback.
    test.fn = Object.defineProperty(timed(test.fn, this), 'length', { value: test.fn.length });
    test.abortController.signal.addEventListener('abort', () => {
      if (test.error?.failureType === 'testTimeoutFailure') onTimeout();
    });
    return run.call(this);
  };
}

/**
 * Skips each test for which `reasonToSkip` gives a reason when the test's turn has come, and the
 * hooks of each such suite.
 */
export function skipTests(reasonToSkip: (test: Test) => string | undefined): void {
  const { run, runHook } = methods;
  // Decided once, so that `after` runs exactly when `before` did.
  const idleSuites = new WeakMap<Test, boolean>();
  methods.run = function () {
    const reason = this.parent ? reasonToSkip(this) : undefined;
    if (reason !== undefined) {
      methods.skip.call(this, reason);
      Object.assign(fieldsOf(this), { fn: () => undefined, expectedAssertions: undefined });
    }
    return run.call(this);
  };
  methods.runHook = function (...args) {
    if (isSuite(this) && !idleSuites.has(this))
      idleSuites.set(this, reasonToSkip(this) !== undefined);
    return idleSuites.get(this) ? Promise.resolve() : runHook.apply(this, args);
  };
}
