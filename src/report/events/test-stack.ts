import { path as nodePath } from '../../base/index.js';
import { isFile, workingFolder } from '../paths.js';
import type { ContextResult, Problem } from '../tree.js';
import { placeOf, rounded } from './event.js';
import type { EventData } from './event.js';
import type { FileBuilder } from './file-builder.js';
import type { SpecMessages } from './spec-messages.js';
import { Backlog } from './backlog.js';
import type { Queued } from './backlog.js';
import { problemsOf } from './problems.js';
import { directedStatus, isLeftOut, specOf } from './results.js';

/** A test or suite whose start has been reported, and whose result has not. */
interface Open {
  builder: FileBuilder;
  /** Only the result tells a test from a suite, so both start as a context. Undefined for a file's wrapper. */
  context: ContextResult | undefined;
  queued: Queued | undefined;
  troublesBefore: number;
  /** The failure of its `before` hook, which the runner repeats for each child. */
  failedHook?: string;
}

export interface Surroundings {
  messages: SpecMessages;
  /** The file that the process was started for; none if it runs many. */
  entry: string | undefined;
  builderFor(entry: string): FileBuilder;
}

/** Follows the nested starts and results of one process, and puts them into the tree. */
export class TestStack {
  readonly backlog = new Backlog();
  /** After `abandon`, the specs that had begun and not ended, according to the events that arrived. */
  readonly unended: EventData[] = [];
  readonly #around: Surroundings;
  readonly #open: Open[] = [];
  readonly #root: Pick<Open, 'failedHook'> = {};
  /** The path of the file that the open top-level suite wraps, if that suite is a file's wrapper. */
  #wrapped: string | undefined;
  #lastEntry = '';

  constructor(around: Surroundings) {
    this.#around = around;
  }

  get isUnfinished(): boolean {
    return this.backlog.waiting > 0 || this.#open.length > 0;
  }

  start(data: EventData, queued = this.backlog.report(data)): void {
    const parent = this.#open.at(-1);
    if (!parent) this.#wrapped = this.#fileNamedBy(data);
    const builder = parent?.builder ?? this.#builderAtTop(data);
    let context: ContextResult | undefined;
    if (parent || this.#wrapped === undefined) {
      context = { type: 'context', title: data.name, duration: 0, notes: [], children: [] };
      if (data.file !== undefined) context.place = placeOf(data);
      builder.open(context);
    }
    this.#open.push({ builder, context, queued, troublesBefore: builder.troubles });
  }

  result(data: EventData): void {
    const open = this.#open.length > data.nesting ? this.#open.pop() : undefined;
    if (!open) {
      // Only the failure of a top-level `after` hook comes with no start.
      const problems = problemsOf(data.details?.error, placeOf(data));
      for (const problem of problems) problem.during ??= 'after';
      this.#builderAtTop(data).addIncident(problems, []);
    } else if (open.context && data.details?.type !== 'suite') this.#endTest(data, open);
    else this.#endSuite(data, open);
  }

  /** Call when the process has ended. Adds the queued tests that were never reported, and closes open contexts. */
  abandon(): void {
    for (let open; (open = this.#open.at(-1));) {
      for (const queued of open.queued?.children ?? []) this.#listLost(queued);
      this.#open.pop();
      if (open.context) open.builder.close();
    }
    for (const queued of this.backlog.topLevel) this.#listLost(queued);
    this.backlog.close();
  }

  #listLost(queued: Queued): void {
    const { data, children, isReported, result } = queued;
    if (isReported || isLeftOut(data)) return;
    this.start(data, queued);
    for (const child of children) this.#listLost(child);
    if (result) {
      this.result({ ...result, nesting: this.#open.length - 1 });
      return;
    }
    const open = this.#open.pop();
    if (!open?.context) return;
    const isSpec = data.type !== 'suite' && children.length === 0;
    if (!isSpec) open.builder.show();
    else if (queued.hasBegun) this.unended.push(data);
    open.builder.close();
    if (isSpec) open.builder.addSpec(specOf(data, { neverRan: true }));
  }

  /** The file that a top-level test stands for: the command's wrapper suite, or Node's test for an empty file. */
  #fileNamedBy({ name, line = 1 }: EventData): string | undefined {
    if (this.#around.entry !== undefined || !(nodePath.isAbsolute(name) || line === 1))
      return undefined;
    const path = nodePath.resolve(workingFolder, name);
    return isFile(path) ? path : undefined;
  }

  #builderAtTop(data: EventData): FileBuilder {
    const isNew = !isLeftOut(data) || this.#lastEntry === '';
    if (isNew) this.#lastEntry = this.#around.entry ?? this.#wrapped ?? data.file ?? data.name;
    return this.#around.builderFor(this.#lastEntry);
  }

  #endTest(data: EventData, open: Open): void {
    const { builder, context } = open;
    const hasSubtests = builder.hasContent;
    if (!hasSubtests) builder.close();
    else if (context) context.duration = rounded(data.details?.duration_ms);
    if (!hasSubtests && isLeftOut(data)) return;

    let problems = this.#ownProblems(data, open);
    let neverRan = data.details?.error?.failureType === 'cancelledByParent';
    if (isBeforeHook(problems)) {
      if (this.#isNews(problems)) builder.addIncident(problems);
      [problems, neverRan] = [[], true];
    }
    const entry = this.#around.entry ?? this.#wrapped;
    const message =
      neverRan && !problems[0] ? undefined : this.#around.messages.takeSpec(data, entry);
    builder.addSpec(specOf(data, { problems, neverRan, message, hasSubtests }));
    if (hasSubtests) builder.closeAfterOwnSpec();
  }

  #endSuite(data: EventData, open: Open): void {
    const { builder, context } = open;
    const status = directedStatus(data);
    const problems = this.#ownProblems(data, open);
    const wasCancelled = data.details?.error?.failureType === 'cancelledByParent';
    const isExplained = wasCancelled
      ? builder.troubles > open.troublesBefore
      : isBeforeHook(problems) && !this.#isNews(problems);
    if (problems.length > 0 && !isExplained) builder.addIncident(problems);
    if (!context) return;
    context.duration = rounded(data.details?.duration_ms);
    if ((status === 'disabled' || status === 'pending') && !builder.hasContent) {
      context.status = status;
      if (!isLeftOut(data) && !open.queued?.children.length) builder.show();
    }
    builder.close();
  }

  #ownProblems(data: EventData, { queued, context }: Open): Problem[] {
    const error = data.details?.error;
    if (!error || error.failureType === 'subtestsFailed') return [];
    if (error.failureType === 'cancelledByParent' && !queued?.hasBegun) return [];
    return problemsOf(error, context?.place);
  }

  /** Whether this `before` hook failure is new. The runner repeats the same error for each child. */
  #isNews([problem]: Problem[]): boolean {
    const parent = this.#open.at(-1) ?? this.#root;
    const failure = JSON.stringify([problem?.message, problem?.stack]);
    const isNews = parent.failedHook !== failure;
    parent.failedHook = failure;
    return isNews;
  }
}

const isBeforeHook = ([problem]: Problem[]): boolean =>
  problem?.during === 'before' || problem?.during === 'beforeAll';
