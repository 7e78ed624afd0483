// One file's suites, tests and hooks, as contexts, specs and hooks of our DSL.
import { entryIn, shuffled, UsageError } from '../../../base/index.js';
import { Caller, errorAt, frontEnd } from '../../../dsl/index.js';
import type { Place } from '../../../protocol/index.js';
import type { VitestSettings } from '../settings.js';
import { Attempt, enterAround, unsupported, within, type WrittenTest } from './attempt.js';
import {
  type CleanUp,
  extended,
  type Fixture,
  type Fixtures,
  FixtureValues,
  namesUsedBy,
} from './fixtures.js';
import type { Library, WorkerState } from './library.js';
import { saveSnapshots } from './snapshots.js';
import {
  addSuite,
  addTest,
  type FileTask,
  type HookName,
  type SuiteTask,
  suitesAround,
  type TaskOptions,
  testsIn,
  type UserFunction,
  type UserHook,
} from './tasks.js';

/** A call of `describe` or `test`. */
export interface Written {
  title: string;
  place: Place;
  options: TaskOptions;
  body: UserFunction | undefined;
  /** For a row of a table, the arguments of the body. */
  row?: { kind: 'each' | 'for'; values: unknown[] };
}

const ONLY_REFUSED = '.only is not allowed under CI: remove it, or give --allowOnly';

export class TestFile {
  readonly #dsl;
  /** The suite whose body is running, the options that its members inherit, and those members. */
  #open: { suite: SuiteTask; options: TaskOptions; members: (() => void)[] } | undefined;
  readonly #tests = new Map<unknown, WrittenTest>();
  readonly #attempts = new WeakMap<object, Attempt>();
  readonly #fixtures = new FixtureValues({});
  readonly #suites: [SuiteTask, Place][] = [];
  #hasOnly = false;

