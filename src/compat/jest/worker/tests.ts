// Defines the tree that the words have collected on our DSL, and keeps the state of `expect` in step
// with the test that is running.
import { entryIn, sleep, UsageError } from '../../../base/index.js';
import { Caller, errorAt, type FrontEnd } from '../../../dsl/index.js';
import { currentWorker } from '../../../protocol/index.js';
import type { Jest } from '../packages.js';
import type { JestSettings } from '../settings.js';
import { callByJest, pause } from './call.js';
import type { Sandbox } from './sandbox.js';
import type { JestSnapshots } from './snapshots.js';
import type { DescribeBlock, JestTest, TestMode } from './words.js';

export interface JestExpect {
  (subject: unknown): unknown;
  extend(matchers: object): void;
  addSnapshotSerializer(serializer: unknown): void;
  getState(): { suppressedErrors: Error[]; isExpectingAssertions: boolean };
  setState(state: object): void;
  extractExpectedAssertionsErrors(): { error: Error }[];
}

export interface FileParts {
  jest: Jest;
  settings: JestSettings;
  sandbox: Sandbox;
  expect: JestExpect;
  snapshots: JestSnapshots;
  dsl: FrontEnd;
}

interface Defined {
  test: JestTest;
  /** Its titles, joined by spaces. */
  name: string;
  tries: number;
  hasPassed: boolean;
}

const isBlock = (member: DescribeBlock | JestTest): member is DescribeBlock => 'members' in member;
const hasTests = ({ members }: DescribeBlock): boolean =>
  members.some((member) => !isBlock(member) || hasTests(member));

/** A `describe.only` passes its mode on, unless one of its own tests has `.only` too. */
function modeForTests({ mode, members }: DescribeBlock): TestMode {
  const hasOnly = members.some((member) => !isBlock(member) && member.mode === 'only');
  return mode === 'only' && hasOnly ? undefined : mode;
}

const isFocused = (block: DescribeBlock): boolean =>
  block.members.some((member) =>
    isBlock(member)
      ? isFocused(member)
      : block.mode !== 'skip' && (member.mode ?? block.mode) === 'only',
  );

export class JestTests {
  /** The test that began last, until it has ended. */
  running: Caller | undefined;
  readonly #defined = new Map<unknown, Defined>();
  /** What a try of a test shares with its hooks as `this`. */
  readonly #selves = new WeakMap<object, object>();
  readonly #pattern: RegExp | undefined;
  #isFocused = false;

  constructor(private readonly parts: FileParts) {
    const { testNamePattern } = parts.settings.globalConfig;
    this.#pattern = testNamePattern ? new RegExp(testNamePattern, 'i') : undefined;
    parts.expect.setState({
      currentConcurrentTestName: () => this.#current?.name,
      currentTestIdentity: () => this.#current,
    });
  }

