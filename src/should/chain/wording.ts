/** How long `eventually` waits. */
export interface Patience {
  timeout?: number;
  interval?: number;
  /** `not` stood before `eventually`, so the check must hold for the whole time. */
  throughout?: boolean;
}

/** The words of a chain so far. It never changes, so `not` does not stick to a kept chain. */
export interface Wording {
  /** As written: `.not.be`. */
  readonly words: string;
  readonly negated: boolean;
  /** Decides between `isAdmin` and `hasAdmin`, and how a default message reads. */
  readonly verb?: 'be' | 'have';
  /** The text given to `blaming`. */
  readonly blame?: string;
  readonly patience?: Patience;
}

export const NO_WORDS: Wording = { words: '', negated: false };
