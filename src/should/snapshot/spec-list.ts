// The specs that one file defines. They give snapshots their names, and tell whether a run was whole.

export interface ListedSpec {
  readonly entry: string;
  /** Its titles, with a number if an earlier spec has the same ones. */
  readonly name: string;
  readonly isDisabled: boolean;
  /** The DSL sets it when the spec has run to its end and passed. */
  passed: boolean;
}

export class SpecList {
  hasFailedContext = false;
  private readonly specs = new Map<string, ListedSpec>();
  private readonly twins = new Map<string, number>();

  constructor(private readonly entry: string) {}

  add(titles: readonly string[], isDisabled: boolean): ListedSpec {
    const title = titlesOf(titles);
    const number = (this.twins.get(title) ?? 0) + 1;
    this.twins.set(title, number);
    const name = number > 1 ? `${title} (${number})` : title;
    const spec = { entry: this.entry, name, isDisabled, passed: false };
    this.specs.set(name, spec);
    return spec;
  }

  /** Whether every spec passed that was meant to run. One that a filter left out has not. */
  get isWhole(): boolean {
    const specs = [...this.specs.values()];
    if (this.hasFailedContext || specs.length === 0) return false;
    return specs.every(({ passed, isDisabled }) => passed || isDisabled);
  }

  /** Whether the spec or subtest of this name may be there, and have been skipped. */
  mayHaveSkipped(name: string): boolean {
    const spec = this.specs.get(name);
    if (spec) return spec.isDisabled;
    // Subtests are not listed: one that was skipped cannot be told from one that is gone.
    return [...name.matchAll(/ > /g)].some(({ index }) => this.specs.has(name.slice(0, index)));
  }
}

export const titlesOf = (titles: readonly string[]): string =>
  titles.map((title) => JSON.stringify(title)).join(' > ');
