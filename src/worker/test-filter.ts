// Filters, `--list` and `--bail`, for specs and for plain node:test tests alike. Each test is chosen
// as its turn comes, when the suites around it are complete, and skipped if it is not to run.
import { select } from '../dsl/index.js';
import {
  addToEvents,
  isSuite,
  keepOptions,
  optionsOf,
  skipTests,
  tagsOf,
  type Test,
} from '../node-test/index.js';
import {
  BAILED,
  isFiltering,
  LISTED,
  LISTED_AS_PENDING,
  NOT_SELECTED,
  type Plan,
  send,
} from '../protocol/index.js';
import { byLine, byTitleAndTag } from './choose.js';
import { ask, tell } from './pipe.js';

/** The state of `--bail`. Asks the command, which knows whether a spec in any worker has failed. */
class Bail {
  #hasFailed = false;

  hasFailed(): boolean {
    return (this.#hasFailed ||= ask({ type: 'bail?', hasFailed: false }));
  }

  noteFailure(): void {
    if (!this.#hasFailed) ask({ type: 'bail?', hasFailed: (this.#hasFailed = true) });
  }
}

export class TestFilter {
  readonly bail: Bail | undefined;
  readonly #plan: Plan;
  readonly #matches: ReturnType<typeof byTitleAndTag>;
  /** The options that only specs can obey, since a plain test's hooks cannot be run again. */
  readonly #forSpecsOnly: string[];
  #entry = '';
  #isAtLine: ((test: Test) => boolean) | undefined;
  #hasChosen = false;

  /** Must be constructed before node:test has started. */
  constructor(plan: Plan) {
    this.#plan = plan;
    this.#matches = byTitleAndTag(plan);
    this.bail = plan.bail ? new Bail() : undefined;
    this.#forSpecsOnly = [
      ...(plan.retry ? ['--retry'] : []),
      ...((plan.repeat ?? 1) > 1 ? ['--repeat'] : []),
    ];
    if (plan.list || plan.tags.length + this.#forSpecsOnly.length > 0)
      keepOptions({ dropsHooks: plan.list });
  }

  /** Starts skipping the tests that must not run. Call it once node:test has started. */
  guard(): void {
    if (isFiltering(this.#plan) || this.#plan.list || this.bail || this.#forSpecsOnly.length > 0)
      skipTests((test) => this.#reasonToSkip(test));
  }

  /** Says which spec file's tests come next. */
  enter(file: string): void {
    const lines = this.#plan.lines[file];
    this.#entry = file;
    this.#isAtLine = lines && byLine(file, lines);
    // With a line filter, define every spec: a spec must exist in order to be found by its line.
    select(lines ? undefined : this.#matches, this.bail);
  }

  /** A test and the suites around it, without the one in which the host wraps its file. */
  #lineageOf(test: Test): Test[] {
    if (!test.parent || (!test.parent.parent && test.name === this.#entry)) return [];
    return [...this.#lineageOf(test.parent), test];
  }

  #isChosen(test: Test): boolean {
    if (isSuite(test)) return test.subtests.some((inner) => this.#isChosen(inner));
    const lineage = this.#lineageOf(test);
    if (this.#isAtLine && !lineage.some(this.#isAtLine)) return false;
    return (
      this.#matches?.(lineage.map((each) => ({ title: each.name, tags: tagsOf(each) }))) ?? true
    );
  }

  #reasonToSkip(test: Test): string | undefined {
    const lineage = this.#lineageOf(test);
    // A subtest is not filtered: it runs whenever its parent test does.
    if (!lineage.slice(0, -1).every(isSuite)) return undefined;
    if (!this.#isChosen(test)) return NOT_SELECTED;
    if (this.bail?.hasFailed()) return BAILED;
    if (isSuite(test)) return undefined;
    if (!this.#hasChosen) tell({ type: 'chosen' });
    this.#hasChosen = true;

    const { skip, todo, specdox } = optionsOf(test);
    if (this.#plan.list) {
      addToEvents(test, { listedTags: [...new Set(lineage.flatMap(tagsOf))] });
      if (skip || specdox?.status === 'disabled') return '';
      const isPending = specdox?.status ?? lineage.some((each) => optionsOf(each).todo);
      return isPending ? LISTED_AS_PENDING : LISTED;
    }
    for (const flag of specdox || skip || todo ? [] : this.#forSpecsOnly.splice(0)) {
      const text = `${flag} does not act on plain node:test tests, which ran once. To change that, import describe and it from specdox.`;
      send({ type: 'notice', entry: this.#entry, text });
    }
    return undefined;
  }
}
