// Runs one spec inside its node:test test. The each-hooks run here and not as node:test's hooks,
// whose order differs between Nodes and which drop errors.
import type { TestContext } from 'node:test';
import { UsageError } from '../base/index.js';
import { errorForRunner } from '../failure/index.js';
import { type Caught, send } from '../protocol/index.js';
import { auditAtExit, Guards, CheckRecord, type Owner, reportIncident } from '../should/index.js';
import { call, errorAt, type Hook, untilAborted } from './call.js';
import { assertsByOtherMeans, forbidsEmpty } from './empty.js';
import { nodeSharesProcess } from './node-versions.js';
import { running } from './running.js';
import type { Scope } from './scope.js';
import { bail } from './selection.js';
import { ContextWatch } from './test-context.js';
import { ErrorCollector } from './error-collector.js';

/**
 * For a spec that follows the rules of another framework. Such a spec is never called empty, and it
 * runs even in a disabled context: to skip it is up to its steps.
 */
export interface RetryPolicy {
  /** Hears what went wrong before the teardowns. If true, that is dropped and the spec starts over. */
  grantsRetry(caught: readonly Caught[]): boolean;
}

export interface SpecSteps {
  scope: Scope;
  /** The record of the context, or for a subtest that of its spec. */
  outer: CheckRecord;
  order: number;
  strict: boolean;
  isTodo: boolean;
  setups: readonly Hook[];
  body: Hook;
  teardowns: readonly Hook[];
  untested?: true | undefined;
  retryPolicy?: RetryPolicy | undefined;
}

let definitions = 0;
export const nextOrder = (): number => definitions++;

/** Not a WeakMap from records to runs, which would keep each spec alive until a full collection. */
interface RunOwner extends Owner {
  run?: SpecRun;
}

/** The runs that `record` belongs to: that of a subtest, if any, comes before that of its spec. */
export function runsAround(record: CheckRecord | undefined): SpecRun[] {
  if (record === undefined) return [];
  const { run }: RunOwner = record.owner;
  const outer = runsAround(record.parent);
  // A record that is kept aside has the owner of its parent.
  return run && run !== outer[0] ? [run, ...outer] : outer;
}

export class SpecRun {
  /** Run after the teardowns, last first. */
  readonly disposals: Hook[] = [];
  readonly #record: CheckRecord;
  readonly #errors: ErrorCollector;
  readonly #watch: ContextWatch;
  #finished: Promise<void> | undefined;
  #isAwaitedAfterAbort = false;

  constructor(
    readonly plan: SpecSteps,
    private readonly t: TestContext,
  ) {
    const { entry, titles } = plan.outer.owner;
    const file = nodeSharesProcess ? (t as { filePath?: string }).filePath : undefined;
    const owner: RunOwner = { entry: file ?? entry, titles: [...titles, t.name], run: this };
    this.#record = new CheckRecord(plan.outer, owner, new Guards('running', plan.strict));
    this.#errors = new ErrorCollector(this.#record.guards);
    this.#watch = new ContextWatch(t, (body, isTodo) => this.#runnerForSubtest(body, isTodo));
  }

