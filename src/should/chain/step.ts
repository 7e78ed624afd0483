import type { OpenChain } from '../ledger/guards.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Site } from '../place.js';
import { show } from '../show.js';
import { meaningOf } from './advice.js';
import type { Patience } from './eventually.js';
import type { Mode } from './modes.js';

/** What all the steps from one `should(x)` share: the subject, and whether a check has ended it. */
export class Opening implements OpenChain {
  isOpen = true;
  /** The last word read that is only a check once it is called. */
  word = '';
  /** The last step reached, for the words in a complaint. */
  last: Step | undefined = undefined;

  constructor(
    readonly subject: unknown,
    readonly mode: Mode,
    readonly ledger: Ledger,
    readonly site: Site | undefined,
  ) {}

  /** Notes that `word` was read from `step`, so a call must follow, even on a chain used before. */
  awaitCall(step: Step, word: string): void {
    this.last = step;
    this.word = word;
    if (this.isOpen) return;
    this.isOpen = true;
    this.ledger.guards.opened(this);
  }

  close(): void {
    this.isOpen = false;
    this.ledger.guards.closed();
  }

  complaint(): string {
    const start = `${this.mode.name}(${this.site ? '…' : show(this.subject)})`;
    const words = this.last?.words ?? '';
    if (this.word !== '') {
      const advice = this.last?.adviceOn(this.word) ?? '';
      return `${start}${words}.${this.word} was never called: ${advice}`;
    }
    const ending = words.endsWith('.have(…)')
      ? 'a noun, as in .items()'
      : 'a matcher, as in .equal(…)';
    return `${start}${words} checks nothing: end it with ${ending}`;
  }
}

/** A chain as far as it has been read. It never changes, so `not` does not stick to a kept chain. */
export class Step {
  negated = false;
  /** Decides between `isAdmin` and `hasAdmin`, and how a default message reads. */
  verb: 'be' | 'have' | undefined = undefined;
  blame: string | undefined = undefined;
  patience: Patience | undefined = undefined;

  constructor(
    readonly opening: Opening,
    private readonly previous?: Step,
    private readonly word?: string,
  ) {}

  /** The step after `word`, for the caller to finish setting up. */
  next(word: string, previous: Step | undefined = this): Step {
    const step = new Step(this.opening, previous, word);
    step.negated = this.negated;
    step.verb = this.verb;
    step.blame = this.blame;
    step.patience = this.patience;
    if (this.opening.isOpen && this.opening.word === '') this.opening.last = step;
    return step;
  }

  /** The same step once its word has been called: `have` becomes `have(…)`. */
  replacing(word: string): Step {
    return this.next(word, this.previous);
  }

  get words(): string {
    return this.previous ? `${this.previous.words}.${this.word ?? ''}` : '';
  }

  adviceOn(word: string): string {
    const isNoun = this.word === 'have(…)';
    const meant = isNoun ? undefined : meaningOf(word, this);
    return `write ${meant ?? `${this.words}.${word}()`}`;
  }
}
