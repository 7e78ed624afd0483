// Everything that the DSL uses of node:test beyond its public API, each with the reason. The tests
// check each of these on every supported Node.
import { createHook, executionAsyncResource } from 'node:async_hooks';
import type { Readable } from 'node:stream';
import type { TestContext, TestOptions } from 'node:test';
import { memoized } from '../base/index.js';
import type { Place } from '../protocol/index.js';
import { callAt } from './at-place.js';
import { nodeReadsPlacesAtOnce, nodeTest } from './node-versions.js';

/** node:test's own object for a test, a suite, a hook, or the root of them all. */
export interface Test {
  name: string;
  parent: Test | null;
  /** Set on a hook. */
  parentTest?: Test;
  root: Root;
  loc?: Place;
  subtests: Test[];
  buildPhaseFinished?: boolean;
  activeSubtests: number;
  hooks: { after: Test[] };
  timeout: number | null;
  /** The option `signal`. */
  outerSignal?: AbortSignal;
  abortController: AbortController;
  plan: object | null;
  expectFailure?: unknown;
  /** Its position in the report: `testNumber` on Node 20, `childNumber` on 22 and 24. */
  testNumber: number;
  childNumber?: number;
  start: (this: Test) => Promise<void>;
}

interface Root extends Test {
  /** Whether node:test runs only what is marked `only`. */
  only: boolean;
  config?: { isolation?: string };
  reporter: Readable;
  diagnostics: string[];
  harness: { counters: { failed: number; cancelled: number } };
}

const ofClass = (name: string, value: unknown): Test | undefined =>
  (value as { constructor?: { name: string } } | undefined)?.constructor?.name === name
    ? (value as Test)
    : undefined;

/**
 * The suite whose body is running. No public API tells that a `setup` was written inside a plain
 * `describe`, but while that body runs, its suite is the current async resource.
 */
export const runningSuite = (): Test | undefined => ofClass('Suite', executionAsyncResource());

export const parentSuite = (suite: Test): Test | undefined => ofClass('Suite', suite.parent);

/** The test whose function was just called. Its context does not tell the options it inherited. */
export const runningTest = (): Test | undefined => ofClass('Test', executionAsyncResource());

/** Whether another test or suite is running at the same time as `test`. */
export const hasNeighbours = (test: Test | undefined): boolean =>
  test?.parent ? test.parent.activeSubtests > 1 || hasNeighbours(test.parent) : false;

/** For async_hooks' `init`. The type alone does not tell, since users name resources of their own. */
export const isTestResource = (type: string, resource: object): boolean =>
  type === 'Test' && 'createSubtest' in resource;

/** Calls `listener` with the next test, suite or hook that is made, before it has any fields. */
export function onNextTest(listener: (test: Test) => void): void {
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      if (!isTestResource(type, resource)) return;
      hook.disable();
      listener(resource as Test);
    },
  }).enable();
}

/** The test, suite, hook or root that node:test gives the calling code to. A new hook tells. */
function currentTest(): Test | undefined {
  let made: Test | undefined;
  onNextTest((test) => (made = test));
  nodeTest().after(() => undefined);
  // The first call makes the root, before the hook.
  const test = made?.parentTest ?? made;
  test?.hooks.after.pop();
  return test;
}

/** The plain test that started the calling code, if one did. Only Node 26 has `getTestContext`. */
export function callingTest(): Test | undefined {
  const test = ofClass('Test', currentTest());
  return test?.parent ? test : undefined;
}

let root: Root | undefined;

/**
 * Starts node:test in this process. Only the root knows what `run()` or a configuration file asked
 * for, and only it holds the stream of results, which a process cannot otherwise reach.
 */
export function nodeRoot(): Root {
  root ??= currentTest()?.root;
  if (root) return root;
  throw new Error(`This version of specdox cannot run specs on Node ${process.version}.`);
}

/** Whether node:test has a reason of its own to set the exit code. */
export function nodeSawFailure(): boolean {
  const { harness, diagnostics } = nodeRoot();
  return harness.counters.failed + harness.counters.cancelled + diagnostics.length > 0;
}

/**
 * Defines a test that stands at `place`. node:test has no option for that, and `callAt` doubles
 * the time that a file takes to define its tests. But nothing reads the place of a test in a suite
 * until the suite's body has ended, so there it is corrected afterwards.
 */
export function testAt(
  place: Place,
  title: string,
  options: TestOptions,
  run: (t: TestContext) => unknown,
): unknown {
  const { it } = nodeTest();
  const suite = nodeReadsPlacesAtOnce ? undefined : runningSuite();
  const tests = suite?.loc?.file === place.file && !suite.buildPhaseFinished && suite.subtests;
  if (!tests) return callAt(place, it, title, options, run);
  const index = tests.length;
  const finished = it(title, options, run);
  Object.assign(tests[index]?.loc ?? {}, place);
  return finished;
}

