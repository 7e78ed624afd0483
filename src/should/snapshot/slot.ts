import type { Try } from './names.js';

const hasFailed = ({ hasPassed }: Try): boolean => hasPassed === false;

/** One snapshot: what was stored before the run, and what the run would store there. */
export class Slot {
  #text: string | undefined;
  /** For each check that brought the text, its spec and subtests. Outside a spec there are none. */
  #takers: Try[][] = [];
  #isDisputed = false;

  constructor(readonly stored: string | undefined) {}

  /** False if the run has already brought another text here. Then neither is saved. */
  take(text: string, by: Try[]): boolean {
    if (text !== this.#text) {
      // The text of a try that failed counts for nothing.
      this.#isDisputed ||= this.#takers.some((tries) => !tries.some(hasFailed));
      [this.#text, this.#takers] = [text, []];
    }
    this.#takers.push(by);
    return !this.#isDisputed;
  }

  /** The new text, if the run has brought one. */
  get change(): string | undefined {
    return this.#isDisputed || this.#text === this.stored ? undefined : this.#text;
  }

  /** Whether a spec that brought the text has passed. For a check outside a spec, its file must. */
  isProved(hasFilePassed: boolean): boolean {
    const hasPassed = (each: Try): boolean =>
      each.hasPassed === true && (each.steps.listed?.passed ?? true);
    return this.#takers.some((tries) =>
      tries.length > 0 ? tries.every(hasPassed) : hasFilePassed,
    );
  }
}
