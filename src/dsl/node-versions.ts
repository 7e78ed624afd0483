import { AsyncResource } from 'node:async_hooks';
import type { TestContext, TestOptions } from 'node:test';
import { timers as nodeTimers, wasNodeGiven } from '../base/index.js';
import { ECHO_TITLE, type Place } from '../protocol/index.js';
import { callAt } from './at-place.js';
import { replace } from './replace.js';
import type { ContextInfo } from './types.js';

type Define<Context> = (
  title: string,
  options: TestOptions,
  fn: (t: Context) => unknown,
) => unknown;

export interface NodeTest {
  it: Define<TestContext>;
  describe: Define<ContextInfo>;
  before: (fn: (t: ContextInfo) => unknown) => void;
  after: (fn: (t: ContextInfo) => unknown) => void;
}

const { hrtime } = process;
let loaded: NodeTest | undefined;

/**
 * Loaded on first use: the main entry is also imported where no test is defined. By then the file
 * may have faked the clock, which node:test would take for its timeouts.
 */
export function nodeTest(): NodeTest {
  if (loaded) return loaded;
  const timers = process.getBuiltinModule('node:timers');
  const real = Object.entries({
    setTimeout: nodeTimers.setTimeout,
    clearTimeout: nodeTimers.clearTimeout,
    setInterval: nodeTimers.setInterval,
    clearInterval: nodeTimers.clearInterval,
  });
  const putBacks = real.map(([name, timer]) => replace(timers, name, timer));
  putBacks.push(replace(process, 'hrtime', hrtime));
  loaded = process.getBuiltinModule('node:test') as NodeTest;
  for (const putBack of putBacks) putBack();
  return loaded;
}

/** With this flag, node:test looks a test up by its place while it is being defined. */
export const nodeReadsPlacesAtOnce = wasNodeGiven(/-test-rerun-failures\b/);

/** Node 22 spells it --experimental-test-isolation. */
export const nodeSharesProcess = wasNodeGiven(/-test-isolation[= ]none\b/);

export const nodeForcesExit = wasNodeGiven(/--test-force-exit\b/);

const topLevel = new AsyncResource('specdox');

/** Node 22 exits 0 when a suite failed but none of its tests did, so there a test fails too. */
export function echoFailure(title: string, place: Place, error: Error): void {
  if (!process.version.startsWith('v22.')) return;
  const fail = (): never => {
    throw error;
  };
  // A moment later: a test that is queued ahead of the suite makes node lose the suite's result.
  void topLevel.runInAsyncScope(() =>
    Promise.resolve().then(() => void callAt(place, nodeTest().it, ECHO_TITLE + title, {}, fail)),
  );
}