  constructor(
    private readonly file: FileTask,
    private readonly library: Library,
    private readonly settings: VitestSettings,
    /** A test may change it with `vi.setConfig`. */
    private readonly config: WorkerState['config'],
  ) {
    this.#dsl = frontEnd({
      defersContexts: true,
      reversesAfterHooks: config.sequence.hooks === 'stack',
      failedBeforeAll: 'skips',
      failsWhenLate: settings.major >= 3,
      expectsHookFailures: true,
      allowsOnly: true,
      maxConcurrency: config.maxConcurrency,
      timeout: (of) => (of === 'spec' ? config.testTimeout : config.hookTimeout),
    });
  }

  /** The running try of a test. */
  get attempt(): Attempt | undefined {
    const { spec } = new Caller();
    return spec && this.#attempts.get(spec);
  }

  async load(importFiles: () => Promise<void>): Promise<void> {
    const { file } = this;
    const place = { file: file.filepath, line: 1, column: 1 };
    await this.library.runner.onBeforeRunSuite(file);
    await this.#dsl.loadFile(() => {
      this.#dsl.hook('beforeEach', { fn: () => this.#beginAttempt(), place });
      const { concurrent } = this.config.sequence;
      return this.#collect(file, { concurrent, repeats: this.config.repeats }, importFiles);
    });
    this.#open = undefined;
    // A test that a library gave straight to vitest's own runner would silently never run.
    const { tasks = [] } = Object(
      this.settings.major > 1 && this.library.suite.getCurrentSuite?.(),
    ) as Partial<SuiteTask>;
    if (tasks.length > 0) unsupported('A test that is defined through @vitest/runner')();
    this.#refuseEmpty();
  }

  async end(): Promise<void> {
    for (const cleanUp of this.#fixtures.cleanUps.reverse()) await cleanUp();
    await saveSnapshots(this.library.runner, this.file);
  }

  /** As in vitest, a file or suite with no test is a mistake. */
  #refuseEmpty(): void {
    if (this.config.passWithNoTests) return;
    if (this.file.tasks.length === 0) throw new UsageError('this file defines no test');
    for (const [suite, place] of this.#hasOnly ? [] : this.#suites) {
      const isMeantToRun = [...suitesAround(suite), suite].every(({ mode }) => mode === 'run');
      if (isMeantToRun && testsIn(suite).length === 0)
        new Caller().failRun(
          errorAt(new UsageError(`the suite '${suite.name}' has no test`), place),
        );
    }
  }

  #openSuite(word: string) {
    if (this.#open) return this.#open;
    throw new UsageError(
      `${word} cannot be called once the tests have begun: move it into a describe`,
    );
  }

  async #collect(suite: SuiteTask, options: TaskOptions, body: () => unknown): Promise<void> {
    const { members } = (this.#open = { suite, options, members: [] as (() => void)[] });
    await body();
    const ordered = options.shuffle ? shuffled(members, 0, () => String(Math.random())) : members;
    for (const define of ordered) define();
    this.#defineHooks(suite);
  }

  /** The options that a suite or test has, with those of its suite and of its tags. */
  #optionsOf({ only, skip, todo, ...own }: TaskOptions): TaskOptions {
    const { suite, options } = this.#openSuite('describe or test');
    const tags = [suite.tags, own.tags ?? []].flat();
    const ofTags = (this.config.tags ?? []).filter(({ name }) => tags.includes(name));
    const given = Object.fromEntries(
      Object.entries(own as Record<string, unknown>).filter(([, value]) => value !== undefined),
    );
    const concurrent = own.sequential ? false : (own.concurrent ?? options.concurrent);
    this.#hasOnly ||= only === true;
    const mode = only ? { only } : skip ? { skip } : todo ? { todo } : {};
    const inherited = { ...options, only: false, skip: options.skip && !todo, tags: undefined };
    return Object.assign({}, ...ofTags, inherited, given, mode, { concurrent }) as TaskOptions;
  }

  addSuite({ title, place, body, row, ...written }: Written, test: UserFunction): void {
    const options = this.#optionsOf({ ...written.options, ...(!body && { todo: true }) });
    const { suite: parent, members } = this.#openSuite('describe');
    const suite = addSuite(parent, this.file, title, options);
    this.#suites.push([suite, place]);
    if (options.only && !this.config.allowOnly)
      suite.hooks.beforeAll = [
        { fn: () => Promise.reject(errorAt(new UsageError(ONLY_REFUSED), place)), place },
      ];
    const collect = () => this.#collect(suite, options, () => body?.(...(row?.values ?? [test])));
    const { only, concurrent } = options;
    members.push(() => {
      this.#dsl.context({ title, place, options: { only, concurrent }, body: collect });
    });
  }

  addTest({ title, place, body, row, ...written }: Written, fixtures: Fixtures): void {
    const options = this.#optionsOf(written.options);
    const { timeout = this.config.testTimeout, retry, repeats, only } = options;
    if (typeof retry === 'object' && (retry.condition ?? retry.delay))
      unsupported("retry's delay or condition")();
    const { suite, members } = this.#openSuite('test');
    const task = addTest(suite, this.file, title, { ...options, timeout });
    const run = () => {
      if (only && !this.config.allowOnly) throw errorAt(new UsageError(ONLY_REFUSED), place);
      return body && this.attempt?.runBody(body, row?.values ?? [], row?.kind !== 'each');
    };
    const skip = options.skip === true || this.#isLeftOut(task);
    const isTodo = !skip && (options.todo === true || (!body && this.settings.major >= 4));
    const definition = {
      title,
      place,
      body: isTodo ? undefined : run,
      options: {
        only,
        skip,
        concurrent: options.concurrent,
        expectFailure: options.fails,
        retry: typeof retry === 'object' ? retry.count : retry,
        repeat: repeats ? repeats + 1 : undefined,
        tags: task.tags,
        timeout,
      },
    };
    this.#tests.set(definition, { task, place, fixtures });
    members.push(() => {
      this.#dsl.spec(definition);
    });
  }

  /** Whether `-t` skips the test. As in vitest, `-t` ignores the tests of a skipped or to-do suite. */
  #isLeftOut(task: WrittenTest['task']): boolean {
    const { namePattern, major } = this.settings;
    const suites = suitesAround(task).slice(1);
    if (!namePattern || suites.some(({ mode }) => mode === 'skip' || mode === 'todo')) return false;
    const names = [...suites, task].map(({ name }) => name);
    return !new RegExp(...namePattern).test(names.join(major >= 5 ? ' > ' : ' '));
  }

  addHook(name: HookName, { timeout = this.config.hookTimeout, ...hook }: UserHook): void {
    (this.#openSuite(name).suite.hooks[name] ??= []).push({ ...hook, timeout });
  }

  override(fixtures: Fixtures, added: Fixture[]): void {
    entryIn(this.#openSuite('test.override').suite.overrides, fixtures, () => []).push(...added);
  }

  /** The fixtures with what the top level has replaced in them. */
  overridden(fixtures: Fixtures): Fixtures {
    return extended(fixtures, this.file.overrides.get(fixtures) ?? []);
  }

  #beginAttempt(): Promise<void> | undefined {
    const { spec } = new Caller();
    const written = this.#tests.get(spec?.definition);
    if (!spec || !written) return undefined;
    const attempt = new Attempt(written, spec.t, this.library.runner, this.#fixtures);
    this.#attempts.set(spec, attempt);
    return attempt.begin(this.config.hookTimeout);
  }

  #defineHooks(suite: SuiteTask): void {
    for (const name of ['aroundAll', 'beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const) {
      const hooks = suite.hooks[name] ?? [];
      const isParallel = this.config.sequence.hooks === 'parallel' && name !== 'aroundAll';
      for (const group of isParallel ? [hooks] : hooks.map((hook) => [hook])) {
        const fn = () => Promise.all(group.map((hook) => this.#runHook(name, hook, suite)));
        const limits = group.map(({ timeout }) => timeout || Infinity);
        if (group[0])
          this.#dsl.hook(name === 'aroundAll' ? 'beforeAll' : name, {
            fn,
            place: group[0].place,
            timeout: Math.max(...limits),
          });
      }
    }
  }

  async #runHook(
    name: HookName,
    { fn, place, timeout, fixtures }: UserHook,
    suite: SuiteTask,
  ): Promise<void> {
    if (name.endsWith('Each')) {
      const { attempt } = this;
      const cleanUp = await attempt?.runHook(fn, suite, name === 'afterEach');
      const isStack = this.config.sequence.hooks === 'stack' && this.settings.major >= 3;
      if (name === 'beforeEach' && typeof cleanUp === 'function')
        attempt?.cleanUps[isStack ? 'push' : 'unshift'](cleanUp as CleanUp);
      return;
    }
    const caller = new Caller();
    const cleanUps: unknown[] = [];
    if (fixtures?.size)
      await this.#fixtures.provide(
        this.overridden(fixtures),
        namesUsedBy(fn, name === 'aroundAll' ? 1 : 0),
      );
    // Releases that have `aroundAll` pass the suite second, after the fixtures.
    const args = 'aroundAll' in this.library.exports ? [this.#fixtures.context, suite] : [suite];
    if (name === 'aroundAll')
      await enterAround(name, suite, (run) => fn(run, ...args), cleanUps as CleanUp[]);
    else cleanUps.push(await within(suite, () => fn(...args)));
    for (const cleanUp of name === 'afterAll' ? [] : cleanUps) {
      if (typeof cleanUp === 'function')
        caller.defer({
          fn: () => within(suite, cleanUp as CleanUp),
          place,
          timeout,
          during: `the clean-up of a ${name}`,
        });
    }
  }
}
