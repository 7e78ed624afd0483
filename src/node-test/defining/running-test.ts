// Patches a test while its spec runs, since node:test has no events for calls to a test's context.
import type { TestContext } from 'node:test';
import { privateMembers } from '../private-parts.js';
import type { DefinedTest } from './tests.js';

interface CountingTest {
  plan: object | null;
  /** Optional: used only for an optimization. */
  abortController?: AbortController;
}

const asRunning = privateMembers<CountingTest>('Test', {
  plan: ['object', 'to count the calls of t.assert'],
});

/** Overrides the members of one test's context. The returned function removes the overrides. */
export function override(t: TestContext, members: object): () => void {
  const nodes = Object.getPrototypeOf(t) as object;
  Object.setPrototypeOf(t, Object.setPrototypeOf(members, nodes) as object);
  return () => void Object.setPrototypeOf(t, nodes);
}

/** Stands in for a test's plan, and leaves its check to specdox. */
export class AssertionCounter {
  onCount: (() => void) | undefined;
  /** Set if the test was given the option `plan`. */
  declare expected?: number;

  count(): void {
    this.onCount?.();
  }

  check(): undefined {
    return undefined;
  }

  // Node 20 counts with `plan.actual++`.
  get actual(): number {
    return 0;
  }

  set actual(_: number) {
    this.count();
  }
}

const asPlan = privateMembers<{ actual: number; expected: number }>('TestPlan', {
  actual: ['number', 'to count the calls of t.assert'],
  expected: ['number', 'to obey the option plan'],
});

/**
 * Counts the calls of `t.assert` and `t.test` through the test's plan, which node:test tells of each. Wrapping
 * those methods would spoil the message of `t.assert.ok`, which quotes the source of its caller.
 */
export function takeOverPlan(test: DefinedTest): AssertionCounter {
  const running = asRunning(test);
  if (!running.plan) return (running.plan = new AssertionCounter());
  if (running.plan instanceof AssertionCounter) return running.plan;
  // The object is changed and not replaced, since `t.assert` may already hold it.
  Reflect.deleteProperty(asPlan(running.plan), 'actual');
  return Object.setPrototypeOf(running.plan, AssertionCounter.prototype) as AssertionCounter;
}

/**
 * Tells node:test to accept the error that `test` is about to throw, and to mark it as an expected failure.
 * node:test's own option `expectFailure` would accept any error, even a mistake in the spec. Returns false before
 * Node 24, which has no such mark.
 */
export function acceptFailure(test: DefinedTest, label: string | undefined): boolean {
  if (!('expectFailure' in test)) return false;
  // Where the member is a boolean, as in 24.14 and 25.6, nothing but `true` counts.
  test.expectFailure = typeof test.expectFailure === 'boolean' || { label };
  return true;
}

const ENDED = new DOMException('This operation was aborted', 'AbortError');

/** node:test aborts the signal of each test that ends. Sharing one reason saves a stack trace for each test. */
export function shareAbortReason(test: DefinedTest): void {
  const { abortController: controller } = asRunning(test);
  if (controller) controller.abort = controller.abort.bind(controller, ENDED);
}
