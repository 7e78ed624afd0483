// node:test's internal objects for tests and suites. No public API exposes them, but they are async resources, so
// async_hooks does.
import { createHook, executionAsyncResource } from 'node:async_hooks';
import type { Readable } from 'node:stream';
import type { TestContext, TestOptions } from 'node:test';
import { callAt, timers, wasNodeGiven } from '../../base/index.js';
import type { Place } from '../../protocol/index.js';
import { privateMembers, relyOn } from '../private-parts.js';
import { checkNodeListeners, replace } from './process.js';

type Define<Context> = (
  title: string,
  options: TestOptions,
  fn: (t: Context) => unknown,
) => unknown;
type SuiteContext = Pick<TestContext, 'name' | 'signal'>;

export interface NodeTest {
  it: Define<TestContext>;
  describe: Define<SuiteContext>;
  before: (fn: (t: SuiteContext) => unknown) => void;
  after: (fn: (t: SuiteContext) => unknown) => void;
}

const { hrtime } = process;
let loaded: NodeTest | undefined;

/**
 * Loads node:test on first use, since specdox is also imported where no test is defined. By then the file may have
 * faked the timers, so the real ones are put back while node:test loads and saves them.
 */
export function nodeTest(): NodeTest {
  if (loaded) return loaded;
  const holder = process.getBuiltinModule('node:timers');
  const names = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] as const;
  const putBacks = names.map((name) => replace(holder, name, timers[name]));
  putBacks.push(replace(process, 'hrtime', hrtime));
  loaded = process.getBuiltinModule('node:test') as NodeTest;
  for (const putBack of putBacks) putBack();
  return loaded;
}

/** A test, a suite, a hook, or the root of them all. */
export interface DefinedTest {
  name: string;
  parent: DefinedTest | null;
  /** A hook has this in place of `parent`. `currentTest` checks that the field exists. */
  parentTest?: DefinedTest;
  loc: Place | undefined;
  subtests: DefinedTest[];
  concurrency: number;
  activeSubtests: number;
  hooks: { after: unknown[] };
  timeout: number | null;
  isTodo: boolean;
  /** Older Nodes lack this option. */
  expectFailure?: unknown;
}

interface Root {
  only: boolean | undefined;
  reporter: Readable;
}

export const asTest = privateMembers<DefinedTest>('Test', {
  name: ['string', 'to name a plain describe'],
  parent: ['object', 'to find the suites around a test'],
  loc: ['any', 'to know where a plain test is written'],
  subtests: ['object', 'to find the tests of a suite'],
  concurrency: ['number', 'to know whether tests may overlap'],
  activeSubtests: ['number', 'to know whether tests run at the same time'],
  hooks: ['object', 'to learn which test is calling'],
  timeout: ['any', 'to know the timeout that a test inherits'],
  isTodo: ['any', 'to save no snapshot for a to-do test'],
});

const asRoot = privateMembers<Root>('Test', {
  only: ['any', 'to know whether node:test obeys `only`'],
  reporter: ['object', 'to keep results from fake timers and stubs'],
});

/**
 * Whether an async resource is a test. The type name is not enough, since users can name their own resources.
 * Either of two members will do, so that a Node which lacks one is detected by a later check.
 */
export const isTest = (resource: object): resource is DefinedTest =>
  'createSubtest' in resource || 'postRun' in resource;

/** Calls `listener` with the next test, suite or hook that is made, before it has any fields. */
export function onNextTest(listener: (test: DefinedTest) => void): () => void {
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'Test' || !isTest(resource)) return;
      hook.disable();
      listener(resource);
    },
  }).enable();
  return () => void hook.disable();
}

/** The first test, suite or hook that `define` makes. */
function definedBy(define: () => unknown): DefinedTest {
  let made = undefined as DefinedTest | undefined;
  const stop = onNextTest((test) => (made = test));
  try {
    define();
  } finally {
    stop();
  }
  const reason = 'to tell a test from other async resources';
  relyOn('Test.createSubtest', reason, made && 'createSubtest' in made);
  return made;
}

/** The test, suite, hook or root that owns the calling code. Found by adding a dummy hook and reading its parent. */
function currentTest(): DefinedTest {
  const made: DefinedTest = definedBy(() => {
    nodeTest().after(() => undefined);
  });
  // The first call to node:test makes the root before it makes the hook.
  const test = asTest(made.parentTest ?? made);
  relyOn('TestHook.parentTest', 'to learn which test is calling', test.hooks.after.pop());
  if (test === made) checkNodeListeners();
  return test;
}

let root: Root | undefined;

const rootOf = (test: DefinedTest): DefinedTest => {
  const outer = test.parent ?? test.parentTest;
  return outer ? rootOf(outer) : test;
};

