// Expected values of a sort that could never be found, so that under `not` the check would always pass.
import { isThenable, types, UnsuitableSubject } from '../../base/index.js';
import { show } from '../../values/index.js';
import { refusePromised } from '../table/arguments.js';

function areAll(found: readonly unknown[], test: (item: unknown) => boolean): boolean {
  const present = found.filter((item) => item !== null && item !== undefined);
  return present.length > 0 && present.every(test);
}

/** A promise may be looked for where promises are `found`, or nothing is. */
export function refuseUnawaited(name: string, expected: unknown, found: readonly unknown[]): void {
  if (isThenable(expected) && areAll(found, (item) => !isThenable(item)))
    refusePromised(name, expected);
}

/** For an element that was not among those `found`. */
export function refuseMisfit(name: string, expected: unknown, found: readonly unknown[]): void {
  refuseUnawaited(name, expected, found);
  if (!types.isRegExp(expected) || !areAll(found, (item) => typeof item === 'string')) return;
  const pattern = show(expected);
  throw new UnsuitableSubject(
    `${name} compares values, and no string equals ${pattern}: give it a.match(${pattern})`,
  );
}
