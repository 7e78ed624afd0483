import type { Caught } from '../protocol/index.js';
import { forgive, type Guards } from '../should/index.js';

/** Gathers all that goes wrong in one spec or one all-hook, so that no error hides another. */
export class ErrorCollector {
  readonly #caught: Caught[] = [];

  constructor(private readonly guards: Guards) {}

  get hasFailed(): boolean {
    return this.#caught.length > 0;
  }

  /** What has gone wrong first, without taking anything from the guards. */
  get first(): Caught | undefined {
    const mistake = this.guards.softFailures[0] ?? this.guards.firstThrown;
    return this.#caught[0] ?? (mistake && { thrown: mistake });
  }

  add(thrown: unknown, during?: string): void {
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

  /** All that would be wrong if no more of the user's code ran. */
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
