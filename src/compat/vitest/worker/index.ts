// vitest's half in a worker: sets up each file's window, modules and globals, and takes them down.
import { path, timers } from '../../../base/index.js';
import { environmentOf, openWindow } from '../../../dom/index.js';
import { Caller, interceptUncaught } from '../../../dsl/index.js';
import { callerFrames } from '../../../failure/index.js';
import { importFile, type Registry, serveModule, useRegistry } from '../../../loader/index.js';
import {
  importActual,
  importMock,
  importsSettled,
  registerMock,
  unmockModule,
} from '../../../mock/index.js';
import type { RunnerInWorker, StartRunner } from '../../../protocol/index.js';
import { readProvided, registryOptions, type VitestSettings } from '../settings.js';
import { defineGlobals, type Library, loadLibrary, type WorkerState } from './library.js';
import { snapshotOptions, snapshotSaved } from './snapshots.js';
import { fileTask } from './tasks.js';
import { TestFile } from './test-file.js';
import { GLOBALS, wordsFor } from './words.js';

/** The packages that keep what a test file adds to `expect` and `vi`, so each file gets its own. */
const STATEFUL =
  '/node_modules/(vitest|@vitest/(expect|snapshot|spy)|chai|tinyspy)/(?!node_modules)';

/** Gives `vi` the module mocks of our loader, in place of those of Vite. */
function connectModules({ exports: { vi }, copy }: Library, registry: Registry): void {
  const spies = { fn: vi.fn as never, copy };
  function mock(specifier: unknown, how: unknown): Disposable {
    registerMock(specifier, how, spies);
    return {
      [Symbol.dispose]: () => {
        unmockModule(specifier);
      },
    };
  }
  Object.assign(vi, {
    mock,
    doMock: mock,
    unmock: unmockModule,
    doUnmock: unmockModule,
    importActual,
    importMock: (specifier: unknown) => importMock(specifier, spies),
    mockObject: (value: unknown, options = {}) =>
      (copy?.({ value }, options) as { value: unknown } | undefined)?.value,
    async dynamicImportSettled() {
      await importsSettled();
      // Lets the code that awaits an import run, since it may start another.
      await new Promise((resolve) => timers.setImmediate(resolve));
      await importsSettled();
    },
    resetModules: () => (registry.reset(), vi),
  });
}

function workerState(settings: VitestSettings, timeout: number | undefined): WorkerState {
  const config = structuredClone(settings.config);
  return {
    config: {
      expect: {},
      experimental: {},
      ...config,
      testTimeout: timeout ?? config.testTimeout,
      snapshotOptions: snapshotOptions(settings),
    },
    providedContext: { ...config.provide, ...readProvided() },
    metaEnv: process.env,
    ctx: { pool: 'forks' },
    environment: { name: config.environment },
    rpc: { snapshotSaved },
  };
}

/** A console that bypasses a spy on `process.stdout.write`, as vitest's console does. */
function consoleBesideSpies(): Console {
  const { Console } = console;
  const [stdout, stderr] = [process.stdout, process.stderr].map((stream) => {
    const original = stream.write.bind(stream);
    // `should(…).output()` replaces `write` too, and must go on hearing the console.
    const write = (text: string) =>
      'mock' in Reflect.get(stream, 'write') ? original(text) : stream.write(text);
    return Object.create(stream, { write: { value: write } }) as typeof stream;
  });
  return Object.assign(new Console({ stdout: stdout as never, stderr, ignoreErrors: false }), {
    Console,
  });
}

