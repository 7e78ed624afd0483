// The root of all tests in a worker. With the public API, a process cannot listen to its own tests, end their run
// or start another. But tests are async resources, so async_hooks exposes them.
import type { AsyncResource, HookCallbacks } from 'node:async_hooks';
import type { Readable } from 'node:stream';
import type { TestContext } from 'node:test';
import type { Caught } from '../../protocol/index.js';
import { type DefinedTest as Test, isTest } from '../defining/tests.js';
import { privateMembers, relyOn } from '../private-parts.js';
import { adoptRoot, checkFields } from './tests.js';

const asyncHooks = process.getBuiltinModule('node:async_hooks');
const { createHook, executionAsyncId, executionAsyncResource } = asyncHooks;

export type EmitTestEvent = (type: `test:${string}`, data: object) => void;

interface Root {
  subtests: Root[];
  finished: boolean;
  hooks: object;
  reporter: Readable;
  harness: object;
  run(): Promise<void>;
  runHook(kind: 'before', args: object): Promise<void>;
  postRun(): void;
  reportStarted(): void;
  getRunArgs(): { ctx: TestContext };
}

const asRoot = privateMembers<Root>('Test', {
  subtests: ['object', 'to know whether a file has tests'],
  finished: ['boolean', 'to know whether every test has a result'],
  hooks: ['object', "to drop a file's hooks before the next file"],
  reporter: ['object', 'to hear the results'],
  harness: ['object', 'to end the run'],
  run: ['function', 'to run the hooks of a file that has no tests'],
  runHook: ['function', 'to learn how those hooks went'],
  postRun: ['function', "to end a file's run"],
  reportStarted: ['function', 'to tell whose output follows'],
  getRunArgs: ['function', 'to keep file names out of the names of snapshots'],
});

interface Harness {
  /** node:test also uses this function as its `beforeExit` listener. */
  teardown: (atOnce?: true) => unknown;
  /** Optional: these two only keep a file's summary from counting earlier files. */
  success?: boolean;
  resetCounters?(): void;
  /** Optional: without it, the snapshots of earlier files are only rewritten unchanged. */
  snapshotManager?: { cache?: Map<string, unknown> } | null;
}

const asHarness = privateMembers<Harness>('harness', {
  teardown: ['function', 'to end the run'],
});

/** Which of the replacement functions in `loadNodeTest` node:test has called. */
const taken = { hook: false, id: false };

/**
 * Loads node:test so that it asks `currentOwner` which test is running. node:test looks the test up by async id,
 * in a table that its async hook fills. That hook is never enabled: the entry is added just before each lookup.
 */
export function loadNodeTest(currentOwner: () => Test | undefined): void {
  let enter: HookCallbacks['init'];
  Object.assign(asyncHooks, {
    createHook({ init }: { init: typeof enter }) {
      taken.hook = true;
      enter = init;
      return createHook({});
    },
    executionAsyncId() {
      taken.id = true;
      const owner = currentOwner();
      if (owner) enter?.(0, 'Test', 0, owner);
      return owner ? 0 : -1;
    },
  });
  process.getBuiltinModule('node:test');
  Object.assign(asyncHooks, { createHook, executionAsyncId });
}

/**
 * Calls `begin` just before the first test or hook is defined, and from then on passes every event to `emit`.
 * node:test is not started earlier, because it would intercept the uncaught errors of a plain script.
 */
export function whenTestsBegin(emit: EmitTestEvent, begin: (root: TestRoot) => void): void {
  const definers = ['createSubtest', 'createHook'] as const;
  const init: HookCallbacks['init'] = (_id, type, _trigger, resource) => {
    if (!isTest(resource)) return;
    watcher.disable();
    relyOn('the async resource Test', 'to know whose code is running', type === 'Test');
    // The root is still being constructed, so delay `begin` until its first test or hook is created.
    const root = resource as unknown as Record<string, (...args: unknown[]) => unknown>;
    adoptRoot(resource);
    for (const name of definers) {
      root[name] = (...args) => {
        for (const each of definers) Reflect.deleteProperty(root, each);
        begin(new TestRoot(resource, emit));
        return root[name]?.(...args);
      };
    }
  };
  const watcher = createHook({ init }).enable();
}

export class TestRoot {
  readonly #root: Root;
  readonly #harness: Harness;
  /** For a reusable root: a copy of its fields from before the first file. */
  #pristine: Record<string, unknown> | undefined;
  #hasHeardEvents = false;

