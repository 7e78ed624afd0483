// One evaluation of a module, or of a mock's factory. Each instance tracks what it waits for, so
// that an import cycle gets unfinished exports, as in Node, instead of a deadlock.
import type { Namespace } from '../link.js';

/** A module as `require` and as `import` see it. */
export interface Exported {
  whole: unknown;
  namespace: Namespace;
  /** Set if the namespace only wraps `whole`. */
  isCommonJs?: boolean | undefined;
}

/** The exports: always synchronous for `require`, and possibly a promise for `import`. */
export type Coming = Exported | Promise<Exported>;

const { AsyncLocalStorage } = process.getBuiltinModule('node:async_hooks');

/** The running mock factory. It counts as waiting for every import that it causes, from any file. */
export const runningFactory = new AsyncLocalStorage<Instance>();

const waitersAt = (importer: Instance | undefined): Instance[] =>
  [importer, runningFactory.getStore()].filter((each): each is Instance => !!each?.isRunning);

export class Instance {
  /** The exports so far. A factory and a package have none until they have ended. */
  exported: (() => Exported) | undefined;
  isRunning = true;
  readonly imports = new Set<string>();
  readonly #waitsFor = new Set<Instance>();
  #result: Promise<Exported> | undefined;

  /** `onFailure` should forget this instance, so that a later import tries again. */
  start(importer: Instance | undefined, run: () => Coming, onFailure: () => unknown): Coming {
    for (const waiter of waitersAt(importer)) waiter.#waitsFor.add(this);
    const end = (exported: Exported): Exported => {
      this.isRunning = false;
      this.exported = () => exported;
      this.#waitsFor.clear();
      return exported;
    };
    const fail = (error: unknown): never => {
      this.isRunning = false;
      onFailure();
      throw error;
    };
    try {
      const result = run();
      return result instanceof Promise ? (this.#result = result.then(end, fail)) : end(result);
    } catch (error) {
      return fail(error);
    }
  }

  /** Gives the exports to each importer after the first, which calls `start`. */
  join(importer: Instance | undefined, isSync: boolean): Coming {
    const mayWait = this.isRunning && !this.cannotBeAwaited(importer, isSync);
    if (mayWait && this.#result) {
      for (const waiter of waitersAt(importer)) waiter.#waitsFor.add(this);
      return this.#result;
    }
    if (this.exported) return this.exported();
    throw new Error('A package was required while it was being imported.');
  }

  cannotBeAwaited(importer: Instance | undefined, isSync: boolean): boolean {
    if (!this.isRunning || isSync) return this.isRunning;
    const awaited = new Set<Instance>([this]);
    for (const each of awaited) for (const next of each.#waitsFor) awaited.add(next);
    return waitersAt(importer).some((waiter) => awaited.has(waiter));
  }
}
