// The `beforeAll`s of a context share one node:test hook, and so do its `afterAll`s. With a hook for each,
// node:test would start the top-level ones all at once, and would skip an `after` that follows a failed one.
import { AsyncResource } from 'node:async_hooks';
import { callAt } from '../base/index.js';
import { errorForRunner } from '../failure/index.js';
import { nodeTest, streamsStarting, unfilteredTestAt } from '../node-test/index.js';
import {
  atExit,
  type Caught,
  currentWorker,
  ECHO_TITLE,
  type Place,
  send,
} from '../protocol/index.js';
import { CheckRecord, Guards, noteUnlistedSpecs, reportIncident } from '../should/index.js';
import { type Hook, selfTimed } from './call.js';
import { bail, specDefaults, timeLimit, unlimited } from './command.js';
import { timedBy } from './dialect.js';
import { isOutOfFocus } from './focus.js';
import { noteTopLevel, topLevelFinished } from './loading.js';
import { joinNodeTest, listenToProcess } from './process-events.js';
import { Running } from './running.js';
import { processScope, type Scope } from './scope.js';

const topLevel = new AsyncResource('specdox');

/**
 * The error with which the suite of `scope` fails. Many releases of Node exit with 0 when a suite
 * has failed but none of its tests has, so outside the command a test fails with this error too.
 */
export function contextFailure(scope: Scope, caught: readonly Caught[]): Error {
  const error = errorForRunner(caught);
  const { entry, titles } = scope.record.owner;
  noteUnlistedSpecs(entry);
  const own = scope.lineage.at(-1);
  if (currentWorker()) return error;
  if (!own) {
    // A test cannot be added at this point for a top-level hook, so set the exit code instead.
    atExit(() => void (process.exitCode ||= 1));
    return error;
  }
  const echo = (): void => {
    unfilteredTestAt(own.place, ECHO_TITLE + titles.join(' '), () => {
      throw error;
    });
  };
  // Wait a microtask: a test that is queued ahead of the suite makes Node lose the suite's result.
  void topLevel.runInAsyncScope(() => Promise.resolve().then(echo));
  return error;
}

/** Gives each hook its own `--timeout`, since node:test's timer cannot restart for each hook of a batch. */
function limited(hook: Hook, { dialect }: Scope): Hook {
  if (dialect) return timedBy(dialect, hook);
  return selfTimed.has(hook) ? hook : { ...hook, timeout: hook.timeout ?? timeLimit.ms };
}

async function runHook(hook: Hook, scope: Scope, info: object): Promise<Caught[]> {
  const { owner } = scope.record;
  const record = new CheckRecord(scope.record, owner, new Guards('running', scope.settings.strict));
  record.isOfHook = true;
  const running = new Running(record, hook.place, { during: hook.during });
  listenToProcess();
  const waiting = record.run(() => running.attempt(limited(hook, scope), info));
  if (waiting) await waiting;
  timeLimit.hasGivenUp ||= running.errors.hasFailed;
  const caught = running.takeErrors();
  running.end('ended');
  const { requirements } = record;
  if (requirements > 0) send({ type: 'hook', entry: owner.entry, requirements });
  return caught;
}

function reportEach({ record }: Scope, caught: readonly Caught[]): void {
  for (const { thrown, during } of caught) reportIncident(record.owner, thrown, { during });
}

/** Runs a hook now, outside any node:test suite. Resolves to whether the hook passed. */
export async function runAtOnce(scope: Scope, hook: Hook): Promise<boolean> {
  if (specDefaults.isListing) return true;
  joinNodeTest();
  const caught = await runHook(hook, scope, {});
  reportEach(scope, caught);
  return caught.length === 0;
}

/** Whether, by the rules of its dialect, a failed `beforeAll` disables all that is in `scope`. */
export const isSkippedByHook = ({ dialect, path }: Scope): boolean =>
  dialect?.failedBeforeAll === 'skips' && path.some(({ hookFailures }) => hookFailures.length > 0);

const entered = new WeakMap<Scope, boolean>();