  constructor(root: Test, emit: EmitTestEvent) {
    checkFields();
    this.#root = asRoot(root);
    this.#harness = asHarness(this.#root.harness);
    relyOn('async_hooks.executionAsyncId', 'to find the suite of a test', taken.hook === taken.id);
    relyOn('process._exiting', 'to know when the process exits', '_exiting' in process);
    const namesFile = 'entryFile' in root || !('filePath' in this.#root.getRunArgs().ctx);
    relyOn('Test.entryFile', 'to tell a test its file', namesFile);

    // On an empty event loop, node:test's listener would cancel all tests or, from Node 24, wait for ever.
    process.off('beforeExit', this.#harness.teardown);
    const { reporter } = this.#root;
    const emitOther = reporter.emit.bind(reporter);
    reporter.push = () => true;
    reporter.emit = (type: string | symbol, ...args: unknown[]) => {
      if (typeof type !== 'string' || !type.startsWith('test:')) return emitOther(type, ...args);
      this.#hasHeardEvents = true;
      emit(type as `test:${string}`, args[0] as object);
      return true;
    };
  }

  get hasTests(): boolean {
    return this.#root.subtests.length > 0;
  }

  get hasAllResults(): boolean {
    return this.#root.subtests.every(({ finished }) => finished);
  }

  /** Lets the process's only root run several files in turn. Call this before any test is defined. */
  makeReusable(): void {
    const harness = this.#harness;
    const canWait = 'allowTestsToRun' in harness && 'bootstrapComplete' in harness;
    const reason = 'to keep a test from starting before the rest of its file has run';
    relyOn('harness.buildPromise', reason, canWait || 'buildPromise' in harness);
    this.#pristine = { ...this.#root };
  }

  /** Puts the fields of a reusable root back, for the run of another file. */
  beginRun(file: string): void {
    const pristine = this.#pristine ?? {};
    const fields = this.#root as unknown as Record<string, unknown>;
    for (const key of Object.keys(fields)) fields[key] = emptied(pristine[key]);
    const hooks = Object.entries(this.#root.hooks).map(([key, value]) => [key, emptied(value)]);
    const loc = { file, line: 1, column: 1 };
    Object.assign(fields, { hooks: Object.fromEntries(hooks) as object, loc });
    this.#setFile(file);
    // Tests wait for the promise, or on Node 20 for the two flags.
    const waiting = {
      buildPromise: Promise.resolve(),
      allowTestsToRun: false,
      bootstrapComplete: false,
    };
    Object.assign(this.#harness, waiting, { success: true });
    this.#harness.resetCounters?.();
    this.#harness.snapshotManager?.cache?.clear();
  }

  /** Node 20 does not tell a test its file. */
  #setFile(file: string): void {
    if ('entryFile' in this.#root) this.#root.entryFile = file;
  }

  /** The failure of a top-level `before` hook in a file with no tests. node:test reports one only through tests. */
  async unreportedFailure(): Promise<Caught | undefined> {
    try {
      if (!this.hasTests) await this.#root.runHook('before', this.#root.getRunArgs());
      return undefined;
    } catch (error) {
      return { thrown: (error as Error).cause };
    }
  }

  /** Cancels any remaining tests, and saves node:test's own snapshots. */
  async endRun(): Promise<void> {
    if (this.#pristine) {
      if (!this.hasTests) await this.#root.run();
      this.#root.postRun();
    } else await this.#harness.teardown(true);
    relyOn("the events of node:test's reporter", 'to hear the results', this.#hasHeardEvents);
  }

  /** Runs the tests that `define` defines, in a suite named `file`. `define` is called once `turn` resolves. */
  async runInSuite(file: string, define: () => unknown, turn?: Promise<unknown>): Promise<void> {
    // The first suite is not queued until it has been defined, so its start cannot be reported early.
    const isQueuedLater = turn !== undefined && !this.hasTests;
    let suite = undefined as Root | undefined;
    this.#setFile(file);
    await process.getBuiltinModule('node:test').describe(file, () => {
      const own = (suite = executionAsyncResource() as Root & AsyncResource);
      const begin = (): unknown => {
        // Report the start now, so that what the file prints as it loads is attributed to the file.
        if (!isQueuedLater) own.reportStarted();
        return own.runInAsyncScope(define);
      };
      return (turn ? turn.then(begin) : begin()) as Promise<void> | undefined;
    });
    // Free memory: node:test would keep every test until the end of the run.
    if (suite?.finished) suite.subtests = [];
  }

  /** Snapshots are stored under a test's full name, which must not hold the suite around its file. */
  hideFileSuites(currentFile: () => string): void {
    const context = Object.getPrototypeOf(this.#root.getRunArgs().ctx) as object;
    const original = Object.getOwnPropertyDescriptor(context, 'fullName');
    Object.defineProperty(context, 'fullName', {
      get() {
        return String(original?.get?.call(this)).replace(`${currentFile()} > `, '');
      },
    });
  }
}

function emptied(value: unknown): unknown {
  (value as { clear?: () => void } | null | undefined)?.clear?.();
  return Array.isArray(value) ? [] : value;
}
