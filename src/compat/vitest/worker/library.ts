// The project's own vitest, loaded without its runner. It gives `expect`, `vi`, the titles of
// `each`, and the steps that it takes around a test, so that all of them keep their meaning.
import { memoized, path, readJson, util } from '../../../base/index.js';
import type { Registry } from '../../../loader/index.js';
import type { keepSnapshotsOf } from '../../common/index.js';
import type { Settings } from '../settings.js';
import type { Suite, Test, UserFunction } from './tasks.js';

type SnapshotState = Parameters<typeof keepSnapshotsOf>[0];

export interface Expect {
  (...args: unknown[]): object;
  soft(...args: unknown[]): object;
  poll?(...args: unknown[]): unknown;
  addSnapshotSerializer(serializer: unknown): void;
}

/** vitest's class for a runner of tests. It resets mocks, counts assertions and keeps snapshots. */
export interface TestRunner {
  snapshotClient: { snapshotState?: SnapshotState; getSnapshotState(file: string): SnapshotState };
  onBeforeRunSuite(file: Suite): Promise<void>;
  onBeforeRunTask(test: Test): Promise<void>;
  onBeforeTryTask(test: Test, round: object): void;
  onAfterTryTask(test: Test): void;
  onAfterRunTask(test: Test): void;
  onAfterRunSuite(file: Suite): Promise<void>;
  extendTaskContext(context: { task: Test }): { expect: Expect; _local: boolean };
}

type Each = (...table: unknown[]) => (title: unknown, body: UserFunction) => void;
type Module = Partial<Record<string, UserFunction>>;

interface Exports extends Record<string, unknown> {
  expect: Expect;
  createExpect(test: Test): Expect;
  vi: Record<string, UserFunction>;
  chai: { config: object; util: { flag(assertion: object, name: string, value: unknown): void } };
}

/** What vitest's code takes for the state of its worker. */
export interface WorkerState extends Record<string, unknown> {
  config: Settings['config'] & Record<string, unknown>;
  providedContext: Record<string, unknown>;
}

export interface Library {
  exports: Exports;
  /** What vitest offers to libraries that define tests of their own kind. */
  suite: Module;
  runner: TestRunner;
  copy: ((exports: object, options: { spy?: boolean }) => object) | undefined;
  /** The title and the arguments of each row of a table. */
  rowsOf(table: unknown[], title: unknown): { title: string; args: unknown[] }[];
}

const manifestOf = memoized((home: string) => readJson(path.join(home, 'package.json')));

/** The file behind one of vitest's entries, if this release has that entry. */
function entryOf(home: string, name: string): string | undefined {
  const { exports } = manifestOf(home) as { exports: Record<string, unknown> };
  let target = exports[name] as string | { import?: unknown; default?: unknown } | undefined;
  while (typeof target === 'object') target = (target.import ?? target.default) as typeof target;
  return target && path.join(home, target);
}

export function defineGlobals(values: object, enumerable = true): void {
  for (const name of Reflect.ownKeys(values)) {
    const value: unknown = Reflect.get(values, name);
    Object.defineProperty(globalThis, name, {
      value,
      enumerable,
      writable: true,
      configurable: true,
    });
  }
}

/** The globals that vitest's code looks for. Those that it made itself could not be taken away again. */
function prepareGlobals(state: WorkerState): void {
  const states = new WeakMap<object, unknown>();
  const globals = {
    __vitest_worker__: state,
    // vitest's clock would fake `node:timers` if it found them here, which under vitest it does not.
    __vitest_required__: { util },
    [Symbol.for('matchers-object')]: states,
    [Symbol.for('asymmetric-matchers-object')]: {},
    [Symbol.for('$$jest-matchers-object')]: {
      matchers: {},
      customEqualityTesters: [],
      get state() {
        return states.get(Reflect.get(globalThis, Symbol.for('expect-global')) as object);
      },
    },
  };
  defineGlobals(globals, false);
}

/** vitest's own way to mock every function of an object, from 2.1 on. */
function copier({ mockObject }: Module, { spyOn, createMockInstance }: Module): Library['copy'] {
  const globalConstructors = { Object, Function, RegExp, Array, Map };
  return (
    mockObject &&
    ((exports, { spy }) => {
      const type = spy ? 'autospy' : 'automock';
      return mockObject({ type, globalConstructors, spyOn, createMockInstance }, exports) as object;
    })
  );
}

export async function loadLibrary(
  { home }: Settings,
  state: WorkerState,
  registry: Registry,
): Promise<Library> {
  const importer = path.join(home, 'package.json');
  const load = async (specifier: string | undefined): Promise<Module> =>
    specifier ? ((await registry.import(specifier, importer)) as Module) : {};
  prepareGlobals(state);
  const { config } = state;
  const exports = (await load(entryOf(home, '.'))) as unknown as Exports;
  const inside = await load(entryOf(home, './internal/browser') ?? entryOf(home, './browser'));
  const mocker = await load(registry.find('@vitest/mocker', importer, 'import'));
  const { TestRunner } = exports as Module;
  const Runner = TestRunner ?? (await load(entryOf(home, './runners'))).VitestTestRunner;
  // These have moved from an entry of their own to the runner's class.
  const suite: Module = {
    ...((TestRunner as object | undefined) ?? (await load(entryOf(home, './suite')))),
  };

  // This saves the real timers, for `vi.waitFor` under fake ones.
  const { DEV, PROD } = process.env;
  await inside.setupCommonEnv?.({ defines: {}, env: { DEV, PROD } });
  Object.assign(exports.chai.config, config.chaiConfig);
  // Titles are shortened as the runner that last collected a file says, so one must have.
  const trace = (...args: unknown[]): unknown => (args.at(-1) as UserFunction)();
  await inside.collectTests?.([config.root], {
    config: { ...config, setupFiles: [] },
    trace,
    importFile: () => undefined,
  });

  let rows: ReturnType<Library['rowsOf']> = [];
  const collector = suite.createTaskCollector?.((title: string, ...rest: unknown[]) => {
    const body = rest.find((each) => typeof each === 'function') as () => unknown[];
    rows.push({ title, args: body() });
  }) as { each: Each };
  return {
    exports,
    suite,
    runner: Reflect.construct(Runner as UserFunction, [config]) as TestRunner,
    copy: copier(mocker, { ...exports.vi, ...(inside.SpyModule as object | undefined) }),
    rowsOf(table, title) {
      rows = [];
      collector.each(...table)(title, (...args) => args);
      return rows;
    },
  };
}
