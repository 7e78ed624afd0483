// `--mocha`, inside the worker: loads every file with its definitions held back, and then passes
// them to the core in mocha's order: the top-level tests of all files first, and then the suites.
import {
  currentScope,
  type Hook,
  inFile,
  runAtOnce,
  type Scope,
  specDefaults,
} from '../../dsl/index.js';
import { BAILED, type SharedHost, type StartRunner } from '../../protocol/index.js';
import type { MochaSettings } from './command/table.js';
import { holdSuites, topLevel } from './define.js';
import { addMochaHook, suiteOf } from './hooks.js';
import { defineExported, GLOBALS } from './interfaces.js';
import { watchGlobals } from './leaks.js';
import { loadModule, loadPlugin } from './load.js';
import type { Plugin } from './plugins.js';
import { servePackage } from './serve-package.js';
import { focus, type MochaHookKind, type Suite } from './suite.js';

interface LoadedFile {
  file: string;
  scope: Scope;
  /** Passes the file's held top-level definitions to the core, except mocha's suites. */
  release: () => void;
}

/** Definitions of one file that go to the core together. */
interface Batch {
  file: string;
  definitions: (() => void)[];
}

function addTo(batches: Batch[], file: string, definitions: Batch['definitions']): void {
  const last = batches.at(-1);
  if (last?.file === file) for (const define of definitions) last.definitions.push(define);
  else batches.push({ file, definitions });
}

class MochaRun {
  readonly #plugins: Plugin[] = [];
  /** The top-level suites, in the order in which they were defined. */
  readonly #batches: Batch[] = [];
  readonly #globals: object;
  readonly #started: Promise<void>;

  constructor(
    private readonly settings: MochaSettings,
    private readonly host: SharedHost,
  ) {
    let run = undefined as (() => void) | undefined;
    this.#started = settings.delay ? new Promise((resolve) => (run = resolve)) : Promise.resolve();
    this.#globals = { ...GLOBALS[settings.ui], ...(run && { run }) };
  }

  async run(files: string[]): Promise<void> {
    const [first = ''] = files;
    servePackage();
    const isReady = await this.#attempt(first, async () => {
      await this.host.prepare();
      for (const name of this.settings.require) {
        this.#plugins.push(await loadPlugin(name));
      }
    });
    if (!isReady) this.host.stop();
    else if (!this.settings.parallel) await this.#runTogether(files);
    else for (const file of files) await this.#runTogether([file]);
  }

  /** Whether `work` succeeds. If not, `file` fails with its error. */
  async #attempt(file: string, work: () => Promise<unknown>, stall?: string): Promise<boolean> {
    this.host.enter(file);
    try {
      await this.host.wait(work(), stall);
      return true;
    } catch (error) {
      await this.host.runTests(file, () => {
        throw error;
      });
      return false;
    }
  }

  /** Runs the files under one root suite. */
  async #runTogether(files: string[]): Promise<void> {
    const { parallel, checkLeaks, global } = this.settings;
    const all: LoadedFile[] = [];
    const isWhole = await this.#loadAll(parallel ? files : this.settings.files, all);
    const byFile = new Map(all.map((each) => [each.file, each]));
    const loaded = files.flatMap((file) => byFile.get(file) ?? []);
    const first = (loaded[0] ?? all[0]) as LoadedFile;
    const root = suiteOf(first.scope);
    if (checkLeaks) watchGlobals(global);

    // In parallel the command runs the global fixtures, once for all workers.
    const plugins = parallel ? [] : this.#plugins;
    const setups = plugins.flatMap((plugin) => plugin.setups);
    const teardowns = plugins.flatMap((plugin) => plugin.teardowns);
    const isSetUp = isWhole && (await runAll(first, setups));
    if (!isSetUp) root.stop(BAILED);
    if (!isWhole && !parallel) this.host.stop();

    focus(root);
    topLevel.takesLateTests = true;
    this.host.enter(first.file);
    await runAll(first, root.rootHooks.before);
    topLevel.takesLateTests = false;
    await this.#runBatches(root, loaded);

    const last = loaded.at(-1) ?? first;
    if (!parallel) this.host.allowExit();
    await runAll(last, root.rootHooks.after);
    if (isSetUp) await runAll(last, teardowns);
  }

  /** Stops at the first file that fails, as mocha does: the rest may depend on what it sets up. */
  async #loadAll(files: string[], loaded: LoadedFile[]): Promise<boolean> {
    for (const file of files) {
      if (!(await this.#attempt(file, () => inFile(file, () => this.#load(file, loaded)))))
        return false;
    }
    if (!this.settings.delay) return true;
    return this.#attempt(
      files[0] ?? '',
      () => this.#started,
      '--delay waits for run(), but nothing is left to call it',
    );
  }

  async #load(file: string, loaded: LoadedFile[]): Promise<void> {
    const scope = currentScope('describe');
    if (loaded.length === 0) this.#addRootHooks(suiteOf(scope));
    loaded.push({ file, scope, release: scope.holdBack() });
    addTo(this.#batches, file, []);
    holdSuites(scope, (define) => {
      addTo(this.#batches, file, [define]);
    });
    topLevel.scope = scope;
    Object.assign(globalThis, this.#globals);
    const { exported } = await loadModule(file);
    if (this.settings.ui === 'exports') defineExported(scope, exported, file);
  }

  #addRootHooks(root: Suite): void {
    topLevel.openScope = undefined;
    for (const { hooks, place } of this.#plugins) {
      for (const [kind, fns] of Object.entries(hooks)) {
        for (const fn of fns) addMochaHook(root, kind as MochaHookKind, [fn], place);
      }
    }
  }

  async #runBatches(root: Suite, loaded: LoadedFile[]): Promise<void> {
    const ranks = new Map(loaded.map(({ file }, index) => [file, index]));
    const releases = new Map(loaded.map(({ file, release }) => [file, release]));
    const withTests = new Set(root.tests.map(({ file }) => file ?? ''));
    let batches = [...withTests].map((file): Batch => ({ file, definitions: [] }));
    // A running hook or test may define more suites.
    for (; batches.length + this.#batches.length > 0; batches = []) {
      for (const { file, definitions } of this.#batches.splice(0)) {
        if (definitions.length > 0 || !withTests.has(file)) addTo(batches, file, definitions);
      }
      const due = batches.filter(({ file }) => ranks.has(file));
      const rank = ({ file }: Batch): number => ranks.get(file) ?? 0;
      if (specDefaults.isShuffled) due.sort((one, other) => rank(one) - rank(other));
      for (const { file, definitions } of due) {
        await this.host.runTests(file, () => {
          releases.get(file)?.();
          releases.delete(file);
          for (const define of definitions) define();
        });
      }
    }
  }
}

async function runAll({ scope }: LoadedFile, hooks: Hook[]): Promise<boolean> {
  for (const hook of hooks) if (!(await runAtOnce(scope, hook))) return false;
  return true;
}

export const start: StartRunner = (plan) => {
  const given = plan.runner?.settings as MochaSettings;
  const settings = {
    ...given,
    files: [...new Set([...given.files, ...(plan.runner?.files ?? [])])],
  };
  process.argv.push(...settings.argv);
  if (settings.parallel)
    process.env.MOCHA_WORKER_ID = String(Number(process.env.NODE_TEST_WORKER_ID) - 1);
  return { runFiles: (files, host) => new MochaRun(settings, host).run(files) };
};
