import { abandon, timers, UsageError } from '../../base/index.js';
import { afterBody, type Completion } from '../../dsl/index.js';
import { captureSite, problemOf, restack, type Site, userFrames } from '../../failure/index.js';
import { forgive } from '../../should/index.js';
import { show } from '../../values/index.js';
import type { SectionCall } from './arguments.js';
import type { LogState } from './log-state.js';
import { oneError } from './failures.js';
import { LogSection } from './section.js';

/** Has a fixed width, so that it can be written into a start tag that is already on disk. */
const durationAttribute = (seconds: number): string =>
  ` duration_seconds="${seconds.toFixed(6).slice(0, 8)}"`;
const DURATION_ROOM = durationAttribute(0).length;

/** A failed check or a misuse is not an exception of the code under test, so RESCUE must not hide it. */
const mustFailTheTest = (thrown: unknown): boolean =>
  thrown instanceof UsageError || problemOf(thrown).kind === 'failure';

interface Waiting {
  call: SectionCall;
  site: Site;
  promise: Promise<unknown>;
}

function complaintAbout({ call: { tag, attributes }, site }: Waiting): Error {
  const start = tag === 'section' ? `section(${show(attributes?.name)}` : `element(${show(tag)}`;
  const message = `log.${start}, …) was still running when the log closed: write await log.${start}, …)`;
  return restack(new UsageError(message), userFrames(site));
}

/** Runs the sections of one log, and knows which of them have not come to their end. */
export class Sections {
  readonly #running = new Map<LogSection, Waiting | undefined>();
  /** Sections that ended with an async verdict still open. The verdict may yet be awaited outside the section. */
  readonly #lingering = new Set<LogSection>();

  constructor(private readonly state: LogState) {}

  run(call: SectionCall, body: () => unknown): unknown {
    const { state } = this;
    const { text, isTimed } = call;
    const parent = state.here;
    const branch = state.draft.open(parent.branch, call, isTimed ? DURATION_ROOM : 0);
    if (text !== undefined) state.draft.add(branch, { tag: 'text', text });
    state.draft.save();

    const section = new LogSection(branch, parent, isTimed);
    this.#running.set(section, undefined);
    const result = afterBody(
      () => section.run(body),
      (completion) => this.#end(section, call, completion),
    );
    if (result instanceof Promise && this.#running.has(section)) {
      this.#running.set(section, { call, site: captureSite(10), promise: result });
    }
    return result;
  }

  /** Ends the sections that are still running. Returns the errors for whatever was not awaited. */
  cutShort(): Error[] {
    const errors: Error[] = [];
    for (const [section, waiting] of this.#running) {
      this.#writeDuration(section);
      // The error for the section is enough, so its open verdicts are not reported too.
      section.verdicts.takeOpenChecks();
      if (waiting === undefined) continue;
      abandon(waiting.promise);
      errors.push(complaintAbout(waiting));
    }
    const late = [...this.#lingering, this.state.root].flatMap((section) => [
      ...section.verdicts.takeOpenChecks(),
      ...section.verdicts.takeMistakes({ threw: false }),
    ]);
    return [...errors, ...late];
  }

  #end(section: LogSection, { rescues }: SectionCall, completion: Completion): unknown {
    const { state } = this;
    if (!state.isOpen) {
      if (completion.threw) throw completion.value;
      return completion.value;
    }
    if (completion.threw && rescues) forgive(completion.value);
    const thrown = completion.threw ? [completion.value] : [];
    const errors = [...new Set([...thrown, ...section.verdicts.takeMistakes(completion)])];
    try {
      this.#writeDuration(section);
      if (errors.length === 0) return completion.value;
      if (!rescues) {
        const error = oneError(errors);
        state.noteThrow(error, section);
        throw error;
      }
      for (const error of errors) {
        state.writeError(error, 'rescued', section);
        if (mustFailTheTest(error)) state.failures.report(error, section.verdicts.caller);
      }
      return undefined;
    } finally {
      section.isRunning = false;
      this.#running.delete(section);
      if (section.verdicts.hasOpenChecks) this.#lingering.add(section);
      // Do not release a section that threw: the entry for its exception may still be written into it.
      else if (rescues || errors.length === 0) section.branch.release();
    }
  }

  #writeDuration({ isTimed, branch, startedAt }: LogSection): void {
    if (isTimed)
      this.state.draft.fillRoom(branch, durationAttribute((timers.now() - startedAt) / 1000));
  }
}
