// Runs one spec inside its node:test test. The each-hooks run here and not as node:test's hooks,
// whose order differs between Nodes and which drop errors.
import { AsyncResource } from 'node:async_hooks';
import type { TestContext } from 'node:test';
import { callAt, checksByOtherMeans, isLimit, isOn, memoized, UsageError } from '../base/index.js';
import { callerPlace, errorForRunner, problemsIn, restack } from '../failure/index.js';
import {
  acceptFailure,
  type DefinedTest,
  isSharingProcess,
  mayOverlap,
  runningTest,
  shareAbortReason,
  streamsStarting,
} from '../node-test/index.js';
import { type Caught, currentWorker, isHeard, NOT_SELECTED, send } from '../protocol/index.js';
import { CheckRecord, Guards, type Owner, reportIncident, startSpec } from '../should/index.js';
import { afterBody, type Completion, errorAt, type Hook } from './call.js';
import { isMistake, unexpected } from './expected-failure.js';
import { listenToProcess } from './process-events.js';
import { Running, waitingAdvice } from './running.js';
import type { AroundHook } from './scope.js';
import { type SpecSteps, subtestArguments } from './spec-steps.js';
import { ContextWatch, originalTest } from './test-context.js';
import type { Options } from './types.js';

const forbidsEmpty = isOn('SPECDOX_FORBID_EMPTY');
/** Used only with SPECDOX_FORBID_EMPTY. Otherwise the reporter does this check, so only it loads the parser. */
const hasOtherChecks = memoized((isExpectCounted: boolean) =>
  memoized((file: string) => checksByOtherMeans(file, isExpectCounted)),
);

/** The run is stored on the owner, since a WeakMap would keep each spec alive until a full garbage collection. */
interface RunOwner extends Owner {
  run?: SpecRun;
  /** Shared by all tries and rounds of a spec, so that each finds the same snapshots. */
  steps?: SpecSteps;
}

/** The runs that `record` belongs to: that of a subtest, if any, comes before that of its spec. */
export function runsAround(record: CheckRecord | undefined): SpecRun[] {
  if (record === undefined) return [];
  const { run }: RunOwner = record.owner;
  const outer = runsAround(record.parent);
  // A custom matcher has a record of its own, with the same owner as its spec.
  return run && run !== outer[0] ? [run, ...outer] : outer;
}

/** Call it from the function that node:test runs for the spec. */
export function runSpec(steps: SpecSteps, t: TestContext): Promise<void> {
  const test = runningTest();
  const start = (): Promise<void> =>
    new SpecRun(steps, t, test, { round: 1, failedTries: [] }).start();
  return streamsStarting()?.then(AsyncResource.bind(start)) ?? start();
}

/** What a front end knows of one try of a spec. */
export interface RunningSpec {
  readonly t: TestContext;
  /** The titles of the spec's contexts, and then the spec's own title. */
  readonly titles: readonly string[];
  readonly definition: object | undefined;
  /** What has gone wrong so far. */
  readonly errors: readonly unknown[];
}

/** The earlier rounds and tries of a spec. */
interface History {
  /** Counts from 1, up to `--repeat`. */
  round: number;
  /** What went wrong in each earlier try of this round. */
  failedTries: readonly Caught[][];
  /** The `failedTries` of the first round that passed only on a retry. */
  flakyTries?: readonly Caught[][] | undefined;
}

/** One try of a spec. */
export class SpecRun implements RunningSpec {
  /** Run after the teardowns, last first. */
  readonly disposals: Hook[] = [];
  readonly #record: CheckRecord;
  readonly #running: Running;
  readonly #watch: ContextWatch;
  #hasBodyEnded = false;
  #hasAfterHookFailed = false;
  #hasFailedSubtest = false;
  /** The errors for which the retry policy has granted another try. */
  #granted: Caught[] | undefined;
  #finished: Promise<void> | undefined;
  #stopFollowingNode: (() => void) | undefined;

