// A mocha test as a spec: when it is left out, what its hooks know of it, and when it is retried.
import type { TestContext } from 'node:test';
import { Caller, defineSpec, selfTimed, unlimited } from '../../dsl/index.js';
import type { Options, RetryPolicy } from '../../dsl/index.js';
import type { Caught } from '../../protocol/index.js';
import { invoke } from './invoke.js';
import type { Runnable } from './members.js';
import type { Suite } from './suite.js';

/** The reports show a test that is skipped for this reason as "not run". */
const BAILED = 'specdox: bailed';

/** Given an empty title, node:test would take the name of one of our functions. */
export const UNTITLED = '<anonymous>';

export class TestAttempt implements RetryPolicy {
  /** The suites that this try has entered, and whose `afterEach` hooks are therefore due. */
  readonly entered = new Set<Suite>();

  constructor(
    readonly test: Runnable,
    private readonly suite: Suite,
  ) {}

  get isLeftOut(): boolean {
    return this.test.isPending() || this.suite.isStopped;
  }

  /** Called for each suite around the test, outermost first, before its `beforeEach` hooks. */
  enter(suite: Suite): void {
    if (!suite.parent) {
      this.entered.clear();
      this.test.tries++;
      this.suite.begin();
    }
    if (!this.isLeftOut) this.entered.add(suite);
  }

  runBody(t: TestContext, isUnwritten: boolean): Promise<void> | undefined {
    const markSkipped = (): undefined => {
      if (this.suite.isStopped) t.skip(this.suite.stopReason);
      else if (isUnwritten) t.todo();
      else if (this.test.isPending()) t.skip();
    };
    const work = this.isLeftOut ? undefined : invoke(this.test);
    if (work) return work.then(markSkipped);
    markSkipped();
    return undefined;
  }

  grantsRetry([first]: readonly Caught[]): boolean {
    const { test, suite } = this;
    if (suite.isStopped) return false;
    if (first && test.currentRetry() < test.retries()) return true;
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

/** A `setup` or `teardown` of specdox's has no clock but that of the test which it serves. */
const keepsOwnTime = ({ scope }: Suite): boolean =>
  scope.path.every(({ setups, teardowns }) =>
    [...setups, ...teardowns].every((step) => selfTimed.has(step)),
  );

export function defineTest(suite: Suite, test: Runnable, options: Options): void {
  const isUnwritten = !test.fn && !options.skip && !suite.isPending();
  const retryPolicy = new TestAttempt(test, suite);
  test.pending = !test.fn || Boolean(options.skip);
  suite.tests.push(test);
  const body = (t: TestContext): unknown => retryPolicy.runBody(t, isUnwritten);
  defineSpec(suite.scope, {
    title: test.title || UNTITLED,
    place: test.place,
    options: keepsOwnTime(suite) ? { ...options, ...unlimited() } : options,
    body,
    retryPolicy,
  });
}
