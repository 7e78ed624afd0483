/** A matcher used as a value: in expected data it stands for everything that it accepts. */
export abstract class Pattern {
  abstract accepts(value: unknown): boolean;

  /** The pattern as it was written, such as `a.above(3)`. */
  abstract describe(): string;

  /** Why `value` is not accepted, as a sentence: `expected 2 to be above 3`. */
  abstract explain(value: unknown): string;

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.describe();
  }
}
