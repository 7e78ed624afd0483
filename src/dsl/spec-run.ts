// Runs one spec inside its node:test test. The each-hooks run here and not as node:test's hooks,
// whose order differs between Nodes and which drop errors.
import { AsyncResource } from 'node:async_hooks';
import type { TestContext } from 'node:test';
import { UsageError } from '../base/index.js';
import { callerPlace, errorForRunner, problemsIn } from '../failure/index.js';
import { type Caught, isHeard, send } from '../protocol/index.js';
import { CheckRecord, Guards, type Owner, reportIncident } from '../should/index.js';
import { callAt } from './at-place.js';
import { errorAt, type Hook } from './call.js';
import { assertsByOtherMeans, forbidsEmpty } from './empty.js';
import { specs } from './exits.js';
import { isMistake, unexpected } from './expected-failure.js';
import { acceptFailure, runningTest, shareAbortReason, type Test } from './internals.js';
import { nodeSharesProcess } from './node-versions.js';
import { listenToProcess } from './process-events.js';
import { streamsStarting } from './result-stream.js';
import { Running } from './running.js';
import { type SpecSteps, subtestArguments } from './spec-steps.js';
import { ContextWatch, originalTest } from './test-context.js';
import { isLimit } from './time-limit.js';

/** Not a WeakMap from records to runs, which would keep each spec alive until a full collection. */
interface RunOwner extends Owner {
  run?: SpecRun;
  /** By this, snapshots know two owners for tries of one spec. */
  steps?: SpecSteps;
}

/** The runs that `record` belongs to: that of a subtest, if any, comes before that of its spec. */
export function runsAround(record: CheckRecord | undefined): SpecRun[] {
  if (record === undefined) return [];
  const { run }: RunOwner = record.owner;
  const outer = runsAround(record.parent);
  // A record that is kept aside has the owner of its parent.
  return run && run !== outer[0] ? [run, ...outer] : outer;
}

/** Call it from the function that node:test runs for the spec. */
export function runSpec(steps: SpecSteps, t: TestContext): Promise<void> {
  const test = runningTest();
  const start = (): Promise<void> => new SpecRun(steps, t, test, []).start();
  return streamsStarting()?.then(AsyncResource.bind(start)) ?? start();
}

/** One try of a spec. */
export class SpecRun {
  /** Run after the teardowns, last first. */
  readonly disposals: Hook[] = [];
  readonly #record: CheckRecord;
  readonly #running: Running;
  readonly #watch: ContextWatch;
  #hasBodyEnded = false;
  #finished: Promise<void> | undefined;
  #stopFollowingNode: (() => void) | undefined;