/**
 * Puts `members` in front of those of one test's context, until the result is called. node:test has
 * no event for what a test asks of its context.
 */
export function override(t: TestContext, members: object): () => void {
  const nodes = Object.getPrototypeOf(t) as object;
  Object.setPrototypeOf(t, Object.setPrototypeOf(members, nodes) as object);
  return () => void Object.setPrototypeOf(t, nodes);
}

/** Stands in for a test's plan, and leaves its check to specdox. */
export class AssertionCounter {
  onCount: (() => void) | undefined;
  declare expected?: number;
  declare wait?: boolean | number;

  count(): void {
    this.onCount?.();
  }

  check(): undefined {
    return undefined;
  }

  // Node 20 counts with `plan.actual++`.
  get actual(): number {
    return 0;
  }

  set actual(_: number) {
    this.count();
  }
}

/**
 * Only a test's plan hears of each `t.assert` and `t.test`. To wrap them would spoil the message of
 * `t.assert.ok`, which quotes the source of its caller.
 */
export function takeOverPlan(test: Test): AssertionCounter {
  if (!test.plan) return (test.plan = new AssertionCounter());
  // `t.assert` may already hold this object.
  Reflect.deleteProperty(test.plan, 'actual');
  return Object.setPrototypeOf(test.plan, AssertionCounter.prototype) as AssertionCounter;
}

/**
 * Tells node:test, from Node 24, to accept the error that `test` is about to throw and to mark the
 * result. The option `expectFailure` would accept any error, even a mistake in the spec.
 */
export function acceptFailure(test: Test | undefined, label: string | undefined): boolean {
  if (!test || !('expectFailure' in test)) return false;
  test.expectFailure = { label };
  return true;
}

const ENDED = new DOMException('This operation was aborted', 'AbortError');

/** node:test aborts the signal of each test that ends. A new reason each time costs a stack trace. */
export function shareAbortReason({ abortController }: Test): void {
  abortController.abort = abortController.abort.bind(abortController, ENDED);
}

type Listener = (thrown: unknown, ...rest: unknown[]) => unknown;

const isNodeListener = memoized(
  (listener: Listener) => String(listener).includes('ERR_TEST_FAILURE'),
  new WeakMap(),
);

/**
 * Puts `takes` in front of node:test's listener for an event of the process, unless it is there
 * already. A second listener could not keep node:test from acting on the event too.
 */
export function precedeNodeListener(event: string, takes: (thrown: unknown) => boolean): void {
  const emitter: NodeJS.EventEmitter = process;
  for (const listener of emitter.rawListeners(event) as Listener[]) {
    if ('listener' in listener || !isNodeListener(listener)) continue;
    const wrapper: Listener = (thrown, ...rest) => takes(thrown) || listener(thrown, ...rest);
    // With `listener` on it, as on a wrapper of `once`, it is listed and removed as the original.
    emitter.off(event, listener).on(event, Object.assign(wrapper, { listener }));
  }
}

/** A stream has no public way to make its writes synchronous. */
export function makeStdoutBlocking(): void {
  const stdout = process.stdout as { _handle?: { setBlocking?: (blocking: boolean) => void } };
  stdout._handle?.setBlocking?.(true);
}

/**
 * Has the tests and suites that are queued together start in the order that `sort` gives them.
 * Only Node 26 can change the order itself.
 */
export function reorderTests(
  canMove: (test: Test) => boolean,
  sort: (tests: Test[]) => Test[],
): void {
  const { setImmediate } = globalThis;
  const batches = new Map<Test | null, Map<Test, (started: Promise<void>) => void>>();

  function startBatch(parent: Test | null, start: Test['start']): void {
    const batch = batches.get(parent);
    batches.delete(parent);
    const tests = [...(batch?.keys() ?? [])];
    const positions = tests.map(({ testNumber, childNumber }) => ({ testNumber, childNumber }));
    for (const [index, test] of sort(tests).entries())
      batch?.get(test)?.(start.call(Object.assign(test, positions[index])));
  }

  onNextTest((first) => {
    let methods = first;
    while (!Object.hasOwn(methods, 'start')) methods = Object.getPrototypeOf(methods) as Test;
    const { start } = methods;
    methods.start = function () {
      const { parent } = this;
      const isSubtest = parent !== this.root && !parentSuite(this);
      if (isSubtest || !canMove(this)) return start.call(this);
      if (!batches.has(parent)) {
        batches.set(parent, new Map());
        setImmediate(startBatch, parent, start);
      }
      return new Promise((resolve) => batches.get(parent)?.set(this, resolve));
    };
  });
}
