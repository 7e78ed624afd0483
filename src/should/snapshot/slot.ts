import type { Try } from './names.js';

const hasFailed = ({ hasPassed }: Try): boolean => hasPassed === false;

/** One snapshot: what was stored before the run, and what the run would store there. */
export class Slot {
  #text: string | undefined;
  /** For each check that supplied the text, the tries of its spec and subtests. Empty for a check outside a spec. */
  #takers: Try[][] = [];
  #isDisputed = false;

  constructor(readonly stored: string | undefined) {}

  /** Records a check's text. Returns false if this run has already supplied a different text; neither is saved. */
  take(text: string, by: Try[]): boolean {
    if (text !== this.#text) {
      // A different text from a failed try is not a conflict.
      this.#isDisputed ||= this.#takers.some((tries) => !tries.some(hasFailed));
      [this.#text, this.#takers] = [text, []];
    }
    this.#takers.push(by);
    return !this.#isDisputed;
  }

  /** The text to save, if the run supplied a new one and there was no conflict. */
  get change(): string | undefined {
    return this.#isDisputed || this.#text === this.stored ? undefined : this.#text;
  }

  /** Whether a spec that supplied the text has passed. For a check outside a spec, the file must have passed. */
  isProved(hasFilePassed: boolean): boolean {
    const hasPassed = (each: Try): boolean =>
      each.hasPassed === true && (each.steps.listed?.passed ?? true);
    return this.#takers.some((tries) =>
      tries.length > 0 ? tries.every(hasPassed) : hasFilePassed,
    );
  }
}
