// What the front ends in src/extras stand on. Each maps its own words onto these, and none of them
// knows how a spec is run or how its checks are recorded. For checks they use `startChain`.
import type { AsyncResource } from 'node:async_hooks';
import type { TestContext } from 'node:test';
import { isThenable } from '../base/index.js';
import { captureSite, errorForRunner } from '../failure/index.js';
import { currentWorker, isHeard, type Place } from '../protocol/index.js';
import {
  CheckRecord,
  currentRecord,
  enclosingRecord,
  forgive,
  Guards,
  reportIncident,
} from '../should/index.js';
import { addAllHook } from './all-hooks.js';
import type { Hook } from './call.js';
import { defineSpec } from './define.js';
import { currentEntry, hostedEntry } from './entry.js';
import { ErrorCollector } from './error-collector.js';
import { nodeSharesProcess } from './node-versions.js';
import { currentScope, type Scope } from './scope.js';
import { runsAround, runSpec } from './spec-run.js';
import { nextOrder, type RetryPolicy } from './spec-steps.js';

// To define contexts and specs, and to refuse a definition that cannot work.
export { defineSpec, draftContext, onceSpecsBegin } from './define.js';
export { holdBack } from './drafts.js';
export { runAtOnce } from './all-hooks.js';
export { ownOptions } from './options.js';
export { refuse } from './refuse.js';
export { processScope } from './scope.js';
export type { Done, Title } from './types.js';
export { checkBody } from './words.js';
export { currentEntry, currentScope, type Scope };

// To call the user's functions, and to keep their time.
export { callAt } from './at-place.js';
export { call, errorAt, untilAborted } from './call.js';
export { specDefaults } from './configure.js';
export { interceptUncaught } from './process-events.js';
export { selfTimed, timeLimit, unlimited } from './time-limit.js';
export type { ErrorCollector, Hook, RetryPolicy };

export type HookKind = 'beforeEach' | 'afterEach' | 'beforeAll' | 'afterAll';

export function addHook(scope: Scope, kind: HookKind, hook: Hook): void {
  if (kind === 'beforeEach') scope.setups.push(hook);
  else if (kind === 'afterEach') scope.teardowns.push(hook);
  else addAllHook(scope, kind === 'beforeAll' ? 'before' : 'after', hook);
}

/** The spec file that is being loaded, in which a call stands at `place`. */
export const specFileAt = (place: Place): string =>
  nodeSharesProcess ? place.file : currentEntry();

/**
 * Runs the body of a context that may also make checks of its own. That shows only as it runs, so
 * it runs under the guards of a spec, and a spec reports the outcome afterwards.
 */
export async function runCheckingContext(
  scope: Scope,
  title: string,
  place: Place,
  body: () => unknown,
): Promise<void> {
  const inner = scope.nest(title, place, {});
  const { record } = inner;
  const errors = new ErrorCollector(record.guards);
  record.guards.state = 'running';
  try {
    const work = inner.enter(body);
    if (isThenable(work)) await work;
  } catch (thrown) {
    errors.add(thrown);
  }
  const caught = errors.take();
  record.guards.state = 'ended';

  const { requirements } = record;
  if (inner.written > 0 && requirements === 0 && caught.length === 0) return;
  const report = (): void => {
    currentRecord().requirements += requirements;
    if (caught.length > 0) throw errorForRunner(caught);
  };
  defineSpec(inner, { title, place, options: { setup: false }, body: report });
}

/** Has the reports list the test `t` as untested. */
export function runUntested(scope: Scope, place: Place, t: TestContext): Promise<void> {
  const body = { fn: () => undefined, during: undefined, place };
  const steps = { scope, outer: scope.record, order: nextOrder(), strict: true, isTodo: true };
  return runSpec({ ...steps, setups: [], body, teardowns: [], untested: true }, t);
}

/** Runs `work` in the async context of `resource`, but still as part of the calling spec or hook. */
export function inContextOf<T>(resource: AsyncResource, work: () => T): T {
  const [entry, record] = [currentEntry(), enclosingRecord()];
  currentWorker()?.adopt(resource);
  return resource.runInAsyncScope(() => hostedEntry.run(entry, () => record.run(work)));
}

/** How a function ended: `value` is what it returned, or what it threw. */
export interface Ending {
  threw: boolean;
  value: unknown;
}

/** Runs `body` and then `end`, at once if the body is not async. Gives what `end` gives. */
export function afterBody<R>(body: () => unknown, end: (ending: Ending) => R): R | Promise<R> {
  let returned: unknown;
  try {
    returned = body();
  } catch (value) {
    return end({ threw: true, value });
  }
  if (!isThenable(returned)) return end({ threw: false, value: returned });
  return Promise.resolve(returned).then(
    (value) => end({ threw: false, value }),
    (value: unknown) => end({ threw: true, value }),
  );
}

/** The spec, hook or plain program that is calling a front end. It can be kept for later. */
export class Caller {
  readonly #enclosing = enclosingRecord();

  constructor(readonly record = currentRecord()) {}

  /** Whether it is a spec or hook, or work that one started. */
  get isInTest(): boolean {
    return this.#enclosing.guards.state !== 'outside';
  }

  /** Whether it is a spec or hook that can still be failed. */
  get isRunning(): boolean {
    return this.record.guards.state === 'running';
  }

  get specTitle(): string | undefined {
    return runsAround(this.record).length > 0 ? this.record.owner.titles.at(-1) : undefined;
  }

  get retryPolicy(): RetryPolicy | undefined {
    return runsAround(this.record)[0]?.steps.retryPolicy;
  }

  /** What is put here fails the spec or hook at its end. */
  get softFailures(): Error[] {
    return this.record.guards.softFailures;
  }

  countRequirement(): void {
    this.record.requirements++;
  }

  collectErrors(): ErrorCollector {
    return new ErrorCollector(this.record.guards);
  }

  /** Fails the run, but leaves the spec its own result. */
  failRun(thrown: unknown, during?: string): void {
    forgive(thrown);
    reportIncident(this.record.owner, thrown, { during });
  }

  /** Puts a note into the report, at the spec. Outside any spec, it is printed. */
  note(text: string, t: TestContext | undefined): void {
    const isInSpec = this.isRunning && this.specTitle !== undefined;
    if (isInSpec && isHeard()) this.record.notes.push(text);
    else if (isInSpec && t) t.diagnostic(text);
    else console.log(text);
  }

  /** Runs `hook` after the spec's teardowns, even on a timeout. The last one added runs first. */
  defer(hook: Hook): void {
    runsAround(this.record)[0]?.disposals.push(hook);
  }

  /** Fails the spec with `complaint` if it ends before `work` does. */
  mustAwait(work: PromiseLike<unknown>, complaint: string): Promise<unknown> {
    const { openChecks } = this.record.guards;
    const open = { site: captureSite(10), complaint: () => complaint };
    openChecks.add(open);
    return Promise.resolve(work).finally(() => openChecks.delete(open));
  }

  /** Fails the spec with `complaint` unless the result, which stands for `fn`, gets called. */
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

  /** Runs `start`, which starts a chain. A spec that began inside the group watches its own. */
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