/** Whether a context's all-hooks run. Decided once, so that its `afterAll`s run exactly when its `beforeAll`s did. */
function isEntered(scope: Scope, isStarting: boolean): boolean {
  const { parent, lineage, settings, written, served, dialect } = scope;
  const own = lineage.at(-1);
  const isLeftOut =
    settings.skip !== false ||
    (served === 0 && (written > 0 || dialect !== undefined)) ||
    (parent !== undefined && own !== undefined && isOutOfFocus(parent, scope, own.place)) ||
    isSkippedByHook(scope) ||
    (isStarting && bail?.hasFailed() === true);
  if (!entered.has(scope)) entered.set(scope, !isLeftOut);
  return entered.get(scope) === true;
}

async function runBefore(scope: Scope, hooks: Hook[], info: object): Promise<Caught[]> {
  const { dialect, record, hookFailures } = scope;
  const caught: Caught[] = [];
  record.changes.apply();
  for (const hook of hooks) {
    caught.push(...(await runHook(hook, scope, info)));
    if (caught.length > 0 && dialect?.failedBeforeAll !== 'fails') break;
  }
  if (!dialect) return caught;
  // Do not throw: node:test would cancel the specs, but the dialect decides whether they fail or are skipped.
  hookFailures.push(...caught);
  return [];
}

async function runAfter(scope: Scope, hooks: Hook[], info: object): Promise<Caught[]> {
  const { dialect, record, hookFailures, disposals, lineage } = scope;
  const caught = dialect?.failedBeforeAll === 'skips' ? [...hookFailures] : [];
  for (const hook of dialect?.reversesAfterHooks ? hooks.toReversed() : hooks)
    caught.push(...(await runHook(hook, scope, info)));
  for (let hook; (hook = disposals.pop());) caught.push(...(await runHook(hook, scope, info)));
  // Mocks and other changes made at the top level last until the file ends.
  if (lineage.length > 0) record.changes.undo();
  return caught;
}

/** The hooks that are defined, but whose shared node:test hook has not started. */
const batches = { before: new WeakMap<Scope, Hook[]>(), after: new WeakMap<Scope, Hook[]>() };
const failed = new WeakSet<Scope>();
const lastBatch = new WeakMap<Scope, Promise<unknown>>();

/** The hooks that will run before or after the specs of `scope`. */
export function batchOf(scope: Scope, when: 'before' | 'after', place: Place): Hook[] {
  const waiting = batches[when].get(scope);
  if (waiting) return waiting;
  const batch: Hook[] = [];
  batches[when].set(scope, batch);

  const run = async (info: object, previous: Promise<unknown> | undefined): Promise<void> => {
    // At the top level node:test calls this at once, when the rest of the file has yet to run.
    await previous;
    await streamsStarting();
    if (when === 'after' && scope === processScope) await topLevelFinished();
    batches[when].delete(scope);
    if (!isEntered(scope, when === 'before')) return;
    const caught = await (when === 'before' ? runBefore : runAfter)(scope, batch, info);
    if (caught.length === 0) return;
    // node:test takes only one error for a suite.
    if (failed.has(scope) && scope.lineage.length > 0) {
      reportEach(scope, caught);
      return;
    }
    failed.add(scope);
    throw contextFailure(scope, caught);
  };
  const runInTurn = (info: object): Promise<void> => {
    const finished = run(info, lastBatch.get(scope));
    lastBatch.set(
      scope,
      finished.catch(() => undefined),
    );
    return finished;
  };
  scope.inSuite(() => {
    const define: (fn: typeof runInTurn, options: object) => void = nodeTest()[when];
    callAt(place, define, runInTurn, unlimited());
  });
  return batch;
}

export function addAllHook(scope: Scope, when: 'before' | 'after', hook: Hook): void {
  joinNodeTest();
  if (scope === processScope && !scope.dialect) noteTopLevel();
  batchOf(scope, when, hook.place).push(hook);
  // An `after` hook undoes the mocks of a `beforeAll`. For our own contexts, `defineSuite` adds that hook.
  if (scope.dialect ?? scope.isPlain) batchOf(scope, 'after', hook.place);
}

export const hasBeforeAll = (scope: Scope): boolean => batches.before.has(scope);