  get #current(): Defined | undefined {
    return this.#defined.get(new Caller().spec?.definition);
  }

  /** The names of the tests that did not pass, or did not run. */
  get unproved(): Set<string> {
    const others = [...this.#defined.values()].filter(({ hasPassed }) => !hasPassed);
    return new Set(others.map(({ name }) => name));
  }

  /** A number that `jest.retryTimes` or `jest.setTimeout` has stored under a global symbol. */
  stored(name: string): number {
    return Number(this.parts.sandbox.environment.global[Symbol.for(name)]) || 0;
  }

  define(root: DescribeBlock): void {
    if (!hasTests(root)) throw new UsageError('A jest test file must hold at least one test');
    this.#isFocused = isFocused(root);
    if (this.#isFocused) currentWorker()?.noteFocus();
    const beforeEach = async (): Promise<void> => {
      await this.#begin();
      this.#resetMocks();
    };
    this.parts.dsl.hook('beforeEach', { fn: beforeEach, place: root.place, timeout: 0 });
    this.#defineMembers(root, []);
  }

  #defineMembers(block: DescribeBlock, titles: string[]): void {
    const { jest, dsl } = this.parts;
    for (const { kind, fn, place, timeout } of block.hooks) {
      dsl.hook(kind, {
        fn: () => callByJest(jest, fn, this.#self(), true),
        place,
        timeout: timeout || undefined,
      });
      if (hasTests(block)) continue;
      new Caller().failRun(errorAt(new UsageError(`This ${kind} serves no test`), place));
    }
    const inherited = modeForTests(block);
    for (const member of block.members) {
      const { title, place } = member;
      if (isBlock(member)) {
        const body = (): void => {
          this.#defineMembers(member, [...titles, title]);
        };
        dsl.context({ title, place, options: {}, body });
      } else {
        const mode = block.mode === 'skip' ? 'skip' : (member.mode ?? inherited);
        this.#defineTest(member, mode, [...titles, title].join(' '));
      }
    }
  }

  #defineTest(test: JestTest, mode: TestMode, name: string): void {
    const { jest, dsl } = this.parts;
    const { title, place, fn, isConcurrent = false, isFailing } = test;
    const isInFocus = mode === 'only' || (mode === 'todo' && jest.major >= 29);
    const skip =
      mode === 'skip' || (this.#isFocused && !isInFocus) || this.#pattern?.test(name) === false;
    const run = (): unknown => callByJest(jest, fn, this.#self(), false);
    // jest runs no `beforeEach` or `afterEach` for a concurrent test.
    const runAlone = (): unknown => this.#begin().then(run);
    const retry = this.stored('RETRY_TIMES');
    const definition = {
      title,
      place,
      options: {
        skip,
        ...(test.timeout && { timeout: test.timeout }),
        ...(retry > 0 && { retry }),
        ...(isFailing && { expectFailure: true }),
        ...(isConcurrent && { concurrent: true, setup: false }),
      },
      body: mode === 'todo' && !skip ? undefined : isConcurrent ? runAlone : run,
    };
    this.#defined.set(definition, { test, name, tries: 0, hasPassed: false });
    dsl.spec(definition);
  }

  #self(): object {
    return entryIn(this.#selves, new Caller().spec ?? {}, () => Object.create(null) as object);
  }

  #resetMocks(): void {
    const { config } = this.parts.settings;
    const { runtime, environment } = this.parts.sandbox;
    if (config.resetModules) runtime.resetModules();
    if (config.clearMocks) runtime.clearAllMocks();
    if (config.resetMocks) runtime.resetAllMocks();
    // The legacy fake timers are spies, so `resetAllMocks` has reset them too.
    if (config.resetMocks && globalTimers(config) === 'legacy')
      environment.fakeTimers.useFakeTimers();
    if (config.restoreMocks) runtime.restoreAllMocks();
  }

  async #begin(): Promise<void> {
    const { jest, expect, snapshots } = this.parts;
    const [caller, defined] = [new Caller(), this.#current];
    if (!defined) return;
    const { name, test } = defined;
    await pause(jest);
    this.running = caller;
    // After a try that passed comes a further round of `--repeat`, which does not wait.
    const delay = defined.hasPassed ? 0 : this.stored('WAIT_BEFORE_RETRY');
    defined.hasPassed = false;
    expect.setState({ currentTestName: name, testFailing: test.isFailing ?? false });
    // An error from `#end` must not count as the failure that `.failing` expects of the body.
    const during = test.isFailing ? 'afterEach' : undefined;
    caller.defer({ fn: () => this.#end(caller, defined), place: test.place, during });
    if (defined.tries++ === 0) return;
    snapshots.startOver(defined);
    if (delay > 0) await sleep(delay);
  }

  /** A snapshot that differs does not throw, and `expect.assertions` is judged after the hooks. */
  async #end(caller: Caller, defined: Defined): Promise<void> {
    const { jest, expect } = this.parts;
    await pause(jest);
    if (this.running === caller) this.running = undefined;
    const { suppressedErrors } = expect.getState();
    expect.setState({ suppressedErrors: [] });
    const miscounts = expect.extractExpectedAssertionsErrors().map(({ error }) => error);
    const hasFailed = (caller.spec?.errors.length ?? 0) > 0;
    const isNoise = hasFailed && !defined.test.isFailing;
    const errors = [...suppressedErrors, ...(isNoise ? [] : miscounts)];
    defined.hasPassed = !hasFailed && errors.length + caller.softFailures.length === 0;
    const last = errors.pop();
    caller.softFailures.push(...errors);
    if (last) throw last;
  }
}

export function globalTimers({
  fakeTimers,
  timers,
}: JestSettings['config']): 'legacy' | 'modern' | undefined {
  if (!fakeTimers) return timers === 'real' ? undefined : timers === 'legacy' ? timers : 'modern';
  if (!fakeTimers.enableGlobally) return undefined;
  return fakeTimers.legacyFakeTimers ? 'legacy' : 'modern';
}
