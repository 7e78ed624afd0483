// Runs one spec inside its node:test test. The each-hooks run here and not as node:test's hooks,
// whose order differs between Nodes and which drop errors.
import type { TestContext } from 'node:test';
import { send } from '../should/boundary/channel.js';
import type { Caught } from '../should/boundary/problem.js';
import { carrierOf } from '../should/boundary/problem.js';
import { UsageError } from '../should/errors.js';
import { Guards } from '../should/ledger/guards.js';
import { Ledger } from '../should/ledger/ledger.js';
import { auditAtExit, reportStray } from '../should/ledger/strays.js';
import { callerPlace } from '../should/place.js';
import { callAt } from './at-place.js';
import type { Hook } from './call.js';
import { call, errorAt, untilAborted } from './call.js';
import { assertsByOtherMeans, forbidsEmpty } from './empty.js';
import { nodeSharesProcess } from './node-versions.js';
import { running } from './running.js';
import type { Scope } from './scope.js';
import { bail } from './selection.js';
import { Trial } from './trial.js';

export interface Plan {
  scope: Scope;
  /** The ledger of the context, or for a subtest that of its spec. */
  outer: Ledger;
  order: number;
  strict: boolean;
  isTodo: boolean;
  setups: readonly Hook[];
  body: Hook;
  teardowns: readonly Hook[];
  untested?: true | undefined;
}

let definitions = 0;
export const nextOrder = (): number => definitions++;

const runs = new WeakMap<Ledger, SpecRun>();

/** The runs that `ledger` belongs to: that of a subtest, if any, comes before that of its spec. */
export function runsAround(ledger: Ledger | undefined): SpecRun[] {
  if (ledger === undefined) return [];
  const run = runs.get(ledger);
  return [...(run ? [run] : []), ...runsAround(ledger.parent)];
}

export class SpecRun {
  /** Run after the teardowns, last first. */
  readonly disposals: Hook[] = [];
  readonly #ledger: Ledger;
  readonly #trial: Trial;
  readonly #subtests: unknown[] = [];
  #finished: Promise<void> | undefined;
  #isAwaitedAfterAbort = false;
  #hasAfterHooks = false;
  #isExcused: boolean;

