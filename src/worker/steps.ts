// Tells the command which test or hook is about to run, since one that blocks cannot say so later.
import { LONGEST_DELAY } from '../base/index.js';
import type { Step } from '../protocol/index.js';
import type { Test } from './internals.js';
import { tell, tellNow } from './pipe.js';

/** The tests and hooks that are running, in the order in which they began. */
export const running: Test[] = [];

/** The spec or hook after which `process.exitCode` was first seen to be set. */
export let exitCodeSetter: string | undefined;

function stepOf(test: Test | undefined, limit = test?.timeout): Step | undefined {
  if (!test) return undefined;
  const step: Step = { title: test.hookType ?? test.name, place: test.loc };
  if (test.hookType) step.isHook = true;
  if (limit && limit < LONGEST_DELAY) step.limit = limit;
  return step;
}

export function limitRunningStep(limit: number | undefined): void {
  tellNow({ type: 'step', step: stepOf(running.at(-1), limit ?? null) });
}

function end(test: Test): void {
  const index = running.lastIndexOf(test);
  if (index < 0) return;
  running.splice(index, 1);
  exitCodeSetter = process.exitCode ? (exitCodeSetter ?? test.hookType ?? test.name) : undefined;
  // The test around it may go on at once.
  (running.length > 0 ? tellNow : tell)({ type: 'step', step: stepOf(running.at(-1)) });
}

/** `onRest` is called each time that node:test has run out of tests, and run the last hook. */
export function trackSteps(methods: Test, onRest: () => void): void {
  const { run, postRun } = methods;
  methods.run = function () {
    if (!this.parent && !this.hookType) return run.call(this).then(onRest);
    running.push(this);
    tellNow({ type: 'step', step: stepOf(this) });
    if (!this.hookType) return run.call(this);
    return run.call(this).finally(() => {
      end(this);
    });
  };
  methods.postRun = function (error) {
    end(this);
    postRun.call(this, error);
  };
}
