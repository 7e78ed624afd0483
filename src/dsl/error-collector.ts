import { types } from '../base/index.js';
import type { Caught } from '../protocol/index.js';
import { forgive, type Guards } from '../should/index.js';

/** Thrown to leave a spec that has been skipped as it ran. It is no failure. */
export class Skipped extends Error {}

// Not `instanceof` alone, which throws for a revoked Proxy.
const isSkip = (thrown: unknown): boolean =>
  types.isNativeError(thrown) && thrown instanceof Skipped;

/** Gathers all that goes wrong in one spec or one all-hook, so that no error hides another. */
export class ErrorCollector {
  readonly #caught: Caught[] = [];

  constructor(private readonly guards: Guards) {}

  get hasFailed(): boolean {
    return this.#caught.length > 0;
  }

  /** What is known to have gone wrong, without taking anything from the guards. */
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

  /** After a throw, a check left open is no mistake: the code that would await it never ran. */
  endBody(during?: string): void {
    const open = this.guards.takeOpenChecks();
    if (!this.hasFailed) this.#addMistakes(open, during);
  }

  /** All that went wrong, now that no more of the user's code is due to run. */
  take(during?: string): Caught[] {
    this.soFar(during);
    return this.#caught.splice(0);
  }

  /** All that has gone wrong, counting each check that is still open as a mistake. */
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
