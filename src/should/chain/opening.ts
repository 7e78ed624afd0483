import type { Site } from '../../failure/index.js';
import { show } from '../../values/index.js';
import type { CheckRecord } from '../record/check-record.js';
import type { OpenChain } from '../record/open-chains.js';
import { meaningOf } from './advice.js';
import { NO_WORDS, type Wording } from './wording.js';

/** A chain as far as it has been read. */
export interface Step {
  readonly opening: Opening;
  readonly wording: Wording;
}

/** What all the steps from one `should(x)` share. It is open until a matcher is called. */
export class Opening implements OpenChain {
  isOpen = true;
  /** For a complaint: the words read last, and the one among them that still has to be called. */
  #reached = NO_WORDS;
  #uncalled = '';

  constructor(
    /** The function that started the chain, such as `should.soft`. */
    readonly name: string,
    readonly subject: unknown,
    readonly record: CheckRecord,
    readonly site: Site | undefined,
  ) {}

  /** Notes how far the chain has been read. */
  reach(wording: Wording): void {
    if (this.#uncalled === '') this.#reached = wording;
  }

  /** Notes that `word` was read, so a call must follow, even on a chain that was used before. */
  awaitCall(wording: Wording, word: string): void {
    this.#reached = wording;
    this.#uncalled = word;
    if (this.isOpen) return;
    this.isOpen = true;
    this.record.guards.chains.add(this);
  }

  close(): void {
    this.record.guards.chains.close(this);
  }

  complaint(): string {
    const [wording, uncalled] = [this.#reached, this.#uncalled];
    const written = `${this.name}(${this.site ? '…' : show(this.subject)})${wording.words}`;
    const wantsNoun = wording.words.endsWith('.have(…)');
    if (uncalled === '') {
      const ending = wantsNoun ? 'a noun, as in .items()' : 'a matcher, as in .equal(…)';
      return `${written} checks nothing: end it with ${ending}`;
    }
    const meant = wantsNoun ? undefined : meaningOf(uncalled, this.subject, wording, this.record);
    return `${written}.${uncalled} was never called: write ${meant ?? `${wording.words}.${uncalled}()`}`;
  }
}
