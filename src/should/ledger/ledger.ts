import { AsyncLocalStorage } from 'node:async_hooks';
import type { Definition } from '../table/definition.js';
import { Guards } from './guards.js';
import { auditAtExit } from './strays.js';

/** Whom a ledger is kept for, as a report names them. */
export interface Owner {
  /** The file that was given to the runner. */
  entry: string;
  titles: string[];
}

/**
 * The record of the checks made by one spec or hook. Checks made anywhere else, as in a plain
 * node:test test, go to the ledger of the enclosing context or of the process.
 */
export class Ledger {
  requirements = 0;
  /** The number of the last requirement whose check passed and returned `false`, its subject. */
  gaveFalseAt = -1;
  notes: string[] = [];
  /** The list of the guards, except in the body of a custom matcher, whose answer they are. */
  softFailures: Error[];
  /** Custom matchers that were defined here. */
  matchers: Map<string, Definition> | undefined = undefined;
  /** For an ended hook: the spec that is now calling what the hook set up, if that is clear. */
  successor: (() => Ledger | undefined) | undefined = undefined;

  constructor(
    readonly parent: Ledger | undefined,
    readonly owner: Owner,
    readonly guards: Guards,
  ) {
    this.softFailures = guards.softFailures;
  }

  /** A ledger under the same guards, whose checks are counted apart. */
  aside(): Ledger {
    const aside = new Ledger(this, this.owner, this.guards);
    aside.notes = this.notes;
    aside.softFailures = this.softFailures;
    return aside;
  }

  /** Before Node 24 every promise holds its ledger, and console.log would print it all. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return '[specdox]';
  }

  /** Runs `work`, and whatever it starts, on this ledger. */
  run<T>(work: () => T): T {
    return storage.run(this, work);
  }
}

const storage = new AsyncLocalStorage<Ledger>();

export const processLedger = new Ledger(
  undefined,
  { entry: process.argv[1] ?? '', titles: [] },
  new Guards('outside', true),
);

export function currentLedger(): Ledger {
  const ledger = storage.getStore() ?? processLedger;
  if (ledger.guards.state === 'running') return ledger;
  const successor = ledger.successor?.();
  if (successor !== undefined) return successor;
  auditAtExit(ledger);
  return ledger;
}
