// A file's suites and tests, in the shape that vitest's `expect` and its users read.
import type { AsyncResource } from 'node:async_hooks';
import type { Place } from '../../../protocol/index.js';
import type { Fixture, Fixtures } from './fixtures.js';

export type UserFunction = (...args: unknown[]) => unknown;

/** What may stand after a title, or as a modifier before it. */
export interface TaskOptions {
  skip?: boolean;
  only?: boolean;
  todo?: boolean;
  fails?: boolean;
  concurrent?: boolean;
  sequential?: boolean;
  shuffle?: boolean;
  timeout?: number;
  retry?: number | { count?: number; delay?: number; condition?: unknown };
  repeats?: number;
  tags?: string | string[];
  meta?: object;
}

export type HookName = `${'before' | 'after' | 'around'}${'Each' | 'All'}`;

export interface UserHook {
  fn: UserFunction;
  place: Place;
  timeout?: number | undefined;
  /** For a hook that was defined as `test.beforeAll`. */
  fixtures?: Fixtures | undefined;
}

interface BaseTask {
  id: string;
  name: string;
  fullName: string;
  fullTestName: string;
  mode: 'run' | 'skip' | 'only' | 'todo';
  meta: object;
  tags: string[];
  /** Absent at the top level. */
  suite?: Suite | undefined;
  file: FileSuite;
  result?: { state: string; errors?: unknown[]; retryCount?: number };
}

export interface Suite extends BaseTask {
  type: 'suite';
  tasks: (Suite | Test)[];
  hooks: Partial<Record<HookName, UserHook[]>>;
  /** What `test.override` has replaced in it, by the `test` that it was called on. */
  overrides: Map<Fixtures, Fixture[]>;
  /** Where an `aroundAll` hook is waiting for its tests. */
  asyncContext?: AsyncResource | undefined;
}

export interface FileSuite extends Suite {
  filepath: string;
  projectName: string | undefined;
}

export interface Test
  extends BaseTask, Pick<TaskOptions, 'concurrent' | 'fails' | 'retry' | 'timeout'> {
  type: 'test';
  context?: Record<string, unknown>;
  annotations: object[];
  /** vitest's `expect` adds to these two. */
  promises?: Promise<unknown>[];
  onFinished?: UserFunction[];
}

/** The file and the suites around `task`, outermost first. */
export function suitesAround({ suite, file }: BaseTask): Suite[] {
  return suite ? [...suitesAround(suite), suite] : [file];
}

const baseTask = { mode: 'run', tags: [] } satisfies Partial<BaseTask>;
const emptySuite = () => ({ type: 'suite' as const, tasks: [], hooks: {}, overrides: new Map() });

export function fileSuite(filepath: string, name: string, projectName?: string): FileSuite {
  const names = { id: name, name, fullName: name, fullTestName: '' };
  // The file is its own `file`, which is set as its tests are.
  return {
    ...baseTask,
    ...emptySuite(),
    ...names,
    meta: {},
    filepath,
    projectName,
  } as unknown as FileSuite;
}

function taskIn(parent: Suite, file: FileSuite, name: string, options: TaskOptions): BaseTask {
  const suite = parent === file ? undefined : parent;
  return {
    id: `${parent.id}_${parent.tasks.length}`,
    name,
    fullName: `${parent.fullName} > ${name}`,
    fullTestName: suite ? `${suite.fullTestName} > ${name}` : name,
    mode: (['only', 'skip', 'todo'] as const).find((mode) => options[mode]) ?? 'run',
    meta: { ...parent.meta, ...options.meta },
    tags: [...new Set([parent.tags, options.tags ?? []].flat())],
    suite,
    file,
  };
}

export function addSuite(...args: Parameters<typeof taskIn>): Suite {
  const suite = { ...taskIn(...args), ...emptySuite() };
  args[0].tasks.push(suite);
  return suite;
}

export function addTest(...args: Parameters<typeof taskIn>): Test {
  const [parent, , , { concurrent, fails, retry, timeout }] = args;
  const test: Test = {
    ...taskIn(...args),
    type: 'test',
    annotations: [],
    concurrent,
    fails,
    retry,
    timeout,
  };
  parent.tasks.push(test);
  return test;
}

export const testsIn = (task: Suite | Test): Test[] =>
  task.type === 'test' ? [task] : task.tasks.flatMap(testsIn);