  start(): Promise<void> {
    running.add(this.#record);
    return (this.#finished = this.#record.run(() => this.#run()));
  }

  async #run(): Promise<void> {
    const { setups, body, teardowns, retryPolicy } = this.plan;
    const { subtests } = this.#watch;
    // Nothing is awaited needlessly, so a check left open by a sync body is seen to be open.
    for (const step of [...setups, body]) {
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
      if (this.#errors.hasFailed || this.t.signal.aborted) break;
    }
    if (subtests.length > 0) await this.#settle(Promise.all(subtests));
    if (this.t.signal.aborted) this.#record.guards.openChecks.clear();
    this.#errors.endBody();
    const isRetried = retryPolicy?.grantsRetry(this.#errors.soFar()) === true;
    if (isRetried) this.#errors.take();

    for (const step of teardowns) {
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
    }
    for (let step; (step = this.disposals.pop());) await this.#attempt(step);
    if (this.t.signal.aborted) this.#endAbandoned();
    else if (isRetried && !this.#errors.hasFailed) await this.#startOver();
    else this.#end();
  }

  #startOver(): Promise<void> {
    this.#record.guards.state = 'abandoned';
    running.delete(this.#record);
    return new SpecRun(this.plan, this.t).start();
  }

  #attempt(step: Hook): Promise<void> | undefined {
    try {
      const work = call(step, this.t);
      return work && this.#settle(work, step.during);
    } catch (thrown) {
      this.#errors.add(thrown, step.during);
      return undefined;
    }
  }

  /** Waits for `work`, or until node:test gives the spec up for a timeout or an uncaught error. */
  async #settle(work: PromiseLike<unknown>, during?: string): Promise<void> {
    const { signal } = this.t;
    if (!this.#isAwaitedAfterAbort) {
      this.#isAwaitedAfterAbort = true;
      // Keeps the next spec from starting before this one's teardowns have run.
      this.#watch.setAfterHook(() => (signal.aborted ? this.#finished : undefined));
    }
    try {
      await (signal.aborted ? work : untilAborted(work, signal));
    } catch (thrown) {
      if (!signal.aborted || thrown !== signal.reason) this.#errors.add(thrown, during);
    }
  }

  #end(): void {
    const caught = this.#errors.take();
    if (caught.length === 0 && forbidsEmpty && !this.#watch.hasAfterHooks && this.#isEmpty) {
      const message =
        'this spec made no check, and empty specs are forbidden: add a should(…), or drop the body to make it pending';
      caught.push({ thrown: errorAt(new UsageError(message), this.plan.body.place) });
    }
    if (caught.length > 0 && !this.plan.isTodo) bail?.noteFailure();
    const close = (): void => {
      this.#close(this.plan.isTodo ? 'abandoned' : 'ended', caught);
    };
    // The checks in a `t.after` belong to the spec. node:test aborts the signal once those have run.
    if (this.#watch.hasAfterHooks) this.t.signal.addEventListener('abort', close, { once: true });
    else close();
    if (caught.length > 0) throw errorForRunner(caught);
  }

  /** node:test has its error for this spec, and will take no other. */
  #endAbandoned(): void {
    this.#record.guards.takeSwallowed();
    this.#record.guards.takeUnfinished();
    const caught = this.#errors.take();
    this.#close('abandoned', [{ thrown: this.t.signal.reason }]);
    if (this.plan.isTodo) return;
    bail?.noteFailure();
    for (const { thrown, during } of caught) reportIncident(this.#record.owner, thrown, { during });
  }

  #close(state: 'ended' | 'abandoned', caught: readonly Caught[]): void {
    const { guards, owner, requirements, notes } = this.#record;
    if (this.#watch.hasAfterHooks) {
      // What a `t.after` threw, node:test has reported.
      guards.takeSwallowed();
      auditAtExit(this.#record);
    }
    guards.state = state;
    running.delete(this.#record);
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
    if (state === 'ended') this.#watch.release();
  }

  get #isEmpty(): boolean {
    const { requirements, owner } = this.#record;
    const { isTodo, retryPolicy, body } = this.plan;
    const { isSkippedOrTodo, subtests } = this.#watch;
    if (requirements > 0 || isTodo || retryPolicy || isSkippedOrTodo || subtests.length > 0)
      return false;
    return !assertsByOtherMeans(body.place.file) && !assertsByOtherMeans(owner.entry);
  }

  /** A subtest gets a record of its own: its failure is its own, and was not swallowed. */
  #runnerForSubtest(body: Hook, isTodo: boolean): (t: TestContext) => Promise<void> {
    const plan: SpecSteps = {
      ...this.plan,
      outer: this.#record,
      order: nextOrder(),
      isTodo: this.plan.isTodo || isTodo,
      setups: [],
      body,
      teardowns: [],
      retryPolicy: undefined,
    };
    return (t) => new SpecRun(plan, t).start();
  }
}
