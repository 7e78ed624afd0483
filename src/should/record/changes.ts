// What specdox/mock has changed for a spec, a context or a file, so that it can be put back.

export interface Change {
  apply(): void;
  /** Must not throw. */
  undo(): void;
  /** Why this change, while it is applied, may make a spec time out. */
  explainWait?(): string | undefined;
}

const applied = new Set<Change>();

export class Changes {
  readonly #changes: Change[] = [];

  get isEmpty(): boolean {
    return this.#changes.length === 0;
  }

  /** Applies a change and records it. A change whose `apply` throws is not recorded. */
  make(change: Change): void {
    change.apply();
    applied.add(change);
    this.#changes.push(change);
  }

  undo(): void {
    for (const change of this.#changes.toReversed()) if (applied.delete(change)) change.undo();
  }

  /** Makes the undone changes again: a context's body runs long before its specs do. */
  apply(): void {
    for (const change of this.#changes) {
      if (!applied.has(change)) change.apply();
      applied.add(change);
    }
  }
}

/** Lines to add to the message of a spec that has waited too long. Often there are none. */
export const whyWaiting = (): string =>
  [...applied]
    .flatMap((change) => change.explainWait?.() ?? [])
    .map((reason) => `\n${reason}`)
    .join('');
