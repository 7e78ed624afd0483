// The `beforeAll`s of a context share one hook of node:test, and so do its `afterAll`s. Node's own
// would start top-level ones all at once, and would skip an `after` that follows a failed one.
import { type Caught, limitRunningStep, send } from '../protocol/index.js';
import { CheckRecord, Guards, reportIncident } from '../should/index.js';
import { callAt } from './at-place.js';
import type { Hook } from './call.js';
import { contextFailure, joinNodeTest } from './define.js';
import { inSuiteOf } from './drafts.js';
import { isOutOfFocus } from './focus.js';
import { noteTopLevel, topLevelFinished } from './loading.js';
import { nodeTest } from './node-versions.js';
import { listenToProcess } from './process-events.js';
import { streamsStarting } from './result-stream.js';
import { Running } from './running.js';
import { processScope, type Scope } from './scope.js';
import { bail } from './selection.js';
import { limited, timeLimit, unlimited } from './time-limit.js';

async function runHook(hook: Hook, scope: Scope, info: object): Promise<Caught[]> {
  const { owner } = scope.record;
  const record = new CheckRecord(scope.record, owner, new Guards('running', scope.settings.strict));
  record.isOfHook = true;
  const running = new Running(record, hook.place, { during: hook.during });
  listenToProcess();
  const step = limited(hook);
  if (step.timeout !== undefined) limitRunningStep(step.timeout);
  const waiting = record.run(() => running.attempt(step, info));
  if (waiting) await waiting;
  timeLimit.hasGivenUp ||= running.errors.hasFailed;
  const caught = running.takeErrors();
  running.end('ended');
  const { requirements } = record;
  if (requirements > 0) send({ type: 'hook', entry: owner.entry, requirements });
  return caught;
}

/** For a hook that no suite of node:test encloses. Resolves to whether it passed. */
export async function runAtOnce(scope: Scope, hook: Hook): Promise<boolean> {
  joinNodeTest();
  const caught = await runHook(hook, scope, {});
  for (const { thrown, during } of caught) reportIncident(scope.record.owner, thrown, { during });
  return caught.length === 0;
}

const entered = new WeakMap<Scope, boolean>();

/** Decided once for a context, so that its `afterAll`s run exactly when its `beforeAll`s did. */
function isEntered(scope: Scope, isStarting: boolean): boolean {
  const { parent, lineage, settings, written, selected } = scope;
  const own = lineage.at(-1);
  const isLeftOut =
    settings.skip !== false ||
    (written > 0 && selected === 0) ||
    (parent !== undefined && own !== undefined && isOutOfFocus(parent, scope, own.place)) ||
    (isStarting && bail?.hasFailed() === true);
  if (!entered.has(scope)) entered.set(scope, !isLeftOut);
  return entered.get(scope) === true;
}

/** Hooks that have been defined, but whose hook of node:test has not begun. */
const batches = { before: new WeakMap<Scope, Hook[]>(), after: new WeakMap<Scope, Hook[]>() };
const failed = new WeakSet<Scope>();
const lastBatch = new WeakMap<Scope, Promise<unknown>>();

export function addAllHook(scope: Scope, when: 'before' | 'after', hook: Hook): void {
  joinNodeTest();
  if (scope === processScope) noteTopLevel();
  const waiting = batches[when].get(scope);
  if (waiting) return void waiting.push(hook);
  const batch = [hook];
  batches[when].set(scope, batch);

  const run = async (info: object, previous: Promise<unknown> | undefined): Promise<void> => {
    // At the top level node:test calls this at once, when the rest of the file has yet to run.
    await previous;
    await streamsStarting();
    if (when === 'after' && scope === processScope) await topLevelFinished();
    batches[when].delete(scope);
    if (!isEntered(scope, when === 'before')) return;
    const caught: Caught[] = [];
    for (const next of batch) {
      caught.push(...(await runHook(next, scope, info)));
      if (caught.length > 0 && when === 'before') break;
    }
    if (caught.length === 0) return;
    // node:test takes only one error for a suite.
    if (failed.has(scope) && scope.lineage.length > 0) {
      for (const { thrown, during } of caught)
        reportIncident(scope.record.owner, thrown, { during });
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
  inSuiteOf(scope, () => {
    const define: (fn: typeof runInTurn, options: object) => void = nodeTest()[when];
    callAt(hook.place, define, runInTurn, unlimited());
  });
}
