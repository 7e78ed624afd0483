// Every use that a worker makes of node:test's internals goes through the types in this file. The
// public API has no way for a process to hear its own tests, to choose tests by line or by context,
// to stop at a failure, to give up one stuck test, or (before Node 24) to time each test out. Its
// tests are async resources, though, so async_hooks hands them over.
import type { AsyncResource, HookCallbacks } from 'node:async_hooks';
import type { TestContext } from 'node:test';
import { isTestResource } from '../dsl/index.js';
import type { Place } from '../protocol/index.js';

const asyncHooks = process.getBuiltinModule('node:async_hooks');
const { createHook, executionAsyncId, executionAsyncResource } = asyncHooks;

/** A test, a suite, a hook, or the root of them all. */
export interface Test extends AsyncResource {
  name: string;
  root: Root;
  /** Null for the root and for hooks. */
  parent: Test | null;
  subtests: Test[];
  reportedType?: string;
  hookType?: string;
  loc?: Place;
  fn: (...args: unknown[]) => unknown;
  timeout: number | null;
  signal: AbortSignal;
  abortController: AbortController;
  expectedAssertions?: number;
  passed: boolean;
  /** Whether its result has been reported. */
  finished: boolean;
  isTodo?: boolean;
  error: { failureType?: string } | null;
  /** Sends `test:start`, which would else wait for the first result inside. */
  reportStarted(): void;
  skip(reason: string): void;
  fail(error: Error): void;
  createSubtest: (this: Test, ...args: unknown[]) => unknown;
  createHook: (this: Test, ...args: unknown[]) => unknown;
  run: (this: Test) => Promise<void>;
  runHook: (this: Test, kind: string, args: unknown) => Promise<void>;
  postRun: (this: Test, error?: unknown) => void;
  getRunArgs(): { ctx: TestContext };
}

export interface Root extends Test {
  entryFile?: string;
  reporter: { end(): void } & Record<symbol, Emit>;
  /** Ends the run. It is also node:test's listener for `beforeExit`. */
  harness: { teardown: (atOnce?: true) => unknown };
}

export type Emit = (type: `test:${string}`, data: object) => void;

const METHODS = ['createSubtest', 'createHook', 'run', 'runHook', 'postRun', 'fail', 'skip'];

function refuseThisNode(): never {
  throw new Error(
    `This version of specdox cannot run specs on Node ${process.version}. ` +
      'Update specdox, or use node --test --test-reporter=specdox.',
  );
}

/**
 * Loads node:test so that it asks `currentOwner` whose code is running. It looks that up by async
 * id, in a table that a hook fills. So its hook stays off, and the answer is put in just in time.
 */
export function loadNodeTest(currentOwner: () => Test | undefined): void {
  let enter: HookCallbacks['init'];
  Object.assign(asyncHooks, {
    createHook({ init }: { init: typeof enter }) {
      enter = init;
      return createHook({});
    },
    executionAsyncId() {
      const owner = currentOwner();
      if (owner) enter?.(0, 'Test', 0, owner);
      return owner ? 0 : -1;
    },
  });
  process.getBuiltinModule('node:test');
  Object.assign(asyncHooks, { createHook, executionAsyncId });
}

/**
 * Calls back with the root and the methods that all tests share, just before the first test or hook
 * is defined. It waits, because node:test, once started, would swallow the error of a file that
 * does not load.
 */
export function whenTestsBegin(adapt: (root: Root, methods: Test) => void): void {
  const callbacks = {
    init(_id: number, type: string, _trigger: number, resource: object) {
      if (!isTestResource(type, resource)) return;
      watcher.disable();
      // The root is still being constructed. The first call to it comes after that.
      const [root, methods] = [resource as Root, Object.getPrototypeOf(resource) as Test];
      const definers = ['createSubtest', 'createHook'] as const;
      for (const name of definers) {
        root[name] = (...args) => {
          for (const each of definers) Reflect.deleteProperty(root, each);
          if (!METHODS.every((method) => method in methods)) refuseThisNode();
          adapt(root, methods);
          return root[name](...args);
        };
      }
    },
  };
  const watcher = createHook(callbacks).enable();
}

/** Sends every event of the run to `emit`, in place of the stream that ends on stdout. */
export function divertEvents({ reporter }: Root, emit: Emit): void {
  const keys = Object.getOwnPropertySymbols(Object.getPrototypeOf(reporter));
  const key = keys.find(({ description }) => description === 'kEmitMessage') ?? refuseThisNode();
  reporter[key] = emit;
  reporter.end = () => undefined;
}

/** Fails a running test or hook, and has node:test go on without waiting for it. */
export function giveUp(test: Test, message: string): void {
  const cause = Object.assign(new Error(message), { stack: `Error: ${message}` });
  const failure = { code: 'ERR_TEST_FAILURE', failureType: 'testAborted', cause };
  test.fail(Object.assign(new Error(message), failure));
  test.abortController.abort();
}

/** The suite whose body is running, until the body's first `await`. */
export const suiteBeingDefined = (): Test => executionAsyncResource() as Test;

interface Harness {
  success: boolean;
  buildPromise: Promise<void> | null;
  snapshotManager: { cache: Map<string, unknown> } | null;
  resetCounters(): void;
}

/**
 * A process has one root, which lasts until it exits. This lets the root, as yet without a test,
 * serve one file after another, by putting its fields back as they are now.
 */
export function reusableRoot(root: Root): {
  beginRun(file: string): void;
  endRun(): Promise<void>;
} {
  const pristine = { ...(root as object) };
  const fields = root as unknown as Record<string, unknown>;
  const harness = root.harness as unknown as Harness;
  const emptied = (value: unknown): unknown => {
    (value as { clear?: () => void } | null | undefined)?.clear?.();
    return Array.isArray(value) ? [] : value;
  };
  return {
    beginRun(file) {
      for (const key of Object.keys(root)) {
        if (key in pristine) fields[key] = emptied(Reflect.get(pristine, key));
        else fields[key] = undefined;
      }
      const hooks = { before: [], after: [], beforeEach: [], afterEach: [], ownAfterEachCount: 0 };
      Object.assign(root, { hooks, entryFile: file, loc: { file, line: 1, column: 1 } });
      // Without this promise a test would begin at once, before the rest of its file has run.
      Object.assign(harness, { success: true, buildPromise: Promise.resolve() });
      harness.resetCounters();
      harness.snapshotManager?.cache.clear();
    },
    async endRun() {
      if (root.subtests.length === 0) await root.run();
      root.postRun();
    },
  };
}
