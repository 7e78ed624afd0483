// One try of a test: its context, its fixtures, and what must follow its `afterEach` hooks.
import { AsyncResource } from 'node:async_hooks';
import type { TestContext } from 'node:test';
import { types, UsageError } from '../../../base/index.js';
import { Caller, errorAt, inContextOf } from '../../../dsl/index.js';
import { explainAs, userFrames } from '../../../failure/index.js';
import { isInPackage } from '../../../loader/index.js';
import type { Place } from '../../../protocol/index.js';
import { explainDifference } from '../../../values/index.js';
import { watchExpect } from '../../common/index.js';
import {
  type CleanUp,
  extended,
  type Fixtures,
  FixtureValues,
  namesUsedBy,
  runUntilUse,
} from './fixtures.js';
import type { Expect, TestRunner } from './library.js';
import { type SuiteTask, suitesAround, type TestTask, type UserFunction } from './tasks.js';

/** A test, as it was written. */
export interface WrittenTest {
  task: TestTask;
  place: Place;
  fixtures: Fixtures;
}

/** A suite or a try of a test. It has an `asyncContext` once one of its `around` hooks has begun. */
interface AroundOwner {
  asyncContext?: AsyncResource | undefined;
  suite?: AroundOwner | undefined;
  file?: AroundOwner | undefined;
}

/** Runs `work` in the async context of the nearest `around` hook, which may have set a store. */
export function within<T>(owner: AroundOwner, work: () => T): T {
  const { asyncContext, suite, file } = owner;
  const outer = suite ?? (file === owner ? undefined : file);
  if (asyncContext) return inContextOf(asyncContext, work);
  return outer ? within(outer, work) : work();
}

/** Runs an `around` hook as far as its call of the function that it gets. */
export function enterAround(
  what: string,
  owner: AroundOwner,
  hook: (run: () => Promise<void>) => unknown,
  cleanUps: CleanUp[],
): Promise<unknown> {
  const start = (use: () => Promise<void>): unknown =>
    hook(() => {
      owner.asyncContext = new AsyncResource('specdox');
      return use();
    });
  return within(owner, () => runUntilUse(what, start, cleanUps));
}

type Mismatch = Error & { actual?: unknown; expected?: unknown; diffOptions?: unknown };

/** Snapshots and custom matchers throw a plain Error, which a report would not take for a failed check. */
function asFailure(thrown: unknown, place: Place): unknown {
  const error = thrown as Mismatch;
  if (!types.isNativeError(thrown) || error.name !== 'Error') return thrown;
  if (!('actual' in error && 'expected' in error)) return thrown;
  const { actual, expected, diffOptions: isSnapshot, message } = error;
  if (isSnapshot && expected === undefined)
    explainAs(error, { message: message.replace('mismatched', 'is missing, and CI is set') });
  else if (isSnapshot) explainAs(error, explainDifference(actual, expected, 'lines'));
  // `toMatchFileSnapshot` compares later, so its error has none of the test's frames.
  if (userFrames(error).every(isInPackage)) errorAt(error, place);
  for (const key of ['diffOptions', '__vitest_error_context__']) Reflect.deleteProperty(error, key);
  return Object.defineProperty(error, 'name', { value: 'AssertionError', configurable: true });
}

export function unsupported(name: string): () => never {
  return () => {
    throw new UsageError(`${name} is not supported under --vitest`);
  };
}

export class Attempt implements AroundOwner {
  readonly task: TestTask;
  readonly context: Record<string, unknown>;
  /** What the `beforeEach` hooks have returned. The last one runs first. */
  readonly cleanUps: CleanUp[] = [];
  asyncContext: AsyncResource | undefined;
  readonly suite: SuiteTask | undefined;
  #hasEnded = false;
  readonly #caller = new Caller();
  readonly #fixtures: Fixtures;
  readonly #values: FixtureValues;
  readonly #onFailed: UserFunction[] = [];
  readonly #soft: Error[] = [];
  /** The errors in the task's result that have been passed to our spec, or came from it. */
  readonly #known = new Set<unknown>();

