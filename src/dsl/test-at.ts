// `callAt` compiles a function for each place, which costs as much as node:test's own work to
// define a test. But a test in a suite is not heard of until the suite's body has ended, so there
// its place can be put right afterwards. Wherever the suite is not as expected, `callAt` serves.
import type { TestContext, TestOptions } from 'node:test';
import type { Place } from '../protocol/index.js';
import { callAt } from './at-place.js';
import { nodeReadsPlacesAtOnce, nodeTest } from './node-versions.js';
import { runningSuite } from './scope.js';

/** Defines a test of node:test that stands at `place`. */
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
