import { isRetryOf, type Try } from './tries.js';

/** One snapshot: what was stored before the run, and what the run would store there. */
export class Slot {
  private taken: { text: string; by: Try[] } | undefined;
  private isDisputed = false;

  constructor(readonly stored: string | undefined) {}

  /** False if the run has already brought another text here. Then neither is saved. */
  take(text: string, by: Try[]): boolean {
    // Of the tries of one spec, only the last counts.
    if (!this.taken || isRetryOf(this.taken.by, by)) this.taken = { text, by };
    this.isDisputed ||= this.taken.text !== text;
    return !this.isDisputed;
  }

  /** The text to save, if there is one and it is new. */
  get change(): string | undefined {
    return this.isDisputed || this.taken?.text === this.stored ? undefined : this.taken?.text;
  }
}
