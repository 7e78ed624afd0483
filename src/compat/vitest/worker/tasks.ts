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
  suite?: SuiteTask | undefined;
  file: FileTask;
  result?: { state: string; errors?: unknown[]; retryCount?: number };
}

export interface SuiteTask extends BaseTask {
  type: 'suite';
  tasks: (SuiteTask | TestTask)[];
  hooks: Partial<Record<HookName, UserHook[]>>;
  /** The fixtures that `test.override` has replaced in this suite, for each extended `test`. */
  overrides: Map<Fixtures, Fixture[]>;
  /** The async context in which an `aroundAll` hook waits for the suite's tests. */
  asyncContext?: AsyncResource | undefined;
}

export interface FileTask extends SuiteTask {
  filepath: string;
  projectName: string | undefined;
}

export interface TestTask
  extends BaseTask, Pick<TaskOptions, 'concurrent' | 'fails' | 'retry' | 'timeout'> {
  type: 'test';
  context?: Record<string, unknown>;
  annotations: object[];
  /** vitest's `expect` adds to these two. */
  promises?: Promise<unknown>[];
  onFinished?: UserFunction[];
}

/** The file and the suites around `task`, outermost first. */
export function suitesAround({ suite, file }: BaseTask): SuiteTask[] {
  return suite ? [...suitesAround(suite), suite] : [file];
}

const emptySuite = () => ({ type: 'suite' as const, tasks: [], hooks: {}, overrides: new Map() });

export function fileTask(filepath: string, name: string, projectName?: string): FileTask {
  const names = { id: name, name, fullName: name, fullTestName: '' };
  const suite = { ...emptySuite(), ...names, mode: 'run', tags: [], meta: {} };
  // The caller sets `file`, which depends on the release of vitest.
  return { ...suite, filepath, projectName } as unknown as FileTask;
}

function taskIn(parent: SuiteTask, file: FileTask, name: string, options: TaskOptions): BaseTask {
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

export function addSuite(...args: Parameters<typeof taskIn>): SuiteTask {
  const suite = { ...taskIn(...args), ...emptySuite() };
  args[0].tasks.push(suite);
  return suite;
}

export function addTest(...args: Parameters<typeof taskIn>): TestTask {
  const [parent, , , { concurrent, fails, retry, timeout }] = args;
  const kept = { concurrent, fails, retry, timeout };
  const test: TestTask = { ...taskIn(...args), ...kept, type: 'test', annotations: [] };
  parent.tasks.push(test);
  return test;
}

export const testsIn = (task: SuiteTask | TestTask): TestTask[] =>
  task.type === 'test' ? [task] : task.tasks.flatMap(testsIn);
