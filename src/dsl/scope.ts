import { AsyncResource } from 'node:async_hooks';
import { type DefinedTest, parentSuite, runningSuite, tagsOf } from '../node-test/index.js';
import { type Caught, NOWHERE, type Place } from '../protocol/index.js';
import { enclosingRecord, Guards, CheckRecord, processRecord } from '../should/index.js';
import type { Hook } from './call.js';
import type { Lineage } from './command.js';
import type { Dialect } from './dialect.js';
import { hostedEntry } from './light.js';
import { ownOptions } from './options.js';
import { refuse } from './refuse.js';
import type { AroundBody, Options } from './types.js';

/** What a context or spec takes from the contexts around it, unless it says otherwise. */
export interface Settings {
  /** The options that were passed to this context or spec itself. */
  own: DefinitionOptions;
  skip: boolean | string;
  todo: boolean | string;
  strict: boolean;
  setup: boolean;
  concurrent?: boolean | undefined;
  retry?: number | undefined;
  repeat?: number | undefined;
  timeout?: number | undefined;
  expectFailure?: Options['expectFailure'];
}

/** A front end may also set `repeat` for a spec. In specdox's own DSL, only `--repeat` sets it. */
export type DefinitionOptions = Options & { repeat?: number | undefined };

const DEFAULTS: Settings = { own: {}, skip: false, todo: false, strict: true, setup: true };

export function inherit(outer: Settings, options: DefinitionOptions): Settings {
  const own: DefinitionOptions = ownOptions(options);
  return {
    own,
    skip: outer.skip || (own.skip ?? false),
    todo: outer.todo || (own.todo ?? false),
    strict: own.strict ?? outer.strict,
    setup: own.setup ?? outer.setup,
    concurrent: own.concurrent ?? outer.concurrent,
    retry: own.retry ?? outer.retry,
    repeat: own.repeat ?? outer.repeat,
    timeout: own.timeout ?? outer.timeout,
    expectFailure: own.expectFailure ?? outer.expectFailure,
  };
}

export type AroundHook = Omit<Hook, 'fn'> & { fn: AroundBody };

/** A context, or the top level of a file: what has been defined in it. */
export class Scope {
  readonly arounds: AroundHook[] = [];
  readonly setups: Hook[] = [];
  readonly teardowns: Hook[] = [];
  /** This and the scopes around it, outermost first. */
  readonly path: readonly Scope[];
  /** Run after the `afterAll` hooks, last first. */
  readonly disposals: Hook[] = [];
  /** `written` counts the specs in this scope. `served` counts those that need its `beforeAll` and `afterAll`. */
  written = 0;
  served = 0;
  /** Whether this is the scope of a plain node:test `describe`, whose body the DSL does not call. */
  isPlain = false;
  /** Set in a file that is written for another runner. */
  dialect: Dialect | undefined;
  /** In a dialect, what its `beforeAll` hooks threw. */
  readonly hookFailures: Caught[] = [];
  /** The calls to node:test that are held back. */
  #held: (() => void)[] | undefined;

  constructor(
    readonly parent: Scope | undefined,
    readonly lineage: Lineage,
    readonly settings: Settings,
    readonly record: CheckRecord,
  ) {
    this.path = [...(parent?.path ?? []), this];
    this.dialect = parent?.dialect;
    byRecord.set(record, this);
  }

  /** The spec file that it belongs to. */
  get entry(): string {
    return this.record.owner.entry;
  }

  nest(title: string, place: Place, options: DefinitionOptions): Scope {
    const settings = inherit(this.settings, options);
    const { tags } = settings.own;
    const { entry, titles } = this.record.owner;
    const guards = new Guards('outside', settings.strict);
    const record = new CheckRecord(this.record, { entry, titles: [...titles, title] }, guards);
    record.isConcurrent ||= settings.concurrent === true && this.settings.concurrent === true;
    return new Scope(this, [...this.lineage, { title, place, tags }], settings, record);
  }

  /** Runs the body of this scope's suite. */
  enter<T>(body: () => T): T {
    const suite = runningSuite();
    if (suite) bySuite.set(suite, this);
    return this.record.run(body);
  }

  /** Runs the body of this scope before its suite exists. */
  enterEarly<T>(body: () => T): T {
    // Use a new async resource, or `runningSuite` would take an enclosing suite for the suite of this scope.
    return new AsyncResource('specdox').runInAsyncScope(() => this.record.run(body));
  }

  /** Queues the definitions in this scope from now on. The returned function passes them to node:test. */
  holdBack(): () => void {
    const held: (() => void)[] = (this.#held = []);
    return () => {
      this.#held = undefined;
      for (const define of held) define();
    };
  }

  /** Makes a call to node:test inside this scope's suite: now, or when `holdBack` releases its queue. */
  inSuite(define: () => void): void {
    if (this.#held) this.#held.push(define);
    else define();
  }
}

const byRecord = new WeakMap<CheckRecord, Scope>();
const bySuite = new WeakMap<DefinedTest, Scope>();

export const processScope = new Scope(undefined, [], DEFAULTS, processRecord);

/** The scope of the context in which the spec or hook of `record` is written. */
export const scopeAround = (record: CheckRecord | undefined): Scope =>
  record ? (byRecord.get(record) ?? scopeAround(record.parent)) : processScope;

/** A plain `describe` gets a scope too, so that a `setup` inside it stays inside it. */
function scopeOfSuite(suite: DefinedTest | undefined, outermost: Scope): Scope {
  if (suite === undefined) return outermost;
  let scope = bySuite.get(suite);
  if (scope === undefined) {
    scope = scopeOfSuite(parentSuite(suite), outermost).nest(suite.name, suite.loc ?? NOWHERE, {
      tags: tagsOf(suite),
    });
    scope.isPlain = true;
    bySuite.set(suite, scope);
  }
  return scope;
}

/** The scope in which `word`, such as `specify`, is being called. */
export function currentScope(word: string): Scope {
  const record = enclosingRecord();
  const scope = byRecord.get(record);
  if (scope === undefined) {
    const running = record.owner.titles.at(-1);
    refuse(
      `${word} was called inside a running spec or hook${running ? ` ('${running}')` : ''}, where it ` +
        'would never take effect: move it into the body of a context',
    );
  }
  return scopeOfSuite(runningSuite(), scope);
}

/** Loads a spec file into a process that it shares with others, with a top level of its own. */
export function inFile<T>(entry: string, load: () => T): T {
  const record = new CheckRecord(processRecord, { entry, titles: [] }, new Guards('outside', true));
  return hostedEntry.run(entry, () => new Scope(processScope, [], DEFAULTS, record).enter(load));
}
