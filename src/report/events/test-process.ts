import { entryIn } from '../../base/index.js';
import { INCIDENT_PREFIX, type IncidentMessage, type StrayError } from '../../protocol/index.js';
import { isFile, shownPath } from '../paths.js';
import type { Output, Problem, Report } from '../tree.js';
import type { Visitor } from '../walk.js';
import {
  type EventData,
  type FileFields,
  placeOf,
  type ProcessEnd,
  rounded,
  type RunnerEvent,
} from './event.js';
import { FileBuilder } from './file-builder.js';
import type { SpecMessages } from './spec-messages.js';
import { mayHaveDroppedEvents } from './node-versions.js';
import type { Sender } from './node-versions.js';
import { Printed } from './printed.js';
import { describeEnd, isOdd } from './process-end.js';
import { plainError, located, earlyEndError } from './problems.js';
import { crashIn, definesTests, strayErrorIn } from './prose.js';
import { TestStack } from './test-stack.js';

const DROPPED = 'some results were lost, as happens with --test-force-exit before Node 26.';

/** What the processes of one run share. */
export interface Run extends Pick<Report, 'files' | 'incidents' | 'notes'> {
  messages: SpecMessages;
  visitor: Visitor;
  /** The specs that were under way when the whole run was cut short. */
  unended: EventData[];
}

/** Builds the results of one process: usually one file, but all of them when isolation is off. */
export class TestProcess implements Sender {
  readonly entry: string;
  next: this | undefined;
  hasEnded = false;
  hasResults = false;
  readonly #run: Run;
  /** The one file that the process runs. Undefined if it runs many. */
  readonly #onlyFile: string | undefined;
  readonly #tests: TestStack;
  readonly #printed: Printed;
  readonly #builders: FileBuilder[] = [];
  /** Output that came before any file was known. */
  readonly #earlyOutput: Output[] = [];
  readonly #incidents: IncidentMessage[] = [];
  readonly #strayErrors: StrayError[] = [];
  readonly #logs = new Map<number | undefined, string[]>();
  #lastResult: EventData | undefined;
  /** How many events, other than output, node:test has sent from this process. */
  #events = 0;
  #end: ProcessEnd = { hasFailed: false };
  /** Set under the command. */
  readonly #fields: FileFields | undefined;

