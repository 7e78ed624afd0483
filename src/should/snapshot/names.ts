// The specs that a file defines, and the names that they give their snapshots.
import { entryIn } from '../../base/index.js';
import type { CheckRecord } from '../record/check-record.js';
import type { Owner } from '../record/incidents.js';
import { findTitles } from './find-calls.js';

export interface ListedSpec {
  readonly entry: string;
  /** Its titles, with a number if an earlier spec has the same ones. */
  readonly name: string;
  readonly isDisabled: boolean;
  /** The DSL sets it when the spec has run to its end and passed. */
  passed: boolean;
}

const nameOf = (titles: readonly string[]): string =>
  titles.map((title) => JSON.stringify(title)).join(' > ');

const TITLE = /"(?:[^"\\]|\\.)*"/gs;
const SPEC_NAME = new RegExp(String.raw`^(?:${TITLE.source}| > | \(\d+\))*`, 's');

export class SpecList {
  /** Whether the file may have specs that were never defined, as when a context threw. */
  isIncomplete = false;
  readonly #specs = new Map<string, ListedSpec>();
  readonly #twins = new Map<string, number>();
  readonly #titles = new Set<string>();
  #undefinedTitles: Set<string> | undefined;

  constructor(private readonly entry: string) {}

  add(titles: readonly string[], isDisabled: boolean): ListedSpec {
    const title = nameOf(titles);
    const number = (this.#twins.get(title) ?? 0) + 1;
    this.#twins.set(title, number);
    for (const each of titles) this.#titles.add(each);
    const name = number > 1 ? `${title} (${number})` : title;
    const spec = { entry: this.entry, name, isDisabled, passed: false };
    this.#specs.set(name, spec);
    return spec;
  }

  /** Whether every spec passed or is disabled. False if a filter left out a spec. */
  get isWhole(): boolean {
    const specs = [...this.#specs.values()];
    if (this.isIncomplete || specs.length === 0) return false;
    return specs.every(({ passed, isDisabled }) => passed || isDisabled);
  }

  /** For a key that a complete run did not use: whether its check may only have been skipped, not deleted. */
  mayStillUse(key: string): boolean {
    const name = SPEC_NAME.exec(key)?.[0] ?? '';
    const spec = this.#specs.get(name);
    if (spec) return spec.isDisabled;
    // Subtests are not listed: one that was skipped cannot be told from one that is gone.
    if ([...name.matchAll(/ > /g)].some(({ index }) => this.#specs.has(name.slice(0, index))))
      return true;
    // A title that is in the source but was never defined is under an `if`, or in a skipped `describe`.
    const titles = (this.#undefinedTitles ??= new Set(
      [...findTitles(this.entry)]
        .filter((title) => !this.#titles.has(title))
        .map((title) => nameOf([title])),
    ));
    return name.match(TITLE)?.some((title) => titles.has(title)) ?? false;
  }
}

/** One try of a spec or subtest. */
export interface Try extends Owner {
  /** Shared by all tries of a spec, so that a retry finds the same snapshots. */
  steps: { listed?: ListedSpec | undefined; isPending: boolean; expectation?: unknown };
}

/** The tries that enclose a record: the spec's first, and then those of its subtests. */
export function triesAround(record: CheckRecord | undefined): Try[] {
  if (!record) return [];
  const outer = triesAround(record.parent);
  const { owner } = record;
  return 'steps' in owner && owner !== outer.at(-1) ? [...outer, owner as Try] : outer;
}

/** For a plain node:test test. The DSL replaces the function, since this layer does not use node:test. */
export const plainTest = { isAllowedToFail: (): boolean => false };

/** Whether the check is in a to-do spec or test, or in one that is expected to fail. */
export function isAllowedToFail(record: CheckRecord): boolean {
  const tries = triesAround(record);
  if (tries.length === 0) return plainTest.isAllowedToFail();
  return tries.some(({ steps }) => steps.isPending || steps.expectation);
}

/** For each try: the count so far for each name, and the number given to each check or subtest. */
const numberings = new WeakMap<Try, Map<string | object, number>>();

function numberOf(thing: object, name: string, within: Try): number {
  const numbers = entryIn(numberings, within, () => new Map());
  const number = numbers.get(thing) ?? (numbers.get(name) ?? 0) + 1;
  if (!numbers.has(thing)) numbers.set(name, number).set(thing, number);
  return number;
}

/** The key of a snapshot. `check` identifies the check, so that it keeps its number when `eventually` repeats it. */
export function keyOf(
  [spec, ...subtests]: [Try, ...Try[]],
  label: string | undefined,
  check: object,
): string {
  let [name, within] = [spec.steps.listed?.name ?? '', spec];
  for (const subtest of subtests) {
    name += ` > ${nameOf(subtest.titles.slice(-1))}`;
    const twin = numberOf(subtest.steps, name, within);
    if (twin > 1) name += ` (${twin})`;
    within = subtest;
  }
  if (label !== undefined) name += `: ${JSON.stringify(label)}`;
  return `${name} #${numberOf(check, name, within)}`;
}
