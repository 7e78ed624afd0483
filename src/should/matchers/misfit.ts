import { UnsuitableSubject, UsageError } from '../errors.js';
import { abandon, isThenable } from '../promises.js';
import { show } from '../show.js';

const { isRegExp } = process.getBuiltinModule('node:util').types;

export function refusePromised(name: string, expected: PromiseLike<unknown>): never {
  abandon(expected);
  throw new UsageError(`${name} was given a promise: write await before it`);
}

/**
 * Refuses an `expected` that was not found among `found` because it is of a sort that never could be:
 * under `not`, such a check would always pass. A promise or RegExp may be looked for among its like.
 */
export function refuseMisfit(name: string, expected: unknown, found: readonly unknown[]): void {
  const present = (): unknown[] => found.filter((item) => item !== null && item !== undefined);
  const areAll = (test: (item: unknown) => boolean): boolean =>
    present().length > 0 && present().every(test);

  if (isThenable(expected) && areAll((item) => !isThenable(item))) refusePromised(name, expected);
  if (isRegExp(expected) && areAll((item) => typeof item === 'string')) {
    const pattern = show(expected);
    throw new UnsuitableSubject(
      `${name} compares values, and no string equals ${pattern}: give it a.match(${pattern})`,
    );
  }
}
