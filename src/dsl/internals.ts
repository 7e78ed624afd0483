// Everything that the DSL uses of node:test beyond its public API, each with the reason. Wherever
// node:test does not look as expected, these functions fall back on the public way.
import { executionAsyncResource } from 'node:async_hooks';
import type { TestContext, TestOptions } from 'node:test';
import type { Place } from '../protocol/index.js';
import { callAt } from './at-place.js';
import { nodeForcesExit, nodeReadsPlacesAtOnce, nodeTest } from './node-versions.js';

/** node:test's own object for a suite. */
export interface Suite {
  name: string;
  parent?: unknown;
  loc?: Place;
  subtests?: { loc?: Place }[];
  buildPhaseFinished?: boolean;
}

const asSuite = (value: unknown): Suite | undefined =>
  (value as { constructor?: { name: string } } | undefined)?.constructor?.name === 'Suite'
    ? (value as Suite)
    : undefined;

/**
 * The suite whose body is running. No public API tells that a `setup` was written inside a plain
 * `describe`, but while that body runs, its suite is the current async resource.
 */
export const runningSuite = (): Suite | undefined => asSuite(executionAsyncResource());

export const parentSuite = (suite: Suite): Suite | undefined => asSuite(suite.parent);

/**
 * Defines a test that stands at `place`. node:test has no option for that, and `callAt` doubles
 * the time that a file takes to define its tests. But nothing reads the place of a test in a suite
 * until the suite's body has ended, so there it is corrected afterwards.
 */
export function testAt(
  place: Place,
  title: string,
  options: TestOptions,
  run: (t: TestContext) => unknown,
): void {
  const { it } = nodeTest();
  const suite = nodeReadsPlacesAtOnce ? undefined : runningSuite();
  const tests = suite?.loc?.file === place.file && !suite.buildPhaseFinished && suite.subtests;
  if (!tests) {
    callAt(place, it, title, options, run);
    return;
  }
  const index = tests.length;
  it(title, options, run);
  const loc = tests[index]?.loc;
  if (loc) Object.assign(loc, place);
}

type Method = 'after' | 'skip' | 'todo' | 'test';
type Bound = (...args: unknown[]) => unknown;

/** A method of `t` as node:test wrote it, whatever `intercept` has put in its place. */
export const originalMethod = (t: TestContext, name: Method): Bound =>
  (Object.getPrototypeOf(t) as Record<Method, Bound>)[name].bind(t);

/** Replaces a method of one test's context. node:test has no event for what a test asks of it. */
export function intercept(t: TestContext, name: Method, replacement: Bound): void {
  Reflect.set(t, name, replacement);
}

/**
 * With --test-force-exit, Nodes before 26 exit while the last results still wait to be written,
 * and a stream has no public way to make its writes synchronous.
 */
export function keepLastResults(): void {
  if (!nodeForcesExit) return;
  const stdout = process.stdout as { _handle?: { setBlocking?: (blocking: boolean) => void } };
  stdout._handle?.setBlocking?.(true);
}
