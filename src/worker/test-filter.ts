// Filters and `--bail`, for specs and for plain node:test tests alike. Each test is chosen as its
// turn comes, when the suites around it are complete, and skipped if it is not to run.
import { select } from '../dsl/index.js';
import { BAILED, isFiltering, NOT_SELECTED, type Plan } from '../protocol/index.js';
import { byLine, byTitle } from './choose.js';
import type { Test } from './internals.js';
import { ask, tell } from './pipe.js';

interface Bail {
  hasFailed(): boolean;
  noteFailure(): void;
}

export interface TestFilter {
  bail?: Bail;
  /** Says which spec file's tests come next. */
  enter(file: string): void;
  guard(methods: Test): void;
}

/** The command knows whether a spec in any worker has failed. */
function createBail(): Bail {
  let hasFailed = false;
  return {
    hasFailed: () => (hasFailed ||= ask({ type: 'bail?', hasFailed })),
    noteFailure() {
      if (!hasFailed) ask({ type: 'bail?', hasFailed: (hasFailed = true) });
    },
  };
}

const isSuite = (test: Test): boolean => test.reportedType === 'suite';

export function createFilter(plan: Plan): TestFilter {
  const hasTitle = byTitle(plan);
  const bail = plan.bail ? createBail() : undefined;
  let hasChosen = false;
  let entry: string | undefined;
  let isAtLine: ((test: Test) => boolean) | undefined;

  /** A test and the suites around it, without the one in which a host wraps its file. */
  function lineageOf(test: Test): Test[] {
    if (!test.parent || (!test.parent.parent && test.name === entry)) return [];
    return [...lineageOf(test.parent), test];
  }

  function isChosen(test: Test): boolean {
    if (isSuite(test)) return test.subtests.some(isChosen);
    const lineage = lineageOf(test);
    if (isAtLine && !lineage.some(isAtLine)) return false;
    return hasTitle?.(lineage.map(({ name }) => name)) ?? true;
  }

  function reasonToSkip(test: Test): string | undefined {
    // The subtests of a running test are part of it.
    const isSubtest = lineageOf(test)
      .slice(0, -1)
      .some((outer) => !isSuite(outer));
    if (!test.parent || isSubtest) return undefined;
    if (!isChosen(test)) return NOT_SELECTED;
    return bail?.hasFailed() ? BAILED : undefined;
  }

  function guard(methods: Test): void {
    const { run, runHook, postRun } = methods;
    // Decided once, so that `after` runs exactly when `before` did.
    const idleSuites = new WeakMap<Test, boolean>();

    methods.run = function () {
      const reason = reasonToSkip(this);
      if (reason !== undefined) {
        this.skip(reason);
        this.fn = () => undefined;
        this.expectedAssertions = undefined;
      } else if (this.parent && !hasChosen) {
        hasChosen = true;
        tell({ type: 'chosen' });
      }
      return run.call(this);
    };
    methods.runHook = function (kind, args) {
      if (isSuite(this) && !idleSuites.has(this)) {
        idleSuites.set(this, reasonToSkip(this) !== undefined);
      }
      return idleSuites.get(this) ? Promise.resolve() : runHook.call(this, kind, args);
    };
    methods.postRun = function (error) {
      if (this.parent && !this.passed && !this.isTodo) bail?.noteFailure();
      postRun.call(this, error);
    };
  }

  return {
    bail,
    enter(file) {
      const lines = plan.lines[file];
      entry = file;
      isAtLine = lines && byLine(file, lines);
      // A spec that is never defined could not be found at its line.
      const early = lines ? undefined : hasTitle;
      select(early && ((lineage) => early(lineage.map(({ title }) => title))), bail);
    },
    guard: isFiltering(plan) || bail ? guard : () => undefined,
  };
}
