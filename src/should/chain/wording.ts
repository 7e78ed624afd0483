import type { Patience } from './eventually.js';

/**
 * The words of a chain so far, and what they ask for. It never changes, so `not` does not stick to
 * a kept chain, and all chains that are worded alike share one.
 */
export class Wording {
  static readonly none = new Wording();

  /** As written: `.not.be`. */
  readonly words: string = '';
  readonly negated: boolean = false;
  /** Decides between `isAdmin` and `hasAdmin`, and how a default message reads. */
  readonly verb: 'be' | 'have' | undefined = undefined;
  readonly blame: string | undefined = undefined;
  readonly patience: Patience | undefined = undefined;

  #be: Wording | undefined;
  #have: Wording | undefined;
  #not: Wording | undefined;

  /** The wording after `text`, which is a word with its dot, or the brackets of a call. */
  with(text: string, changes?: Partial<Wording>): Wording {
    return Object.assign(new Wording(), this, changes, { words: this.words + text });
  }

  /** Whether it asks for the matcher's own answer, at once. */
  get isPlain(): boolean {
    return !this.negated && this.patience === undefined;
  }

  get be(): Wording {
    return (this.#be ??= this.with('.be', { verb: 'be' }));
  }

  get have(): Wording {
    return (this.#have ??= this.with('.have', { verb: 'have' }));
  }

  get not(): Wording {
    return (this.#not ??= this.with('.not', { negated: !this.negated }));
  }
}
