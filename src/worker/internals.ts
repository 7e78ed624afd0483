// node:test has no way to choose tests by line or by context, to stop at a failure, or (before
// Node 24) to time each test out, and a process cannot listen to its own tests. Its tests are
// async resources, though, so async_hooks hands them over. This file names all that we use of them.
// Only the command comes here: under `node --test`, specdox knows only the `Suite` of scope.ts.
import type { AsyncResource } from 'node:async_hooks';
import type { TestContext } from 'node:test';

const { createHook, executionAsyncResource } = process.getBuiltinModule('node:async_hooks');

/** A test, a suite, a hook, or the root of them all. */
export interface Test extends AsyncResource {
  name: string;
  root: Root;
  /** Null for the root and for hooks. */
  parent: Test | null;
  subtests: Test[];
  reportedType?: string;
  loc?: { file: string; line: number; column: number };
  fn: () => unknown;
  timeout: number | null;
  signal: AbortSignal;
  expectedAssertions?: number;
  passed: boolean;
  /** Whether its result has been reported. */
  finished: boolean;
  isTodo?: boolean;
  error: { failureType?: string } | null;
  /** Sends `test:start`, which would else wait for the first result inside. */
  reportStarted(): void;
  skip(reason: string): void;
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

export type Emit = (type: string, data: object) => void;

function onEachTest(listener: (test: Test) => void): { disable(): unknown } {
  return createHook({
    init(_id, type, _trigger, resource) {
      if (type === 'Test') listener(resource as Test);
    },
  }).enable();
}

/**
 * Calls back with the methods that all tests share, before the first test is defined. It waits,
 * because starting node:test early would change how it reports a file that does not load.
 */
export function whenTestsBegin(adapt: (methods: Test) => void): void {
  const watcher = onEachTest((root) => {
    watcher.disable();
    adapt(Object.getPrototypeOf(root) as Test);
  });
}

/** Starts node:test in this process and returns its root. */
export function startRoot(): Root {
  let hook: (Test & { parentTest?: Root }) | undefined;
  const watcher = onEachTest((test) => (hook = test));
  process.getBuiltinModule('node:test').after(() => undefined);
  watcher.disable();
  if (!hook?.parentTest) throw unknownNode();
  return hook.parentTest;
}

/** The suite whose body is running, until the body's first `await`. */
export const suiteBeingDefined = (): Test => executionAsyncResource() as Test;

/** The key of the method through which every event of the run passes. */
export function emitKey({ reporter }: Root): symbol {
  const keys = Object.getOwnPropertySymbols(Object.getPrototypeOf(reporter));
  const key = keys.find(({ description }) => description === 'kEmitMessage');
  if (!key) throw unknownNode();
  return key;
}

function unknownNode(): Error {
  return new Error(`This version of specdox cannot serve --no-isolate on Node ${process.version}.`);
}
