// The `beforeAll`s of a context share one hook of node:test, and so do its `afterAll`s. Node's own
// would start top-level ones all at once, and would skip an `after` that follows a failed one.
import { send } from '../should/boundary/channel.js';
import type { Caught } from '../should/boundary/problem.js';
import { Guards } from '../should/ledger/guards.js';
import { Ledger } from '../should/ledger/ledger.js';
import { reportStray } from '../should/ledger/strays.js';
import { callAt } from './at-place.js';
import type { Hook } from './call.js';
import { call } from './call.js';
import { limited, timeLimit, unlimited } from './command/own-clock.js';
import { contextFailure } from './define.js';
import { inSuiteOf } from './drafts.js';
import { isOutOfFocus } from './focus.js';
import { nodeTest } from './node-versions.js';
import { soleRunningSpec } from './running.js';
import type { Scope } from './scope.js';
import { bail } from './selection.js';
import { Trial } from './trial.js';

async function runHook(hook: Hook, scope: Scope, info: object): Promise<Caught[]> {
  const { owner } = scope.ledger;
  const ledger = new Ledger(scope.ledger, owner, new Guards('running', scope.settings.strict));
  ledger.successor = soleRunningSpec;
  const trial = new Trial(ledger.guards);
  try {
    const work = ledger.run(() => call(limited(hook), info));
    if (work) await work;
  } catch (thrown) {
    timeLimit.hasGivenUp = true;
    trial.add(thrown, hook.during);
  }
  const caught = trial.take(hook.during);
  ledger.guards.state = 'ended';
  const { requirements } = ledger;
  if (requirements > 0) send({ type: 'hook', entry: owner.entry, requirements });
  return caught;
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
  const waiting = batches[when].get(scope);
  if (waiting) return void waiting.push(hook);
  const batch = [hook];
  batches[when].set(scope, batch);

  const run = async (info: object, previous: Promise<unknown> | undefined): Promise<void> => {
    // At the top level node:test calls this at once, when the rest of the file has yet to run.
    await previous;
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
      for (const { thrown, during } of caught) reportStray(scope.ledger.owner, thrown, { during });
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