  constructor(
    readonly steps: SpecSteps,
    private readonly t: TestContext,
    private readonly test: Test | undefined,
    /** What went wrong in each earlier try. */
    private readonly earlier: readonly Caught[][],
  ) {
    const { outer, body, parent } = steps;
    const { entry, titles } = outer.owner;
    const file = nodeSharesProcess ? (t as { filePath?: string }).filePath : undefined;
    const { place } = body;
    const owner: RunOwner = {
      entry: file ?? entry,
      titles: [...titles, t.name],
      place,
      run: this,
      steps,
    };
    const record = (this.#record = new CheckRecord(
      outer,
      owner,
      new Guards('running', steps.strict),
    ));
    const timeout = steps.timeout ?? test?.timeout ?? undefined;
    const watch = (this.#watch = new ContextWatch(t, test, {
      record,
      index: earlier.length,
      outcome: () => (this.#hasBodyEnded ? { failure: this.#firstFailure } : undefined),
      startSubtest: (args) => this.#startSubtest(args),
    }));
    const onStop = watch.abort.bind(watch);
    this.#running = new Running(record, place, { parent, test, timeout, onStop });
  }

  start(): Promise<void> {
    specs.running.add(this.#record.owner);
    listenToProcess();
    return (this.#finished = this.#record.run(() => this.#run()));
  }

  /** Whether node:test has given the spec up, for its timeout or its signal. */
  get #isCancelled(): boolean {
    return this.#watch.nodeSignal.aborted;
  }

  get #firstFailure(): { thrown: unknown } | undefined {
    return this.#isCancelled
      ? { thrown: this.#watch.nodeSignal.reason }
      : this.#running.errors.first;
  }

  async #run(): Promise<void> {
    const { setups, body, teardowns, retryPolicy, expectation } = this.steps;
    const { errors } = this.#running;
    const watch = this.#watch;
    // node:test's timer cannot start over for a retry.
    const stopClock = this.#running.startClock({ hasOwnTimer: Boolean(this.steps.retry) });
    const goesOn = (): boolean => !errors.hasFailed && !this.#isCancelled && !watch.isSkipped;
    // Nothing is awaited needlessly, so a check left open by a sync body is seen to be open.
    for (const step of [...setups, body]) {
      if (!goesOn()) break;
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
    }
    if (watch.subtests.length > 0 && !this.#running.wasStopped)
      await this.#attempt({ ...body, fn: () => Promise.all(watch.subtests) });
    if (this.#running.wasStopped) this.#record.guards.openChecks.clear();
    errors.endBody();
    const planCheck = goesOn() && watch.planCheck(body.place);
    if (planCheck) await this.#attempt(planCheck);
    this.#hasBodyEnded = true;
    const granted = retryPolicy?.grantsRetry(errors.soFar()) === true ? errors.take() : undefined;

    for (const step of teardowns) {
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
    }
    for (let step; (step = this.disposals.pop());) await this.#attempt(step);
    stopClock();

    const found = this.#running.takeErrors();
    const isExpected = expectation && !watch.isSkipped && !this.#isCancelled;
    const caught = isExpected ? unexpected(found, expectation, body.place) : found;
    if (this.#isCancelled) this.#endCancelled(caught);
    else if (granted && caught.length === 0) await this.#retry(granted);
    else if (this.#deservesRetry(caught)) await this.#retry(caught);
    else this.#end(caught, isExpected && caught.length === 0 ? found : undefined);
  }

  #attempt(step: Hook): Promise<void> | undefined {
    const wasCancelled = this.#isCancelled;
    const waiting = this.#running.attempt(step, this.t);
    if (this.#isCancelled !== wasCancelled) this.#running.stop();
    if (waiting) this.#stopFollowingNode ??= this.#followNode();
    return waiting;
  }

  /** If node:test gives the spec up, goes on to the teardowns, and makes the next spec wait for them. */
  #followNode(): () => void {
    const { nodeSignal } = this.#watch;
    const stop = (): boolean => this.#running.stop();
    const run: { finished?: () => unknown } = { finished: () => this.#finished };
    nodeSignal.addEventListener('abort', stop);
    // A hook costs as much as a test, so only a spec that node:test has cause to give up gets one.
    if (isLimit(this.test?.timeout ?? undefined) || this.test?.outerSignal)
      this.#watch.addNodeHook(whenAborted(nodeSignal, run));
    return () => {
      nodeSignal.removeEventListener('abort', stop);
      delete run.finished;
    };
  }

  #deservesRetry(caught: readonly Caught[]): boolean {
    const { retry = 0, isTodo } = this.steps;
    const isAllowed =
      this.earlier.length < retry && !isTodo && !this.#watch.isTodo && !this.#watch.isSkipped;
    return isAllowed && caught.length > 0 && !caught.some(isMistake);
  }

  /** Does what node:test would do after a test, and starts over. */
  async #retry(caught: Caught[]): Promise<void> {
    for (const hook of this.#watch.takeAfterHooks()) await this.#attempt(hook);
    this.t.mock.reset();
    this.#watch.abort();
    if (this.#isCancelled) {
      this.#endCancelled(caught);
      return;
    }
    this.#record.guards.wasRetried = true;
    this.#leave('abandoned');
    await new SpecRun(this.steps, this.t, this.test, [...this.earlier, caught]).start();
  }

  /** `expected` is what went wrong in a spec that was meant to fail. */
  #end(caught: Caught[], expected: Caught[] | undefined): void {
    const { isTodo, body, expectation } = this.steps;
    const hasAfterHooks = this.#handOverAfterHooks();
    // A try that skips proves nothing, so the failure before it stands.
    if (this.#watch.isSkipped && this.steps.retry && caught.length === 0)
      caught.push(...(this.earlier.at(-1) ?? []));
    if (caught.length === 0 && !expected && forbidsEmpty && !hasAfterHooks && this.#isEmpty) {
      const message =
        'this spec made no check, and empty specs are forbidden: add a should(…), or drop the body to make it pending';
      caught.push({ thrown: errorAt(new UsageError(message), body.place) });
    }
    if (caught.length === 0 && this.earlier.length > 0 && !isHeard())
      this.t.diagnostic(`flaky: passed on try ${this.earlier.length + 1}`);
    const close = (): void => {
      this.#report(caught.length === 0, expected !== undefined);
      this.#leave(isTodo || expected ? 'abandoned' : 'ended');
    };
    // The checks in a `t.after` belong to the spec. node:test aborts its signal once those have run.
    if (hasAfterHooks) this.#watch.nodeSignal.addEventListener('abort', close, { once: true });
    else close();
    if (this.test && !hasAfterHooks) shareAbortReason(this.test);
    if (caught.length > 0) throw errorForRunner(caught);
    if (expected && !hasAfterHooks && this.#watch.subtests.length === 0) {
      if (acceptFailure(this.test, expectation?.label)) throw errorForRunner(expected);
    }
  }

  /** node:test has its error for this spec, and will take no other. */
  #endCancelled(caught: readonly Caught[]): void {
    this.#handOverAfterHooks();
    this.#report(false, false);
    this.#leave('abandoned');
    if (this.steps.isTodo) return;
    for (const { thrown, during } of caught) reportIncident(this.#record.owner, thrown, { during });
  }

  /** After the last try, node:test runs each `t.after`, with a time limit of its own. */
  #handOverAfterHooks(): boolean {
    const hooks = this.#watch.takeAfterHooks();
    for (const { timeout, signal, ...hook } of hooks) {
      const run = async (): Promise<void> => {
        await this.#record.run(() => this.#running.attempt(hook, this.t));
        const caught = this.#running.takeErrors();
        if (caught.length > 0) throw errorForRunner(caught);
      };
      this.#watch.addNodeHook(run, { timeout, signal });
    }
    return hooks.length > 0;
  }

  #leave(state: 'ended' | 'abandoned'): void {
    this.#running.end(state);
    specs.running.delete(this.#record.owner);
    // After a cancellation node:test has yet to call the hook that waits for this run.
    if (!this.#isCancelled || state === 'ended') this.#stopFollowingNode?.();
    this.#watch.release();
  }

  #report(hasPassed: boolean, hasFailedAsExpected: boolean): void {
    const { owner, requirements, notes } = this.#record;
    const { order, body, untested, expectation, listed } = this.steps;
    if (listed) listed.passed = hasPassed && !this.#watch.isSkipped && !this.#watch.isTodo;
    const [firstTry] = hasPassed && !this.#watch.isSkipped ? this.earlier : [];
    send({
      type: 'spec',
      entry: owner.entry,
      name: this.t.name,
      place: body.place,
      order,
      requirements,
      empty: hasPassed && !hasFailedAsExpected && this.#isEmpty,
      notes,
      untested,
      flaky: firstTry && {
        tries: this.earlier.length + 1,
        problems: problemsIn(errorForRunner(firstTry)),
      },
      expectedFailure: hasFailedAsExpected ? { label: expectation?.label } : undefined,
    });
  }

  get #isEmpty(): boolean {
    const { requirements, owner } = this.#record;
    const { isTodo, retryPolicy, body } = this.steps;
    const { isSkipped, isTodo: calledTodo, subtests } = this.#watch;
    if (requirements > 0 || isTodo || retryPolicy || isSkipped || calledTodo || subtests.length > 0)
      return false;
    return !assertsByOtherMeans(body.place.file) && !assertsByOtherMeans(owner.entry);
  }

  #startSubtest(args: unknown[]): unknown {
    const place = callerPlace();
    const spec = { steps: this.steps, running: this.#running };
    return callAt(place, originalTest(this.t), ...subtestArguments(args, place, spec, runSpec));
  }
}

/** node:test keeps its hooks for good. This one is made out here, so that it keeps no run alive. */
const whenAborted = (signal: AbortSignal, run: { finished?: () => unknown }) => (): unknown =>
  signal.aborted ? run.finished?.() : undefined;
