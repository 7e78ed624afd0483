import { types } from '../base/index.js';
import type { Caught } from '../protocol/index.js';
import { forgive, type Guards } from '../should/index.js';

/** Thrown to leave a spec that skips itself as it runs. It does not count as a failure. */
export class Skipped extends Error {}

// Not `instanceof` alone, which throws for a revoked Proxy.
const isSkip = (thrown: unknown): boolean =>
  types.isNativeError(thrown) && thrown instanceof Skipped;

/** Collects every error of one spec, `beforeAll` or `afterAll`, so that no error hides another. */
export class ErrorCollector {
  readonly #caught: Caught[] = [];

  constructor(private readonly guards: Guards) {}

  get hasFailed(): boolean {
    return this.#caught.length > 0;
  }

  /** The errors so far. Reading them does not remove any from the guards. */
  get known(): unknown[] {
    const known = [...this.#caught.map(({ thrown }) => thrown), ...this.guards.softFailures];
    const swallowed = this.guards.firstThrown;
    return known.length === 0 && swallowed ? [swallowed] : known;
  }

  add(thrown: unknown, during?: string): void {
    if (isSkip(thrown)) return;
    forgive(thrown);
    // Soft failures came first, so they are listed first.
    this.#addMistakes(this.guards.softFailures.splice(0), during);
    this.#caught.push({ thrown, during });
  }

  /** Reports checks that were not awaited, unless there was a throw: then the code that awaits them never ran. */
  endBody(during?: string): void {
    const open = this.guards.takeOpenChecks();
    if (!this.hasFailed) this.#addMistakes(open, during);
  }

  /** Removes and returns all errors. Call it when no more of the user's code will run. */
  take(during?: string): Caught[] {
    this.soFar(during);
    return this.#caught.splice(0);
  }

  /** The errors so far, counting each check that is still open as a mistake. */
  soFar(during?: string): readonly Caught[] {
    this.endBody(during);
    const unfinished = this.guards.takeUnfinished();
    const mistakes = [
      ...this.guards.takeSwallowed(this.hasFailed),
      ...(this.hasFailed ? [] : unfinished),
    ];
    this.#addMistakes([...this.guards.softFailures.splice(0), ...mistakes], during);
    return this.#caught;
  }

  #addMistakes(errors: Error[], during: string | undefined): void {
    for (const thrown of errors) this.#caught.push({ thrown, during });
  }
}