  constructor(
    private readonly written: WrittenTest,
    private readonly t: TestContext & { attempt?: number },
    private readonly runner: TestRunner,
    ofFile: FixtureValues,
  ) {
    const task = (this.task = written.task);
    const suites = suitesAround(task);
    this.suite = suites.at(-1);
    this.#fixtures = extended(
      written.fixtures,
      suites.flatMap(({ overrides }) => overrides.get(written.fixtures) ?? []),
    );
    this.context = this.#createContext();
    this.#values = new FixtureValues(this.context, ofFile);
    Object.defineProperty(task, 'context', { value: this.context, configurable: true });
    Object.assign(task, {
      result: { state: 'run', retryCount: t.attempt ?? 0 },
      promises: [],
      onFinished: [],
    });
  }

  #createContext(): Record<string, unknown> {
    const { task, t } = this;
    const local = this.runner.extendTaskContext({ task });
    let expect: Expect | undefined;
    let signal: AbortSignal | undefined;
    const context = Object.assign(
      () => {
        throw new UsageError('vitest has no done callback: return a promise');
      },
      {
        task,
        skip: (condition?: unknown, note?: string) => {
          if (condition === false) return;
          task.result = { state: 'skip' };
          this.#caller.skip(typeof condition === 'string' ? condition : note);
        },
        annotate: (message: string, type: unknown = 'notice') => {
          this.#caller.note(message, t);
          task.annotations.push({ message, type });
          return Promise.resolve({ message, type });
        },
        onTestFailed: (fn: UserFunction) => void this.#onFailed.push(fn),
        onTestFinished: (fn: UserFunction) => void task.onFinished?.push(fn),
      },
    );
    return Object.defineProperties(context as object as Record<string, unknown>, {
      expect: { get: () => (expect ??= watchExpect(local.expect, () => this.takeSoftFailure())) },
      _local: { get: () => local._local },
      bench: { value: unsupported('bench'), writable: true },
      signal: { get: () => (signal ??= this.#createSignal()), enumerable: true },
    });
  }

  /** node:test aborts its own signal after every test. vitest aborts only one that it gives up. */
  #createSignal(): AbortSignal {
    const controller = new AbortController();
    this.t.signal.addEventListener('abort', () => {
      if (!this.#hasEnded) controller.abort(this.t.signal.reason);
    });
    return controller.signal;
  }

  async begin(hookTimeout: number): Promise<void> {
    const { task, runner } = this;
    this.#deferEnding(hookTimeout);
    await runner.onBeforeRunTask(task);
    for (const suite of suitesAround(task)) {
      for (const { fn } of suite.hooks.aroundEach ?? []) {
        await this.#provideFor(fn, 1);
        await enterAround(
          'aroundEach',
          this,
          (run) => fn(run, this.context, suite),
          this.#values.cleanUps,
        );
      }
    }
    runner.onBeforeTryTask(task, { retry: task.result?.retryCount, repeats: 0 });
  }

  #provideFor(fn: UserFunction, index: number): Promise<void> | undefined {
    if (this.#fixtures.size === 0) return undefined;
    return within(this, () => this.#values.provide(this.#fixtures, namesUsedBy(fn, index)));
  }

  async runHook(fn: UserFunction, suite: SuiteTask, isAfterBody: boolean): Promise<unknown> {
    if (isAfterBody) this.#updateResult();
    await this.#provideFor(fn, 0);
    return within(this, () => fn(this.context, suite));
  }

  /** The body gets its `args`, and then the context unless it is a row of `each`. */
  async runBody(fn: UserFunction, args: unknown[], getsContext: boolean): Promise<void> {
    await this.#provideFor(getsContext ? fn : () => undefined, args.length);
    await within(this, () => fn(...args, ...(getsContext ? [this.context] : [])));
    await Promise.all(this.task.promises ?? []);
    try {
      this.runner.onAfterTryTask(this.task);
    } catch (error) {
      // The count of `expect.assertions` is wrong.
      throw errorAt(Object.assign(error as Error, { name: 'AssertionError' }), this.written.place);
    }
  }

  /** Gives our spec the failures that `expect.soft` has added to the task, and returns the last. */
  takeSoftFailure(): Error | undefined {
    const recorded = this.task.result?.errors?.filter((error) => !this.#known.has(error)) ?? [];
    // vitest has turned each into plain data.
    const failures = recorded.map((error) => {
      const { message, stack, actual, expected, diffOptions } = error as Mismatch;
      return Object.assign(new Error(message), { stack, actual, expected, diffOptions });
    });
    for (const error of [...recorded, ...failures]) this.#known.add(error);
    this.#soft.push(...failures);
    this.#caller.softFailures.push(...failures);
    return failures.at(-1);
  }

  /** Hooks read how the test has gone from its task. */
  #updateResult(): void {
    const { result = { state: 'skip' } } = this.task;
    if (result.state === 'skip') return;
    this.takeSoftFailure();
    const errors = [...new Set([...this.#soft, ...(this.#caller.spec?.errors ?? [])])];
    for (const error of errors) this.#known.add(asFailure(error, this.written.place));
    Object.assign(result, errors.length > 0 ? { state: 'fail', errors } : { state: 'pass' });
  }

  /** Schedules the clean-ups one at a time, since one clean-up may register another. */
  #deferEnding(timeout: number): void {
    const { place } = this.written;
    const { task, context } = this;
    const stages: [during: string, take: () => UserFunction | undefined][] = [
      ['the clean-up of a beforeEach', () => this.cleanUps.pop()],
      ['the clean-up of a fixture', () => this.#values.cleanUps.pop()],
      ['onTestFinished', () => task.onFinished?.pop()],
      ['onTestFailed', () => (task.result?.state === 'fail' ? this.#onFailed.pop() : undefined)],
    ];
    const next = (): void => {
      this.#updateResult();
      for (const [during, take] of stages) {
        const step = take();
        if (!step) continue;
        const fn = (): unknown =>
          within(this, () => (during.startsWith('on') ? step(context) : step()));
        this.#caller.defer({ fn: next, place, during });
        this.#caller.defer({ fn, place, during, timeout });
        return;
      }
      this.#hasEnded = true;
      this.runner.onAfterRunTask(task);
    };
    this.#caller.defer({ fn: next, place, during: 'afterEach' });
  }
}
