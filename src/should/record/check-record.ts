import { AsyncLocalStorage } from 'node:async_hooks';
import type { Definition } from '../table/definition.js';
import { Guards } from './guards.js';
import { auditAtExit, type Owner } from './incidents.js';

export type { Owner };

/**
 * The record of the checks made by one spec or hook. Checks made anywhere else, as in a plain
 * node:test test, go to the record of the enclosing context or of the process.
 */
export class CheckRecord {
  requirements = 0;
  /** The number of the last requirement whose check passed and returned `false`, its subject. */
  gaveFalseAt = -1;
  notes: string[] = [];
  /** The list of the guards, except in the body of a custom matcher, whose answer they are. */
  softFailures: Error[];
  /** Custom matchers that were defined here. */
  matchers: Map<string, Definition> | undefined;
  /** For an ended hook: the spec that is now calling what the hook set up, if that is clear. */
  successor: (() => CheckRecord | undefined) | undefined;

  constructor(
    readonly parent: CheckRecord | undefined,
    readonly owner: Owner,
    readonly guards: Guards,
  ) {
    this.softFailures = guards.softFailures;
  }

  /** A record under the same guards, whose checks are counted apart. */
  aside(): CheckRecord {
    const aside = new CheckRecord(this, this.owner, this.guards);
    aside.notes = this.notes;
    aside.softFailures = this.softFailures;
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

export function currentRecord(): CheckRecord {
  const record = storage.getStore() ?? processRecord;
  if (record.guards.state === 'running') return record;
  const successor = record.successor?.();
  if (successor !== undefined) return successor;
  auditAtExit(record);
  return record;
}
