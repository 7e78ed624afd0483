import { AsyncLocalStorage } from 'node:async_hooks';
import type { MatcherDefinition } from '../table/definition.js';
import { Changes } from './changes.js';
import { Guards } from './guards.js';
import { auditAtExit, type Owner } from './incidents.js';

/**
 * The record of the checks made by one spec or hook. Checks made anywhere else, as in a plain
 * node:test test, go to the record of the enclosing context or of the process.
 */
export class CheckRecord {
  requirements = 0;
  /** The number of the last check that passed and returned `false`, as `should(false).kindOf(…)` does. */
  gaveFalseAt = -1;
  notes: string[] = [];
  /** Failed soft checks. They fail the spec, or, inside a custom matcher, that matcher. */
  softFailures: Error[];
  /** Custom matchers that were defined here. */
  matchers: Map<string, MatcherDefinition> | undefined;
  /** Whether this is the record of a `beforeAll` or `afterAll` hook. */
  isOfHook = false;
  /** Whether other specs may run at the same time as this one. */
  isConcurrent: boolean;
  changes = new Changes();

  constructor(
    readonly parent: CheckRecord | undefined,
    readonly owner: Owner,
    readonly guards: Guards,
  ) {
    this.softFailures = guards.softFailures;
    this.isConcurrent = parent?.isConcurrent ?? false;
  }

  /** A child record that shares these guards, but counts its checks separately. */
  aside(): CheckRecord {
    const aside = new CheckRecord(this, this.owner, this.guards);
    aside.notes = this.notes;
    aside.softFailures = this.softFailures;
    aside.changes = this.changes;
    return aside;
  }

  /** Before Node 24 every promise holds its record, and console.log would print it all. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return '[specdox]';
  }

  /** Runs `work`, and whatever it starts, on this record. */
  run<T>(work: () => T): T {
    return storage.run(this, work);
  }
}

const storage = new AsyncLocalStorage<CheckRecord>();

export const processRecord = new CheckRecord(
  undefined,
  { entry: process.argv[1] ?? '', titles: [] },
  new Guards('outside', true),
);

/** The record of the code that is running, or of the code that created this callback. */
export const enclosingRecord = (): CheckRecord => storage.getStore() ?? processRecord;

let inheritorOf: ((record: CheckRecord) => CheckRecord | undefined) | undefined;

/** `find` returns the running spec that a check counts for, when the check's callback was created outside it. */
export function setInheritor(find: typeof inheritorOf): void {
  inheritorOf = find;
}

/** The record that a check made here belongs to. */
export function currentRecord(): CheckRecord {
  const record = enclosingRecord();
  if (record.guards.state === 'running') return record;
  const inheritor = inheritorOf?.(record);
  if (!inheritor) auditAtExit(record);
  return inheritor ?? record;
}

const specListeners: ((record: CheckRecord) => void)[] = [];

export function onSpecStart(listener: (record: CheckRecord) => void): void {
  specListeners.push(listener);
}

/** The DSL calls this before the setups of each try of a spec. */
export function startSpec(record: CheckRecord): void {
  for (const listener of specListeners) listener(record);
}
