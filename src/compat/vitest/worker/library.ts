// The project's own vitest, loaded without its runner. It gives `expect`, `vi`, the titles of
// `each`, and the steps that it takes around a test, so that all of them keep their meaning.
import { memoized, path, readJson, util } from '../../../base/index.js';
import type { Registry } from '../../../loader/index.js';
import type { SnapshotState } from '../../common/index.js';
import type { VitestSettings } from '../settings.js';
import type { SuiteTask, TestTask, UserFunction } from './tasks.js';

export interface Expect {
  (...args: unknown[]): object;
  soft(...args: unknown[]): object;
  poll?(...args: unknown[]): unknown;
  addSnapshotSerializer(serializer: unknown): void;
}

/** vitest's class for a runner of tests. It resets mocks, counts assertions and keeps snapshots. */
export interface TestRunner {
  snapshotClient: { snapshotState?: SnapshotState; getSnapshotState(file: string): SnapshotState };
  onBeforeRunSuite(file: SuiteTask): Promise<void>;
  onBeforeRunTask(test: TestTask): Promise<void>;
  onBeforeTryTask(test: TestTask, round: object): void;
  onAfterTryTask(test: TestTask): void;
  onAfterRunTask(test: TestTask): void;
  onAfterRunSuite(file: SuiteTask): Promise<void>;
  extendTaskContext(context: { task: TestTask }): { expect: Expect; _local: boolean };
}

type Each = (...table: unknown[]) => (title: unknown, body: UserFunction) => void;
type Functions = Partial<Record<string, UserFunction>>;

interface VitestExports extends Record<string, unknown> {
  expect: Expect;
  createExpect(test: TestTask): Expect;
  vi: Record<string, UserFunction>;
  chai: { config: object; util: { flag(assertion: object, name: string, value: unknown): void } };
}

/** Stands in for the state of vitest's own worker, which its code reads from a global. */
export interface WorkerState extends Record<string, unknown> {
  config: VitestSettings['config'] & Record<string, unknown>;
  providedContext: Record<string, unknown>;
}

export interface Library {
  exports: VitestExports;
  /** What vitest offers to libraries that define tests of their own kind. */
  suite: Functions;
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

/** Defines the globals that vitest's code needs. Left to itself, it would make them undeletable. */
function prepareGlobals(state: WorkerState): void {
  const states = new WeakMap<object, unknown>();
  const globals = {
    __vitest_worker__: state,
    // `node:timers` is left out, so that `vi.useFakeTimers` leaves that module alone, as under vitest.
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
function copier(
  { mockObject }: Functions,
  { spyOn, createMockInstance }: Functions,
): Library['copy'] {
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
  { home }: VitestSettings,
  state: WorkerState,
  registry: Registry,
): Promise<Library> {
  const importer = path.join(home, 'package.json');
  const load = async (specifier: string | undefined): Promise<Functions> =>
    specifier ? ((await registry.import(specifier, importer)) as Functions) : {};
  prepareGlobals(state);
  const { config } = state;
  const exports = (await load(entryOf(home, '.'))) as unknown as VitestExports;
  const internals = await load(entryOf(home, './internal/browser') ?? entryOf(home, './browser'));
  const mocker = await load(registry.find('@vitest/mocker', importer, 'import'));
  const { TestRunner } = exports as Functions;
  const Runner = TestRunner ?? (await load(entryOf(home, './runners'))).VitestTestRunner;
  // Newer releases have the functions of `vitest/suite` on the runner's class.
  const suite: Functions = {
    ...((TestRunner as object | undefined) ?? (await load(entryOf(home, './suite')))),
  };

  // This saves the real timers, for `vi.waitFor` under fake ones.
  const { DEV, PROD } = process.env;
  await internals.setupCommonEnv?.({ defines: {}, env: { DEV, PROD } });
  Object.assign(exports.chai.config, config.chaiConfig);
  // `each` shortens titles by the options of the last collection, so collect an empty file first.
  const trace = (...args: unknown[]): unknown => (args.at(-1) as UserFunction)();
  await internals.collectTests?.([config.root], {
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
    copy: copier(mocker, { ...exports.vi, ...(internals.SpyModule as object | undefined) }),
    rowsOf(table, title) {
      rows = [];
      collector.each(...table)(title, (...args) => args);
      return rows;
    },
  };
}
