// Which try of which spec or subtest a check is in, and the name that this gives its snapshot.
import { entryIn } from '../../base/index.js';
import type { CheckRecord, Owner } from '../record/check-record.js';
import { type ListedSpec, titlesOf } from './spec-list.js';

/** Each try of a spec or subtest has an owner of its own, and all of them have the same `steps`. */
export interface Try extends Owner {
  steps: { listed?: ListedSpec | undefined };
}

/** That of the spec comes first, and then those of the subtests in it. */
export function triesAround(record: CheckRecord | undefined): Try[] {
  if (!record) return [];
  const outer = triesAround(record.parent);
  const { owner } = record;
  return 'steps' in owner && owner !== outer.at(-1) ? [...outer, owner as Try] : outer;
}

export const isRetryOf = (earlier: Try[], later: Try[]): boolean =>
  later.some((each, depth) => each !== earlier[depth] && each.steps === earlier[depth]?.steps);

/** Within one try: how many things of each name have been numbered, and the number of each. */
const numberings = new WeakMap<Try, Map<string | object, number>>();

function numberOf(thing: object, name: string, within: Try): number {
  const numbers = entryIn(numberings, within, () => new Map());
  const number = numbers.get(thing) ?? (numbers.get(name) ?? 0) + 1;
  if (!numbers.has(thing)) numbers.set(name, number).set(thing, number);
  return number;
}

/** `check` is the same object each time that one check is evaluated, as `eventually` does. */
export function keyOf(
  [spec, ...subtests]: [Try, ...Try[]],
  label: string | undefined,
  check: object,
): string {
  let [name, within] = [spec.steps.listed?.name ?? '', spec];
  for (const subtest of subtests) {
    name += ` > ${titlesOf(subtest.titles.slice(-1))}`;
    const twin = numberOf(subtest.steps, name, within);
    if (twin > 1) name += ` (${twin})`;
    within = subtest;
  }
  if (label !== undefined) name += `: ${JSON.stringify(label)}`;
  return `${name} #${numberOf(check, name, within)}`;
}

/** The name of the spec or subtest in a key. */
export const ownerIn = (key: string): string =>
  /^(?:"(?:[^"\\]|\\.)*"| > | \(\d+\))*/s.exec(key)?.[0] ?? '';
