// Controls when each test starts. On its own, node:test starts tests in the order of their definition, and lets
// either all or none of the tests in a suite overlap.
import { entryIn, timers } from '../../base/index.js';
import { privateMembers } from '../private-parts.js';
import { type DefinedTest, nodeRoot, onNextTest, parentSuite } from './tests.js';

interface Starting {
  start: (this: DefinedTest) => Promise<void>;
}

const asStarting = privateMembers<Starting>('Test', { start: ['function', 'to shuffle tests'] });

/** The fields that give a test's position in the report. Some Node versions use the start order instead. */
const POSITIONS = ['testNumber', 'childNumber'];

/** Starts the tests and suites that are queued together in the order that `sort` returns. */
export function reorderTests(
  canMove: (test: DefinedTest) => boolean,
  sort: (tests: DefinedTest[]) => DefinedTest[],
): void {
  const batches = new Map<DefinedTest | null, Map<DefinedTest, (started: Promise<void>) => void>>();

  function startBatch(parent: DefinedTest | null, start: Starting['start']): void {
    const batch = batches.get(parent);
    batches.delete(parent);
    const tests = [...(batch?.keys() ?? [])];
    const positions = tests.map((test) =>
      Object.fromEntries(POSITIONS.map((key): [string, unknown] => [key, Reflect.get(test, key)])),
    );
    for (const [index, test] of sort(tests).entries())
      batch?.get(test)?.(start.call(Object.assign(test, positions[index])));
  }

  onNextTest((first) => {
    let methods = asStarting(first);
    while (!Object.hasOwn(methods, 'start')) methods = Object.getPrototypeOf(methods) as Starting;
    const { start } = methods;
    methods.start = function () {
      const { parent } = this;
      const isSubtest = parent?.parent && !parentSuite(this);
      if (isSubtest || !canMove(this)) return start.call(this);
      if (!batches.has(parent)) {
        batches.set(parent, new Map());
        timers.setImmediate(startBatch, parent, start);
      }
      return new Promise((resolve) => batches.get(parent)?.set(this, resolve));
    };
  });
}

interface Queuing {
  pendingSubtests: { test: object }[];
  processPendingSubtests: () => Promise<void>;
  run: () => Promise<void>;
  postRun: (error?: unknown) => void;
}

const asQueuing = privateMembers<Queuing>('Test', {
  pendingSubtests: ['object', 'to see which test is next'],
  processPendingSubtests: ['function', 'to start a concurrent spec early'],
  run: ['function', 'to hear a concurrent spec start'],
  postRun: ['function', 'to hear a concurrent spec end'],
});

const overlapping = new WeakSet<object>();
/** For each suite, those of its overlapping members that are running. */
const runningIn = new WeakMap<object, Set<object>>();

function overlap(test: DefinedTest, limit: number): void {
  const methods = Object.getPrototypeOf(test) as Queuing;
  const parent = (): DefinedTest => test.parent as DefinedTest;
  const running = (): Set<object> => entryIn(runningIn, parent(), () => new Set());
  const startNext = (): void => {
    const [suite, queue] = [parent(), asQueuing(parent())];
    const [next] = queue.pendingSubtests;
    if (running().size === 0 || !next || !overlapping.has(next.test)) return;
    const { concurrency } = suite;
    suite.concurrency = Math.max(concurrency, limit);
    // This starts one test, and then waits for it.
    void queue.processPendingSubtests();
    suite.concurrency = concurrency;
  };
  overlapping.add(test);
  Object.assign(test, {
    run() {
      running().add(test);
      // Wait a microtask, until the test's siblings have been queued.
      timers.queueMicrotask(startNext);
      return methods.run.call(test);
    },
    postRun(error?: unknown) {
      running().delete(test);
      methods.postRun.call(test, error);
      startNext();
    },
  });
}

/**
 * Lets the test or suite that `define` creates run concurrently with adjacent siblings that were also created
 * through this function, `limit` at a time.
 */
export function overlappingTest<T>(limit: number, define: () => T): T {
  asQueuing(nodeRoot());
  const stop = onNextTest((test) => {
    overlap(test, limit);
  });
  try {
    return define();
  } finally {
    stop();
  }
}