export const start: StartRunner = (plan): RunnerInWorker => {
  const settings = plan.runner?.settings as VitestSettings;
  const { config } = settings;
  const isShared = plan.isolate === 'none';
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { exit } = process;
  process.env.VITEST_POOL_ID = process.env.VITEST_WORKER_ID =
    process.env.NODE_TEST_WORKER_ID ?? '1';

  let loaded: Awaited<ReturnType<typeof load>> | undefined;
  let current: TestFile | undefined;
  let closeWindow: (() => Promise<void>) | undefined;

  /** As in vitest, an uncaught error fails the run but no test. */
  function failRun(thrown: unknown): boolean {
    if (!config.dangerouslyIgnoreUnhandledErrors) new Caller().failRun(thrown);
    return true;
  }
  // From vitest 3 on, an error that a test's own listener hears fails nothing.
  const listenersOfTests = new WeakSet<object>();
  process.on('newListener', (event: unknown, listener: object) => {
    if (/^un(caught|handled)/.test(String(event)) && callerFrames().length > 0)
      listenersOfTests.add(listener);
  });
  interceptUncaught((thrown, event) => {
    const isHandled = (process as NodeJS.EventEmitter)
      .listeners(event)
      .some((each) => listenersOfTests.has(each));
    return (isHandled && settings.major >= 3) || failRun(thrown);
  });
  if (!config.disableConsoleIntercept) globalThis.console = consoleBesideSpies();

  async function openEnvironment(file: string): Promise<void> {
    const name = settings.files[file]?.environment ?? plan.environment;
    const environment = environmentOf(file, { environment: name as 'node' }, ['vitest', 'jest']);
    if (!environment) return;
    const { jsdom, happyDOM } = config.environmentOptions ?? {};
    environment.options = {
      ...(environment.name === 'jsdom' ? jsdom : happyDOM),
      ...environment.options,
    };
    const alsoTakes = environment.name === 'jsdom' ? [] : ['fetch', 'Request', 'Response'];
    closeWindow = await openWindow(environment, {
      file,
      isShared,
      isBare: true,
      onError: failRun,
      alsoTakes,
    });
  }

  async function load() {
    const state = workerState(settings, plan.timeout);
    const registry = await useRegistry({
      ...registryOptions({ ...settings, inline: [[STATEFUL, ''], ...settings.inline] }),
      hoists: ['vi', 'vitest'].flatMap((name) =>
        ['mock', 'unmock', 'hoisted'].map((word) => `${name}.${word}`),
      ),
      meta: (file): object => (file === state.filepath ? { vitest: loaded?.words } : {}),
    });
    const library = await loadLibrary(settings, state, registry);
    connectModules(library, registry);
    const { words, extensionWords } = wordsFor(library, state, () => current as TestFile);
    serveModule('vitest', words);
    serveModule('vitest/suite', { ...library.suite, ...extensionWords });
    return { library, state, registry, words };
  }

  return {
    async beginFile(file) {
      current = undefined;
      await openEnvironment(file);
      if (!isShared || !loaded) loaded = await load();
      const { library, state, words } = loaded;
      state.filepath = file;
      defineGlobals(structuredClone(config.defines));
      if (config.globals)
        defineGlobals(Object.fromEntries(GLOBALS.map((name) => [name, words[name]])));
      process.exit = (code) => {
        throw new Error(`process.exit unexpectedly called with "${code ?? process.exitCode}"`);
      };
      const suite = fileTask(file, path.relative(config.root, file), config.name);
      // vitest 1 would loop forever on a file task that refers to itself.
      if (settings.major > 1) suite.file = suite;
      current = new TestFile(suite, library, settings, state.config);
    },

    async loadFile(file) {
      const { library, registry } = loaded as NonNullable<typeof loaded>;
      await current?.load(async () => {
        for (const serializer of config.snapshotSerializers)
          library.exports.expect.addSnapshotSerializer(
            ((await importFile(serializer)) as { default: unknown }).default,
          );
        for (const each of [...config.setupFiles, file]) {
          registry.forget(each);
          await importFile(each);
        }
      });
    },

    async endFile() {
      const { vi } = loaded?.library.exports ?? {};
      try {
        await current?.end();
      } finally {
        for (const step of ['useRealTimers', 'resetConfig', 'restoreAllMocks']) vi?.[step]?.();
        loaded?.registry.mocks.clear();
        process.exit = exit;
        await closeWindow?.();
        closeWindow = undefined;
      }
    },
  };
};
