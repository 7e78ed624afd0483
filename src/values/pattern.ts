import { isRevoked } from './read/keys.js';

/** A value shared by all installed copies of specdox: the `own` of the copy that loaded first. */
export function sharedByCopies<T>(name: string, own: T): T {
  const key = Symbol.for(`specdox.${name}`);
  if (!(key in process)) Reflect.defineProperty(process, key, { value: own });
  return (Reflect.get(process, key) as T | undefined) ?? own;
}

/** A matcher used as a value: in expected data it stands for everything that it accepts. */
abstract class BasePattern {
  abstract accepts(value: unknown): boolean;

  /** The pattern as it was written, such as `a.above(3)`. */
  abstract describe(): string;

  /** Why `value` is not accepted, as a sentence: `expected 2 to be above 3`. */
  abstract explain(value: unknown): string;

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.describe();
  }
}

export const Pattern = sharedByCopies('Pattern', BasePattern);
export type Pattern = BasePattern;

export const isPattern = (value: unknown): value is Pattern =>
  !isRevoked(value) && value instanceof Pattern;