  constructor(
    readonly steps: SpecSteps,
    readonly t: TestContext,
    private readonly test: DefinedTest,
    private readonly history: History,
  ) {
    const { outer, body, parent } = steps;
    const { entry, titles } = outer.owner;
    // Only node:test knows the file when it loads several into one process.
    const file =
      !currentWorker() && isSharingProcess() ? (t as { filePath?: string }).filePath : undefined;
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
    record.isConcurrent ||= steps.isConcurrent === true || mayOverlap(test);
    const timeout = steps.timeout ?? test.timeout ?? undefined;
    const watch = (this.#watch = new ContextWatch(t, test, {
      record,
      isConcurrent: steps.isConcurrent === true,
      index: history.failedTries.length,
      outcome: () => (this.#hasBodyEnded ? { errors: this.errors } : undefined),
      startSubtest: (args) => this.#startSubtest(args),
    }));
    const onStop = watch.abort.bind(watch);
    this.#running = new Running(record, place, { parent, test, timeout, onStop });
  }

  start(): Promise<void> {
    listenToProcess();
    if (!this.steps.parent) startSpec(this.#record);
    return (this.#finished = this.#record.run(() => this.#run()));
  }

  get titles(): string[] {
    return this.#record.owner.titles;
  }

  get definition(): object | undefined {
    return this.steps.definition;
  }

  get errors(): unknown[] {
    return this.#isCancelled
      ? [this.#watch.nodeSignal.reason as unknown]
      : this.#running.errors.known;
  }

  /** Whether node:test has cancelled the spec, because of its timeout or its signal. */
  get #isCancelled(): boolean {
    return this.#watch.nodeSignal.aborted;
  }

  get #goesOn(): boolean {
    return !this.#running.errors.hasFailed && !this.#isCancelled && !this.#watch.isSkipped;
  }

  #run(): Promise<void> {
    const { arounds = [], retry = 0, repeat = 1 } = this.steps;
    // node:test's timer cannot start over for a retry or a further round.
    const stopClock = this.#running.startSpecClock({ hasOwnTimer: retry > 0 || repeat > 1 });
    const conclude = (): Promise<void> | undefined => {
      stopClock?.();
      return this.#conclude();
    };
    // node:test tracks every promise, which is slow, so the common case creates as few as possible.
    if (arounds.length === 0) return this.#runSteps(conclude);
    return this.#runInside(arounds).then(async () => {
      for (let step; (step = this.disposals.pop());) await this.#attempt(step);
      await conclude();
    });
  }

  /** Ends the spec, or starts its next try or round. */
  #conclude(): Promise<void> | undefined {
    const { body, repeat = 1, expectation, scope } = this.steps;
    const found = this.#running.takeErrors();
    const isExpected = expectation && !this.#watch.isSkipped && !this.#isCancelled;
    const caught = isExpected ? unexpected(found, expectation, body.place, scope.dialect) : found;
    const hasNextRound =
      this.history.round < repeat && !this.#watch.isSkipped && !this.#hasFailedSubtest;
    if (this.#isCancelled) this.#endCancelled(caught);
    else if (this.#granted && caught.length === 0) return this.#retry(this.#granted);
    else if (this.#deservesRetry(caught)) return this.#retry(caught);
    else if (hasNextRound && caught.length === 0) return this.#nextRound();
    else this.#end(caught, isExpected && caught.length === 0 ? found : undefined);
    return undefined;
  }

  /** Runs the spec inside these hooks, of which the first is the outermost. */
  #runInside([hook, ...inner]: readonly AroundHook[]): Promise<void> {
    return hook ? this.#runAround(hook, inner) : this.#runSteps(this.#takeOpenChecks.bind(this));
  }

  async #runAround(hook: AroundHook, inner: readonly AroundHook[]): Promise<void> {
    const { errors } = this.#running;
    let state = 'not run' as 'not run' | 'running' | 'ended';
    let finished: Promise<void> | undefined;
    const run = (): Promise<void> => {
      if (state !== 'not run') {
        const error = restack(
          new UsageError('run() was called twice, or after its around hook had ended'),
        );
        if (this.#record.guards.state === 'running') errors.add(error, 'around');
        return Promise.resolve();
      }
      state = 'running';
      // The hook may call this from other async work, such as a pool's callback.
      const work = this.#record.run(() => this.#runInside(inner));
      return (finished = work.then(() => void (state = 'ended')));
    };
    const check = ({ threw, value }: Completion): void => {
      if (threw) throw value;
      if (state === 'ended' || (state === 'not run' && !this.#goesOn)) return;
      const what = state === 'running' ? 'ended before its spec did' : 'did not run its spec';
      throw errorAt(new UsageError(`this around hook ${what}: write await run()`), hook.place);
    };
    const fn = (): unknown => afterBody(() => hook.fn(run, this.t), check);
    await this.#attempt({ ...hook, fn });
    await finished;
    state = 'ended';
  }

  async #runSteps(then: () => Promise<void> | undefined): Promise<void> {
    const { setups, body, teardowns, retryPolicy } = this.steps;
    const { errors } = this.#running;
    const watch = this.#watch;
    const outlasting = this.disposals.length;
    // Await only async steps: an extra await could let a check finish that a sync body forgot to await.
    for (const step of [...setups, body]) {
      if (!this.#goesOn) break;
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
    }
    if (watch.subtests.length > 0 && !this.#running.wasStopped)
      await this.#attempt({ ...body, fn: () => Promise.all(watch.subtests) });
    this.#takeOpenChecks();
    const planCheck = this.#goesOn && watch.planCheck(body.place);
    if (planCheck) await this.#attempt(planCheck);
    this.#hasBodyEnded = true;
    if (retryPolicy?.grantsRetry(errors.soFar())) this.#granted = errors.take();

    for (const step of teardowns) {
      const waiting = this.#attempt(step);
      if (waiting) await waiting;
    }
    // A lazy value that an `around` hook made is disposed of after that hook.
    while (this.disposals.length > outlasting) await this.#attempt(this.disposals.pop() as Hook);
    return then();
  }

  /** Code that was stopped halfway cannot be blamed for the checks that it left open. */
  #takeOpenChecks(): undefined {
    if (this.#running.wasStopped) this.#record.guards.openChecks.clear();
    this.#running.errors.endBody();
  }

  #attempt(step: Hook): Promise<void> | undefined {
    const wasCancelled = this.#isCancelled;
    const waiting = this.#running.attempt(step, this.t);
    if (this.#isCancelled !== wasCancelled) this.#running.stop();
    if (waiting) this.#stopFollowingNode ??= this.#followNode();
    return waiting;
  }

  /** If node:test cancels the spec, goes on to the teardowns, and makes the next spec wait for them. */
  #followNode(): () => void {
    const { nodeSignal } = this.#watch;
    const stop = (): void => {
      const advice = this.#running.isWaiting ? waitingAdvice().trim() : '';
      if (advice) addToMessage((this.t as { error?: unknown }).error, advice);
      this.#running.stop();
    };
    const run: { finished?: () => unknown } = { finished: () => this.#finished };
    nodeSignal.addEventListener('abort', stop);
    // A hook is as slow as a test, so add one only if a timeout or a signal can cancel the spec.
    if (isLimit(this.test.timeout) || this.steps.hasSignal)
      this.#watch.addNodeHook(whenAborted(nodeSignal, run));
    return () => {
      nodeSignal.removeEventListener('abort', stop);
      delete run.finished;
    };
  }

  #deservesRetry(caught: readonly Caught[]): boolean {
    const { retry = 0, isPending } = this.steps;
    const isAllowed =
      this.history.failedTries.length < retry &&
      !isPending &&
      !this.#watch.isPending &&
      !this.#watch.isSkipped;
    return isAllowed && caught.length > 0 && !caught.some(isMistake);
  }

  /** Does what node:test would do after a test. */
  async #cleanUp(): Promise<void> {
    for (const hook of this.#watch.takeAfterHooks()) await this.#attempt(hook);
    this.t.mock.reset();
    this.#watch.abort();
  }

  async #retry(caught: Caught[]): Promise<void> {
    await this.#cleanUp();
    if (this.#isCancelled) {
      this.#endCancelled(caught);
      return;
    }
    this.#record.guards.wasRetried = true;
    this.#noteResult(false);
    this.#leave('abandoned');
    await this.#startOver({ ...this.history, failedTries: [...this.history.failedTries, caught] });
  }

  async #nextRound(): Promise<void> {
    await this.#cleanUp();
    const caught = this.#running.takeErrors();
    if (this.#isCancelled) this.#endCancelled(caught);
    else if (caught.length > 0) this.#end(caught, undefined);
    else {
      const { isPending, expectation } = this.steps;
      this.#noteResult(!expectation);
      this.#leave(isPending || expectation ? 'abandoned' : 'ended');
      const round = this.history.round + 1;
      await this.#startOver({ round, failedTries: [], flakyTries: this.#flakyTries });
    }
  }

  #startOver(history: History): Promise<void> {
    return new SpecRun(this.steps, this.t, this.test, history).start();
  }

  /** For a try that has passed: the failed tries that make the spec flaky, if any do. */
  get #flakyTries(): History['flakyTries'] {
    const { flakyTries, failedTries } = this.history;
    return flakyTries ?? (failedTries.length > 0 ? failedTries : undefined);
  }

  /** Whether this spec, or the spec around this subtest, has more rounds to run. */
  get #isInEarlyRound(): boolean {
    const { steps, history } = runsAround(this.#record).at(-1) ?? this;
    return history.round < (steps.repeat ?? 1);
  }

  /** Under `--repeat`, says in which round each error came. */
  #inRound(caught: readonly Caught[]): readonly Caught[] {
    const { steps, history } = runsAround(this.#record).at(-1) ?? this;
    if ((steps.repeat ?? 1) === 1) return caught;
    const round = `round ${history.round}/${steps.repeat}`;
    return caught.map(({ thrown, during }) => ({
      thrown,
      during: during ? `${during} in ${round}` : round,
    }));
  }

  /** `expected` is what went wrong in a spec that was meant to fail. */
  #end(caught: Caught[], expected: Caught[] | undefined): void {
    const { isPending, body, expectation } = this.steps;
    const hasAfterHooks = this.#handOverAfterHooks();
    // A skipped retry is not a pass, so report the failure of the previous try.
    if (this.#watch.isSkipped && this.steps.retry && caught.length === 0)
      caught.push(...(this.history.failedTries.at(-1) ?? []));
    const mayBeEmpty = caught.length === 0 && !expected && forbidsEmpty && !hasAfterHooks;
    if (mayBeEmpty && this.#isEmpty && !this.#mayCheckByOtherMeans) {
      const message =
        'this spec made no check, and empty specs are forbidden: add a should(…), or drop the body to make it pending';
      caught.push({ thrown: errorAt(new UsageError(message), body.place) });
    }
    if (caught.length === 0 && this.#flakyTries && !isHeard())
      this.t.diagnostic(`flaky: passed on try ${this.#flakyTries.length + 1}`);
    const close = (): void => {
      this.#report(caught.length === 0, expected !== undefined);
      this.#leave(isPending || expected ? 'abandoned' : 'ended');
    };
    // The checks in a `t.after` belong to the spec. node:test aborts its signal once those have run.
    if (hasAfterHooks) this.#watch.nodeSignal.addEventListener('abort', close, { once: true });
    else close();
    if (!hasAfterHooks) shareAbortReason(this.test);
    if (caught.length > 0) throw errorForRunner(this.#inRound(caught));
    if (expected && !hasAfterHooks && this.#watch.subtests.length === 0) {
      if (acceptFailure(this.test, expectation?.label)) throw errorForRunner(expected);
    }
  }

  /** node:test has already failed this spec and takes no more errors, so `caught` is reported as incidents. */
  #endCancelled(caught: readonly Caught[]): void {
    this.#handOverAfterHooks();
    this.#report(false, false);
    this.#leave('abandoned');
    if (this.steps.isPending) return;
    for (const { thrown, during } of caught) reportIncident(this.#record.owner, thrown, { during });
  }

  /** After the last try, node:test runs each `t.after`, with a time limit of its own. */
  #handOverAfterHooks(): boolean {
    const hooks = this.#watch.takeAfterHooks();
    for (const { timeout, signal, ...hook } of hooks) {
      const run = async (): Promise<void> => {
        await this.#record.run(() => this.#running.attempt(hook, this.t));
        const caught = this.#running.takeErrors();
        this.#hasAfterHookFailed ||= caught.length > 0;
        if (caught.length > 0) throw errorForRunner(caught);
      };
      this.#watch.addNodeHook(run, { timeout, signal });
    }
    return hooks.length > 0;
  }

  #leave(state: 'ended' | 'abandoned'): void {
    this.#running.end(state);
    this.#record.changes.undo();
    // After a cancellation node:test has yet to call the hook that waits for this run.
    if (!this.#isCancelled || state === 'ended') this.#stopFollowingNode?.();
    this.#watch.release();
  }

  /** Records, for the snapshots, whether this try passed and was neither skipped nor pending. */
  #noteResult(hasPassed: boolean): boolean {
    const { isSkipped, isPending } = this.#watch;
    return (this.#record.owner.hasPassed =
      hasPassed && !isSkipped && !isPending && !this.steps.isPending);
  }

  #report(hasPassed: boolean, hasFailedAsExpected: boolean): void {
    const { owner, requirements, notes } = this.#record;
    const { order, body, expectation, listed, parent, isPending } = this.steps;
    const isSound = hasPassed && !this.#hasAfterHookFailed;
    const isProved = this.#noteResult(isSound && !hasFailedAsExpected);
    if (listed) listed.passed = isProved;
    if (parent && !isSound && !isPending && !this.#watch.isPending)
      for (const outer of runsAround(parent.record)) outer.#hasFailedSubtest = true;
    // A subtest is reported once: for the last round, or for the round in which it fails.
    if (parent && isProved && !this.#hasFailedSubtest && this.#isInEarlyRound) {
      this.t.skip(NOT_SELECTED);
      return;
    }
    const flakyTries = hasPassed && !this.#watch.isSkipped ? this.#flakyTries : undefined;
    send({
      type: 'spec',
      entry: owner.entry,
      name: this.t.name,
      place: body.place,
      order,
      requirements,
      empty: hasPassed && !hasFailedAsExpected && this.#isEmpty,
      notes,
      flaky: flakyTries && {
        tries: flakyTries.length + 1,
        problems: problemsIn(errorForRunner(flakyTries[0] ?? [])),
      },
      expectedFailure: hasFailedAsExpected ? { label: expectation?.label } : undefined,
    });
  }

  get #isEmpty(): boolean {
    const { isPending, retryPolicy, scope } = this.steps;
    // Another runner calls no test empty.
    if (scope.dialect && !forbidsEmpty) return false;
    const { isSkipped, isPending: calledTodo, subtests } = this.#watch;
    const isExcused = isPending || retryPolicy !== undefined || isSkipped || calledTodo;
    return this.#record.requirements + subtests.length === 0 && !isExcused;
  }

  get #mayCheckByOtherMeans(): boolean {
    const { body, scope } = this.steps;
    const files = [body.place.file, this.#record.owner.entry];
    return files.some(hasOtherChecks(scope.dialect !== undefined));
  }

  #startSubtest(args: unknown[]): unknown {
    const place = callerPlace();
    const spec = { steps: this.steps, running: this.#running };
    const willRun = args.some((arg) => typeof arg === 'function') && !args.some(isSkipOption);
    if (!willRun && this.#isInEarlyRound) return originalTest(this.t)('', { skip: NOT_SELECTED });
    return callAt(place, originalTest(this.t), ...subtestArguments(args, place, spec, runSpec));
  }
}

const isSkipOption = (arg: unknown): boolean =>
  typeof arg === 'object' && Boolean((arg as Options | null)?.skip);

/** Adds a line to the error with which node:test cancelled a spec, and to its `cause`, which repeats the message. */
function addToMessage(error: unknown, line: string): void {
  if (!(error instanceof Error) || typeof error.cause !== 'string') return;
  error.cause = error.message += `\n${line}`;
}

/** node:test never frees a hook. This closure is made outside `SpecRun`, so that it keeps no run in memory. */
const whenAborted = (signal: AbortSignal, run: { finished?: () => unknown }) => (): unknown =>
  signal.aborted ? run.finished?.() : undefined;
