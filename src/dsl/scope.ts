import type { Place } from '../protocol/index.js';
import { enclosingRecord, Guards, CheckRecord, processRecord } from '../should/index.js';
import type { Hook } from './call.js';
import { hostedEntry } from './entry.js';
import { parentSuite, runningSuite, type Test } from './internals.js';
import { ownOptions } from './options.js';
import { refuse } from './refuse.js';
import type { Lineage } from './selection.js';
import type { Options } from './types.js';

/** What a context or spec takes from the contexts around it, unless it says otherwise. */
interface Settings {
  skip: boolean | string;
  todo: boolean | string;
  strict: boolean;
  setup: boolean;
  retry?: number | undefined;
  timeout?: number | undefined;
  expectFailure?: Options['expectFailure'];
}

const DEFAULTS: Settings = { skip: false, todo: false, strict: true, setup: true };

export function inherit(outer: Settings, options: Options): Settings {
  const own = ownOptions(options);
  return {
    skip: outer.skip || (own.skip ?? false),
    todo: outer.todo || (own.todo ?? false),
    strict: own.strict ?? outer.strict,
    setup: own.setup ?? outer.setup,
    retry: own.retry ?? outer.retry,
    timeout: own.timeout ?? outer.timeout,
    expectFailure: own.expectFailure ?? outer.expectFailure,
  };
}

/** A context, or the top level of a file: what has been defined in it. */
export class Scope {
  readonly setups: Hook[] = [];
  readonly teardowns: Hook[] = [];
  /** This and the scopes around it, outermost first. */
  readonly path: readonly Scope[];
  /** How many specs inside it were written, and how many of them the command's filter kept. */
  written = 0;
  selected = 0;

  constructor(
    readonly parent: Scope | undefined,
    readonly lineage: Lineage,
    readonly settings: Settings,
    readonly record: CheckRecord,
  ) {
    this.path = [...(parent?.path ?? []), this];
    byRecord.set(record, this);
  }

  /** The spec file that it belongs to. */
  get entry(): string {
    return this.record.owner.entry;
  }

  nest(title: string, place: Place, options: Options): Scope {
    const settings = inherit(this.settings, options);
    const { entry, titles } = this.record.owner;
    const guards = new Guards('outside', settings.strict);
    const record = new CheckRecord(this.record, { entry, titles: [...titles, title] }, guards);
    return new Scope(this, [...this.lineage, { title, place }], settings, record);
  }

  /** Runs the body of this scope's suite. */
  enter<T>(body: () => T): T {
    const suite = runningSuite();
    if (suite) bySuite.set(suite, this);
    return this.record.run(body);
  }
}

const byRecord = new WeakMap<CheckRecord, Scope>();
const bySuite = new WeakMap<Test, Scope>();

export const processScope = new Scope(undefined, [], DEFAULTS, processRecord);

/** A plain `describe` gets a scope too, so that a `setup` inside it stays inside it. */
function scopeOfSuite(suite: Test | undefined, outermost: Scope): Scope {
  if (suite === undefined) return outermost;
  let scope = bySuite.get(suite);
  if (scope === undefined) {
    const place = suite.loc ?? { file: '', line: 1, column: 1 };
    scope = scopeOfSuite(parentSuite(suite), outermost).nest(suite.name, place, {});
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
