import { problemOf } from '../should/boundary/problem.js';
import { UsageError } from '../should/errors.js';
import { forgive } from '../should/ledger/failures.js';
import type { Site } from '../should/place.js';
import { captureSite, restack, userFrames } from '../should/place.js';
import { abandon, realTime } from '../should/promises.js';
import { show } from '../should/show.js';
import type { Plan } from './arguments.js';
import type { Book } from './book.js';
import { oneError } from './failures.js';
import type { Outcome } from './outcome.js';
import { afterBody } from './outcome.js';
import { Section } from './section.js';

/** A duration is always as wide, so that it can be written into a start tag that is on disk. */
const durationAttribute = (seconds: number): string =>
  ` duration_seconds="${seconds.toFixed(6).slice(0, 8)}"`;
const DURATION_ROOM = durationAttribute(0).length;

/** A failed check or a misuse is no exception of the code under test: RESCUE must not hide it. */
const mustFailTheTest = (thrown: unknown): boolean =>
  thrown instanceof UsageError || problemOf(thrown).kind === 'failure';

interface Waiting {
  plan: Plan;
  site: Site;
  promise: Promise<unknown>;
}

function complaintAbout({ plan: { tag, attributes }, site }: Waiting): Error {
  const call = tag === 'section' ? `section(${show(attributes?.name)}` : `element(${show(tag)}`;
  const message = `log.${call}, …) was still running when the log closed: write await log.${call}, …)`;
  return restack(new UsageError(message), userFrames(site));
}

/** Runs the sections of one log, and knows which of them have not come to their end. */
export class Sections {
  readonly #running = new Map<Section, Waiting | undefined>();
  /** Sections that have ended before a verdict of theirs, which may yet be awaited outside. */
  readonly #lingering = new Set<Section>();

  constructor(private readonly book: Book) {}

  run(plan: Plan, body: () => unknown): unknown {
    const { book } = this;
    const { text, isTimed } = plan;
    const parent = book.here;
    const branch = book.draft.open(parent.branch, plan, isTimed ? DURATION_ROOM : 0);
    if (text !== undefined) book.draft.add(branch, { tag: 'text', text });
    book.draft.save();

    const section = new Section(branch, parent, isTimed);
    this.#running.set(section, undefined);
    const result = afterBody(
      () => section.run(body),
      (outcome) => this.#end(section, plan, outcome),
    );
    if (result instanceof Promise && this.#running.has(section)) {
      this.#running.set(section, { plan, site: captureSite(10), promise: result });
    }
    return result;
  }

  /** Ends those that are still running. Returns the errors for whatever was not awaited. */
  cutShort(): Error[] {
    const errors: Error[] = [];
    for (const [section, waiting] of this.#running) {
      this.#writeDuration(section);
      // Its verdicts are dropped unreported, and so is its next entry: one error says it all.
      section.takeOpenVerdicts();
      if (waiting === undefined) continue;
      abandon(waiting.promise);
      errors.push(complaintAbout(waiting));
    }
    const late = [...this.#lingering, this.book.root].flatMap((section) => [
      ...section.takeOpenVerdicts(),
      ...section.takeMistakes({ threw: false }),
    ]);
    return [...errors, ...late];
  }

  #end(section: Section, { rescues }: Plan, outcome: Outcome): unknown {
    const { book } = this;
    if (!book.isOpen) {
      if (outcome.threw) throw outcome.value;
      return outcome.value;
    }
    if (outcome.threw && rescues) forgive(outcome.value);
    const thrown = outcome.threw ? [outcome.value] : [];
    const errors = [...new Set([...thrown, ...section.takeMistakes(outcome)])];
    try {
      this.#writeDuration(section);
      if (errors.length === 0) return outcome.value;
      if (!rescues) throw oneError(errors);
      for (const error of errors) {
        book.writeError(error, 'rescued', section);
        if (mustFailTheTest(error)) book.failures.report(error, section.ledger);
      }
      return undefined;
    } finally {
      section.isRunning = false;
      this.#running.delete(section);
      if (section.hasOpenVerdicts) this.#lingering.add(section);
      else section.branch.release();
    }
  }

  #writeDuration({ isTimed, branch, startedAt }: Section): void {
    if (isTimed) this.book.draft.fillRoom(branch, durationAttribute(realTime.now() - startedAt));
  }
}