/** The root of all tests. The first call starts node:test in this process. */
export const nodeRoot = (): Root => (root ??= asRoot(rootOf(currentTest())));

/** A test is an instance of the base class. Suites and hooks are of subclasses, and a hook has no parent. */
function kindOf(resource: object | null): 'test' | 'suite' | undefined {
  if (!resource || !('createSubtest' in resource) || !Reflect.get(resource, 'parent'))
    return undefined;
  return Object.hasOwn(Object.getPrototypeOf(resource) as object, 'createSubtest')
    ? 'test'
    : 'suite';
}

export const isSuite = (test: DefinedTest): boolean => kindOf(test) === 'suite';

const ofKind = (kind: 'test' | 'suite', resource: object | null): DefinedTest | undefined =>
  kindOf(resource) === kind ? (resource as DefinedTest) : undefined;

/** The suite whose body is running. Used to detect a `setup` that is written inside a plain `describe`. */
export const runningSuite = (): DefinedTest | undefined =>
  ofKind('suite', executionAsyncResource());

export const parentSuite = ({ parent }: DefinedTest): DefinedTest | undefined =>
  ofKind('suite', parent);

/** The running test, with the inherited options that its context does not show. Call it from the test's function. */
export function runningTest(): DefinedTest {
  const test = ofKind('test', executionAsyncResource());
  relyOn('each test to be an async resource', 'to find the test of a spec', test);
  return test;
}

/** The plain test that started the calling code, if one did. Only Node 26 has `getTestContext`. */
export const callingTest = (): DefinedTest | undefined => ofKind('test', currentTest());

const mayFail = (test: DefinedTest | null | undefined): boolean =>
  !!test && (test.isTodo || Boolean(test.expectFailure) || mayFail(test.parent));

/** Whether the caller is inside a plain test that is to do, or is expected to fail. */
export const isCallerAllowedToFail = (): boolean =>
  // `callingTest` would start node:test, so first check for the listener that node:test adds when it starts.
  process.listenerCount('unhandledRejection') > 0 && mayFail(callingTest());

/** If the caller is inside a plain test, runs `fn` after that test and returns true. */
export function afterCallingTest(fn: () => unknown): boolean {
  if (!callingTest()) return false;
  // Called inside a test, this adds a hook to that test.
  nodeTest().after(fn);
  return true;
}

/** Whether another test or suite is running at the same time as `test`. */
export const hasNeighbours = (test: DefinedTest | undefined): boolean =>
  test?.parent ? test.parent.activeSubtests > 1 || hasNeighbours(test.parent) : false;

/** Whether the option `concurrency` lets another test or suite run at the same time as `test`. */
export const mayOverlap = ({ parent }: DefinedTest): boolean =>
  parent !== null && ((parent.concurrency > 1 && parent.subtests.length > 1) || mayOverlap(parent));

/** Whether node:test runs only what is marked `only`. `run()` can ask for that with no flag. */
export const obeysOnly = (): boolean => Boolean(nodeRoot().only);

/** Whether `node --test` or `run()` loads several files into this process, as they can from Node 22. */
export function isSharingProcess(): boolean {
  const { config } = nodeRoot() as { config?: { isolation?: string } };
  const isKnown = !('entryFile' in nodeRoot()) || 'isolation' in Object(config);
  relyOn('Test.config.isolation', 'to keep .only to its own file', isKnown);
  return config?.isolation === 'none';
}

/** With this flag, node:test looks a test up by its place while the test is being defined. */
const readsPlacesAtOnce = wasNodeGiven(/-test-rerun-failures\b/);

/**
 * Defines a test whose reported location is `place`. `callAt` doubles the time that a file takes to define its
 * tests, so inside a suite the location is corrected afterwards: nothing reads it until the suite's body ends.
 */
export function testAt(place: Place, ...args: Parameters<NodeTest['it']>): unknown {
  const { it } = nodeTest();
  const suite = readsPlacesAtOnce ? undefined : runningSuite();
  if (suite?.loc?.file !== place.file) return callAt(place, it, ...args);
  const index = suite.subtests.length;
  const finished = it(...args);
  Object.assign(suite.subtests[index]?.loc ?? {}, place);
  return finished;
}

/** Defines a test that runs whatever node:test's filters say. */
export function unfilteredTestAt(place: Place, title: string, fn: () => unknown): void {
  const only = obeysOnly() || undefined;
  // The test may start before `it` returns.
  onNextTest((test) => Object.assign(test, { applyFilters: () => undefined }));
  const test = definedBy(() => callAt(place, nodeTest().it, title, { only }, fn));
  // Node 20 has no `applyFilters`, and does not need this test.
  const isKnown = 'applyFilters' in Object.getPrototypeOf(test) || !('filtered' in test);
  relyOn('Test.applyFilters', 'to fail a filtered run for a failed context', isKnown);
}