  constructor(entry: string, run: Run, fields?: FileFields) {
    this.#fields = fields;
    this.entry = entry;
    this.#run = run;
    this.#onlyFile = isFile(entry) ? entry : undefined;
    const builderFor = (file: string): FileBuilder => this.#builderFor(file);
    this.#tests = new TestStack({ messages: run.messages, entry: this.#onlyFile, builderFor });
    this.#printed = new Printed((output) => {
      if (this.#builder) this.#builder.addOutput(output);
      else this.#earlyOutput.push(output);
    });
  }

  get unended(): EventData[] {
    return this.#tests.unended;
  }

  take({ type, data }: RunnerEvent): void {
    if (type === 'test:stdout') this.#printed.stdout(data.message, data);
    else if (type === 'test:stderr') this.#takeStderr(data);
    else this.#events++;

    if (type === 'test:enqueue') this.#tests.backlog.enqueue(data);
    else if (type === 'test:dequeue') this.#tests.backlog.begin(data);
    else if (type === 'test:complete') this.#tests.backlog.end(data);
    else if (type === 'test:diagnostic') this.#takeDiagnostic(data);
    else if (type === 'test:log') this.#keepLog(data);
    else if (type === 'test:start') {
      this.#printed.flush();
      this.#tests.start(data);
    } else if (type === 'test:pass' || type === 'test:fail') {
      this.hasResults = true;
      this.#lastResult = data;
      this.#tests.result(data);
      for (const line of this.#logs.get(data.testId) ?? []) this.#builder?.addNote(line);
      this.#logs.delete(data.testId);
    }
  }

  /** Keeps a `t.log` line until its test's result arrives. Unlike a diagnostic, a log comes before the result. */
  #keepLog({ testId, message, data }: EventData): void {
    const { format } = process.getBuiltinModule('node:util');
    const lines = entryIn(this.#logs, testId, () => []);
    lines.push(data === undefined ? message : format('%s', message, data));
  }

  /** Records that the process has ended. Some of its events may still arrive. */
  end(end: ProcessEnd): void {
    this.hasEnded = true;
    this.#end = end;
  }

  /** Call once all events have arrived. With `wasCutShort`, missing results are not blamed on this process. */
  close({ wasCutShort = false } = {}): void {
    const end = this.#end;
    const droppedEvents = this.#tests.isUnfinished && mayHaveDroppedEvents(this.#events);
    if (droppedEvents) this.#run.notes.push(`${shownPath(this.entry)}: ${DROPPED}`);
    const isUnfinished =
      (this.#tests.isUnfinished && !droppedEvents) || (end.isUnfinished ?? this.#seemsUnfinished);
    const crash = end.hasFailed ? crashIn(this.#printed.heldErrors) : undefined;
    if (crash) this.#printed.claimErrors(crash.from);
    const isUnexplained = end.hasFailed && !crash && this.#events === 0;
    const stderr = isUnexplained && !this.#hasHeardIncident ? this.#printed.claimErrors() : [];
    this.#printed.flush();
    this.#tests.abandon();

    const incidentsBefore = this.#run.incidents.length;
    for (const { entry } of [this, ...this.#builders]) this.#collectMessages(entry);
    // A message may not name its file. Without isolation, the last process collects such messages.
    if ((this.#fields ?? this.#onlyFile === undefined) && !this.next)
      this.#collectMessages(undefined);
    this.#addStrayErrors();
    const hasTroubles =
      this.#run.incidents.length > incidentsBefore ||
      this.#builders.some(({ troubles }) => troubles > 0);
    const { hasResults, unended } = this;
    const isCutShort = wasCutShort || end.isCutShort === true;
    const isExplained = isCutShort || this.#incidents.some(({ exitedEarly }) => exitedEarly);
    if (isCutShort) this.#run.unended.push(...unended.slice(0, 1));
    if (end.reason) {
      const { message, isTimeout, place = unended[0] ?? {} } = end.reason;
      this.#addIncident([plainError(message, placeOf(place), isTimeout && 'Timeout')]);
    } else if (crash?.isFatal) this.#addIncident([earlyEndError(crash.problem.message, unended)]);
    else if (crash) this.#addIncident([crash.problem]);
    else if (!isExplained && (isUnfinished || isOdd(end) || (end.hasFailed && !hasTroubles)))
      this.#addIncident([describeEnd(end, { isUnfinished, hasResults, unended, stderr })]);
    this.#builder?.end();
    this.#run.notes.push(...this.#earlyOutput.map(({ text }) => text.trimEnd()));
  }

  /** Sets each file's duration. A file that appears several times gets its whole duration on the first. */
  noteDurations(durations: Map<string, number>): void {
    for (const { entry, file } of this.#builders) {
      if (durations.has(entry)) file.duration = rounded(durations.get(entry));
      durations.delete(entry);
    }
  }

  /** Under `node --test`, a process that exits before its first event looks like an empty file. */
  get #seemsUnfinished(): boolean {
    if (this.#events > 0) return false;
    if (this.#run.messages.hasUnreported(this.entry)) return true;
    return this.hasEnded && !this.#end.hasFailed && definesTests(this.entry);
  }

  get #hasHeardIncident(): boolean {
    return this.#run.messages.hasHeardIncident(this.#fields ? undefined : this.#onlyFile);
  }

  get #builder(): FileBuilder | undefined {
    return this.#onlyFile === undefined ? this.#builders.at(-1) : this.#builderFor(this.#onlyFile);
  }

  #builderFor(entry: string): FileBuilder {
    const last = this.#builders.at(-1);
    if (last?.entry === entry) return last;
    if (last) this.#collectMessages(last.entry);
    last?.end();
    const builder = new FileBuilder(entry, this.#run.visitor, this.#fields ?? {});
    this.#builders.push(builder);
    this.#run.files.push(builder.file);
    for (const output of this.#earlyOutput.splice(0)) builder.addOutput(output);
    return builder;
  }

  #takeStderr(data: EventData): void {
    const line = data.message;
    const repeatsIncident = line.startsWith(INCIDENT_PREFIX.trimEnd()) && this.#hasHeardIncident;
    if (!repeatsIncident) this.#printed.stderr(line, data);
  }

  #takeDiagnostic(data: EventData): void {
    const diagnostic = data.message;
    const stray = data.stray ?? (data.nesting === 0 && !this.#fields && strayErrorIn(diagnostic));
    const last = this.#lastResult;
    if (stray) this.#strayErrors.push(stray);
    else if (last && last.line === data.line && last.column === data.column) {
      this.#builder?.addNote(diagnostic);
    } else (this.#builder?.file ?? this.#run).notes.push(diagnostic);
  }

  /** Adds the hook and incident messages of `entry`, or of every file if `entry` is undefined. */
  #collectMessages(entry: string | undefined): void {
    for (const message of this.#run.messages.takeOthers(entry)) {
      const builder = this.#builder;
      if (message.type === 'hook') {
        if (builder) builder.file.requirements += message.requirements;
        continue;
      }
      this.#incidents.push(message);
      const owner = message.entry === builder?.entry ? builder : undefined;
      this.#addIncident([located(message.problem)], message.titles, owner);
    }
  }

  /** Adds uncaught errors as incidents. Skips a late check or a load error that was already sent as an incident. */
  #addStrayErrors(): void {
    const firstLine = ({ message }: { message: string }): string =>
      message.trim().split('\n', 1)[0] ?? '';
    const told = new Set(this.#incidents.map(({ problem }) => firstLine(problem)));
    for (const { problem, hook, test, place } of this.#strayErrors) {
      if (told.has(firstLine(problem))) continue;
      const source = hook === undefined ? test !== undefined && 'test' : 'hook';
      const when = source ? `after the ${source} had ended` : 'outside any test';
      const message = `${problem.message}\nThis was thrown ${when}.`;
      const shown = located({ ...problem, message, during: hook }, place && placeOf(place));
      this.#addIncident([shown], test === undefined ? [] : [test]);
    }
  }

  #addIncident(problems: Problem[], titles: string[] = [], owner?: FileBuilder): void {
    const builder = this.#onlyFile === undefined ? owner : this.#builder;
    if (builder) builder.addIncident(problems, titles);
    else this.#run.incidents.push({ type: 'incident', titles, problems });
  }
}
