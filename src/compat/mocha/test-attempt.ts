// Runs a mocha test as a spec: skipping, the state that its hooks see, and retries.
import type { TestContext } from 'node:test';
import { UsageError } from '../../base/index.js';
import { Caller, defineSpec, errorAt, selfTimed, unlimited } from '../../dsl/index.js';
import type { Options, RetryPolicy, Scope } from '../../dsl/index.js';
import { BAILED, type Caught, NOT_SELECTED } from '../../protocol/index.js';
import { invoke } from './invoke.js';
import type { Runnable } from './members.js';
import { settings } from './settings.js';
import type { Suite } from './suite.js';

/** Given an empty title, node:test would take the name of one of our functions. */
export const UNTITLED = '<anonymous>';

/** Only if `slow` was set: mocha's default of 75 ms would make the report differ from run to run. */
function noteIfSlow(test: Runnable, t: TestContext): void {
  if (settings?.slow === undefined || (test.duration ?? 0) <= test.slow()) return;
  new Caller().note(`slow: ${test.duration} ms`, t);
}

export class TestAttempt implements RetryPolicy {
  /** The suites that this try has entered, and whose `afterEach` hooks are therefore due. */
  readonly entered = new Set<Suite>();
  #tries = 0;

  constructor(
    readonly test: Runnable,
    private readonly suite: Suite,
    readonly isMixed: boolean,
    private readonly isUnwritten: boolean,
  ) {}

  get status(): RetryPolicy['status'] {
    if (this.isUnwritten) return 'pending';
    return this.test.isPending() ? 'disabled' : undefined;
  }

  get isLeftOut(): boolean {
    return this.test.isPending() || this.test.isOutOfFocus || this.suite.isStopped;
  }

  /** Called for each suite around the test, outermost first, before its `beforeEach` hooks. */
  enter(suite: Suite): void {
    if (!suite.parent) {
      this.entered.clear();
      this.test._currentRetry = this.#tries++;
      this.suite.begin();
    }
    if (!this.isLeftOut) this.entered.add(suite);
  }

  runBody(t: TestContext): Promise<void> | undefined {
    const markSkipped = (): undefined => {
      const { test, suite } = this;
      if (test.isOutOfFocus) t.skip(NOT_SELECTED);
      else if (suite.isStopped) t.skip(suite.stopReason);
      else if (!test.isPending()) noteIfSlow(test, t);
      else if (settings?.forbidPending) {
        const message = 'this test is pending, which --forbid-pending does not allow';
        throw errorAt(new UsageError(message), test.place);
      } else if (this.isUnwritten) t.todo();
      else t.skip();
    };
    const work = this.isLeftOut ? undefined : invoke(this.test, this.isMixed);
    if (work) return work.then(markSkipped);
    markSkipped();
    return undefined;
  }

  grantsRetry([first]: readonly Caught[]): boolean {
    const { test, suite } = this;
    const mayRetry = !suite.isStopped && !test.isPending() && test.currentRetry() < test.retries();
    if (first && mayRetry) return true;
    // For the next round of `--repeat`.
    this.#tries = 0;
    if (suite.isStopped) return false;
    test.state = first ? 'failed' : test.isPending() ? 'pending' : 'passed';
    test.err = first?.thrown;
    if (first) suite.path.find((outer) => outer.bail())?.stop(BAILED);
    return false;
  }
}

/** The attempt at the mocha test that is running, if the running spec is one. */
export function currentAttempt(): TestAttempt | undefined {
  const { retryPolicy } = new Caller();
  return retryPolicy instanceof TestAttempt ? retryPolicy : undefined;
}

const hasOnlyMochaHooks = (scope: Scope): boolean =>
  scope.path.every(({ setups, teardowns }) =>
    [...setups, ...teardowns].every((step) => selfTimed.has(step)),
  );

export function defineTest(suite: Suite, scope: Scope, test: Runnable, options: Options): void {
  const isUnwritten = !test.fn && !options.skip && !suite.isPending();
  const isMixed = !hasOnlyMochaHooks(scope);
  const retryPolicy = new TestAttempt(test, suite, isMixed, isUnwritten);
  test.pending = !test.fn || Boolean(options.skip);
  suite.tests.push(test);
  const body = (t: TestContext): unknown => retryPolicy.runBody(t);
  defineSpec(scope, {
    title: test.title || UNTITLED,
    place: test.place,
    // A specdox `setup` or `teardown` has no timeout of its own, so a mixed test keeps the core's timeout.
    options: isMixed ? options : { ...options, ...unlimited() },
    body,
    retryPolicy,
  });
}
