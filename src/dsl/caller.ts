// What a front end can ask of the spec or hook that is calling it.
import type { AsyncResource } from 'node:async_hooks';
import { captureSite } from '../failure/index.js';
import { currentWorker, isHeard, type Place } from '../protocol/index.js';
import {
  CheckRecord,
  currentRecord,
  enclosingRecord,
  forgive,
  Guards,
  reportIncident,
} from '../should/index.js';
import type { Hook } from './call.js';
import { timedBy } from './dialect.js';
import { ErrorCollector, Skipped } from './error-collector.js';
import { currentEntry, hostedEntry } from './light.js';
import { refuse } from './refuse.js';
import { notice, running } from './running.js';
import { scopeAround } from './scope.js';
import { type RunningSpec, runsAround } from './spec-run.js';
import type { RetryPolicy } from './spec-steps.js';

/** A stack trace costs more than a check, so after this many calls in one spec, the spec's line is used. */
const TRACED_CALLS = 200;

/** Runs `work` in the async context of `resource`, but still as part of the calling spec or hook. */
export function inContextOf<T>(resource: AsyncResource, work: () => T): T {
  const [entry, record] = [currentEntry(), enclosingRecord()];
  currentWorker()?.adopt(resource);
  return resource.runInAsyncScope(() => hostedEntry.run(entry, () => record.run(work)));
}

/** The spec, hook or plain program that is calling a front end. It can be kept for later. */
export class Caller {
  readonly #enclosing = enclosingRecord();

  constructor(readonly record = currentRecord()) {}

  /** Whether the caller is a spec or hook, or async work that one started. */
  get isInTest(): boolean {
    return this.#enclosing.guards.state !== 'outside';
  }

  /** Whether the caller is a spec or hook that is still running, and so can still fail. */
  get isRunning(): boolean {
    return this.record.guards.state === 'running';
  }

  /** The current try of the calling spec. In a subtest, that of the enclosing spec. */
  get spec(): RunningSpec | undefined {
    return runsAround(this.record).at(-1);
  }

  get specTitle(): string | undefined {
    return runsAround(this.record).length > 0 ? this.record.owner.titles.at(-1) : undefined;
  }

  get retryPolicy(): RetryPolicy | undefined {
    return runsAround(this.record)[0]?.steps.retryPolicy;
  }

  /** An error that is added to this list fails the spec or hook when it ends. */
  get softFailures(): Error[] {
    return this.record.guards.softFailures;
  }

  countRequirement(): void {
    this.record.requirements++;
  }

  collectErrors(): ErrorCollector {
    return new ErrorCollector(this.record.guards);
  }

  /** Fails the run, without changing the result of the spec. */
  failRun(thrown: unknown, during?: string): void {
    forgive(thrown);
    reportIncident(this.record.owner, thrown, { during });
  }

  /** Puts a note into the report, at the spec. Outside any spec, it is printed. */
  note(text: string, t = this.spec?.t): void {
    const isInSpec = this.isRunning && this.specTitle !== undefined;
    if (isInSpec && isHeard()) this.record.notes.push(text);
    else if (isInSpec && t) t.diagnostic(text);
    else console.log(text);
  }

  /** Adds a sentence to the end of the report. It fails nothing. */
  notice(text: string, place?: Place): void {
    notice(this.record.owner.entry, text, place);
  }

  /** Reports `text` at the caller's line if the spec passes without a call of the returned function. */
  noticeUnlessClosed(text: string): () => void {
    const run = running.get(this.record.guards);
    if (!run) return () => undefined;
    const looseEnd = { text, site: run.sites++ < TRACED_CALLS ? captureSite(8) : undefined };
    run.looseEnds.add(looseEnd);
    return () => void run.looseEnds.delete(looseEnd);
  }

  /** Leaves the running spec, which counts as disabled. Its teardowns still run. */
  skip(reason?: string): never {
    const { t } = this.spec ?? refuse('only a running spec can be skipped');
    t.skip(reason);
    throw new Skipped('the spec was skipped');
  }

  /**
   * Runs `hook` after the spec's teardowns, even on a timeout; or, from a `beforeAll`, after the
   * `afterAll`s. The last one added runs first.
   */
  defer(hook: Hook): void {
    const [run] = runsAround(this.record);
    if (run) run.disposals.push(timedBy(run.steps.scope.dialect, hook));
    else scopeAround(this.record).disposals.push(hook);
  }

  /** Fails the spec with `complaint` if it ends before `work` does. */
  mustAwait(work: PromiseLike<unknown>, complaint: string): Promise<unknown> {
    const { openChecks } = this.record.guards;
    const open = { site: captureSite(10), complaint: () => complaint };
    openChecks.add(open);
    return Promise.resolve(work).finally(() => openChecks.delete(open));
  }

  /** Returns a wrapper of `fn`. The spec fails with `complaint` if the wrapper is never called. */
  mustCall(fn: (...args: unknown[]) => unknown, complaint: string): typeof fn {
    if (!this.isRunning) return fn;
    const { chains } = this.record.guards;
    const site = chains.wantsSites ? captureSite(4) : undefined;
    const opening = { isOpen: true, site, complaint: () => complaint };
    chains.add(opening);
    return (...args) => {
      chains.close(opening);
      return fn(...args);
    };
  }
}

/** Watches a group of checks for mistakes, even in a plain program, where no spec would. */
export class CheckGroup {
  readonly caller = new Caller();
  readonly #guards = new Guards('running', this.caller.record.guards.strict);

  /** Runs `start`, which starts a chain, under the group's guards. A spec that began in the group uses its own. */
  watch<T>(start: () => T): T {
    const record = currentRecord();
    const { guards, owner } = record;
    const isInnerSpec = guards.state === 'running' && guards !== this.caller.record.guards;
    return new CheckRecord(record, owner, isInnerSpec ? guards : this.#guards).run(start);
  }

  get hasOpenChecks(): boolean {
    return this.#guards.openChecks.size > 0;
  }

  /** The errors for async checks that nobody awaited. */
  takeOpenChecks(): Error[] {
    return this.#guards.takeOpenChecks();
  }

  /** The errors for chains that no matcher ended, or whose misuse was swallowed. */
  takeMistakes({ threw }: { threw: boolean }): Error[] {
    const unfinished = this.#guards.takeUnfinished();
    // A throw may have come between the start of a chain and its matcher.
    return [...this.#guards.takeSwallowed(), ...(threw ? [] : unfinished)];
  }
}