  constructor(
    readonly plan: Plan,
    private readonly t: TestContext,
  ) {
    const { entry, titles } = plan.outer.owner;
    const file = nodeSharesProcess ? (t as { filePath?: string }).filePath : undefined;
    const owner = { entry: file ?? entry, titles: [...titles, t.name] };
    this.#ledger = new Ledger(plan.outer, owner, new Guards('running', plan.strict));
    this.#trial = new Trial(this.#ledger.guards);
    this.#isExcused = plan.isTodo;
    runs.set(this.#ledger, this);
  }

  start(): Promise<void> {
    this.#watchContext();
    running.add(this.#ledger);
    return (this.#finished = this.#ledger.run(() => this.#run()));
  }

  async #run(): Promise<void> {
    const { setups, body, teardowns } = this.plan;
    // Nothing is awaited needlessly, so a check left open by a sync body is seen to be open.
    for (const step of [...setups, body]) {
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
      if (this.#trial.hasFailed || this.t.signal.aborted) break;
    }
    if (this.#subtests.length > 0) await this.#settle(Promise.all(this.#subtests));
    if (this.t.signal.aborted) this.#ledger.guards.openChecks.clear();
    this.#trial.endBody();

    for (const step of teardowns) {
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
    }
    for (let step; (step = this.disposals.pop());) await this.#attempt(step);
    if (this.t.signal.aborted) this.#endAbandoned();
    else this.#end();
  }

  #attempt(step: Hook): Promise<void> | undefined {
    try {
      const work = call(step, this.t);
      return work && this.#settle(work, step.during);
    } catch (thrown) {
      this.#trial.add(thrown, step.during);
      return undefined;
    }
  }

  /** Waits for `work`, or until node:test gives the spec up for a timeout or an uncaught error. */
  async #settle(work: PromiseLike<unknown>, during?: string): Promise<void> {
    const { signal } = this.t;
    if (!this.#isAwaitedAfterAbort) {
      this.#isAwaitedAfterAbort = true;
      // Keeps the next spec from starting before this one's teardowns have run.
      this.#addAfterHook(() => (signal.aborted ? this.#finished : undefined));
    }
    try {
      await (signal.aborted ? work : untilAborted(work, signal));
    } catch (thrown) {
      if (!signal.aborted || thrown !== signal.reason) this.#trial.add(thrown, during);
    }
  }

  #addAfterHook(hook: () => unknown): void {
    (Object.getPrototypeOf(this.t) as TestContext).after.call(this.t, hook);
  }

  #end(): void {
    const caught = this.#trial.take();
    if (caught.length === 0 && forbidsEmpty && !this.#hasAfterHooks && this.#isEmpty) {
      const message =
        'this spec made no check, and empty specs are forbidden: add a should(…), or drop the body to make it pending';
      caught.push({ thrown: errorAt(new UsageError(message), this.plan.body.place) });
    }
    if (caught.length > 0 && !this.plan.isTodo) bail?.noteFailure();
    const close = (): void => {
      this.#close(this.plan.isTodo ? 'abandoned' : 'ended', caught);
    };
    // The checks in a `t.after` belong to the spec. node:test aborts the signal once those have run.
    if (this.#hasAfterHooks) this.t.signal.addEventListener('abort', close, { once: true });
    else close();
    if (caught.length > 0) throw carrierOf(caught);
  }

  /** node:test has its error for this spec, and will take no other. */
  #endAbandoned(): void {
    this.#ledger.guards.takeSwallowed();
    this.#ledger.guards.takeUnfinished();
    const caught = this.#trial.take();
    this.#close('abandoned', [{ thrown: this.t.signal.reason }]);
    if (this.plan.isTodo) return;
    bail?.noteFailure();
    for (const { thrown, during } of caught) reportStray(this.#ledger.owner, thrown, { during });
  }

  #close(state: 'ended' | 'abandoned', caught: readonly Caught[]): void {
    const { guards, owner, requirements, notes } = this.#ledger;
    if (this.#hasAfterHooks) {
      // What a `t.after` threw, node:test has reported.
      guards.takeSwallowed();
      auditAtExit(this.#ledger);
    }
    guards.state = state;
    running.delete(this.#ledger);
    const { order, body, untested } = this.plan;
    const empty = caught.length === 0 && this.#isEmpty;
    send({
      type: 'spec',
      entry: owner.entry,
      name: this.t.name,
      place: body.place,
      order,
      requirements,
      empty,
      notes,
      ...(untested && { untested }),
    });
  }

  get #isEmpty(): boolean {
    const { requirements, owner } = this.#ledger;
    if (requirements > 0 || this.#isExcused || this.#subtests.length > 0) return false;
    return !assertsByOtherMeans(this.plan.body.place.file) && !assertsByOtherMeans(owner.entry);
  }

  /** Learns what the spec asks of its TestContext, which node:test does not tell. */
  #watchContext(): void {
    const { t } = this;
    const node = Object.getPrototypeOf(t) as Record<string, (...args: unknown[]) => unknown>;
    const watch = (name: string, onCall: (args: unknown[]) => void): void => {
      Reflect.set(t, name, (...args: unknown[]) => {
        onCall(args);
        return node[name]?.apply(t, args);
      });
    };
    watch('after', () => (this.#hasAfterHooks = true));
    if (forbidsEmpty)
      for (const name of ['skip', 'todo']) watch(name, () => (this.#isExcused = true));
    Reflect.set(t, 'test', (...args: unknown[]) => this.#subtest(args));
  }

  /** A subtest gets a ledger of its own: its failure is its own, and was not swallowed. */
  #subtest(args: unknown[]): unknown {
    const place = callerPlace();
    const options = args.find((arg) => typeof arg === 'object') as
      { todo?: unknown } | null | undefined;
    const guarded = args.map((fn) => {
      if (typeof fn !== 'function') return fn;
      const plan: Plan = {
        ...this.plan,
        outer: this.#ledger,
        order: nextOrder(),
        isTodo: this.plan.isTodo || Boolean(options?.todo),
        setups: [],
        body: { fn: fn as Hook['fn'], during: undefined, place },
        teardowns: [],
      };
      const run = (t: TestContext): Promise<void> => new SpecRun(plan, t).start();
      return Object.defineProperty(run, 'name', { value: fn.name });
    });
    const test = (Object.getPrototypeOf(this.t) as { test: (...args: unknown[]) => unknown }).test;
    const finished = callAt(place, test.bind(this.t), ...guarded);
    this.#subtests.push(finished);
    return finished;
  }
}
