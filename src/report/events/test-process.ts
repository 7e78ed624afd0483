import { entryIn } from '../../base/index.js';
import { INCIDENT_PREFIX, type IncidentMessage } from '../../protocol/index.js';
import { isFile, shownPath } from '../paths.js';
import type { Incident, Output, Problem, Report } from '../tree.js';
import type { Visitor } from '../walk.js';
import { type EventData, placeOf, type RunnerError, type RunnerEvent } from './event.js';
import { FileBuilder } from './file-builder.js';
import type { SpecMessages } from './spec-messages.js';
import { mayHaveDroppedEvents } from './node-versions.js';
import type { Sender } from './node-versions.js';
import { Printed } from './printed.js';
import { plainError, located, earlyEndError } from './problems.js';
import { capped, crashIn, definesTests, lateErrorIn } from './prose.js';
import { TestStack } from './test-stack.js';

const UNSETTLED_AWAIT = 13;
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
  /** The one file that it runs, unless it runs many. */
  readonly #onlyFile: string | undefined;
  readonly #tests: TestStack;
  readonly #printed: Printed;
  readonly #builders: FileBuilder[] = [];
  /** Output that came before any file was known. */
  readonly #earlyOutput: Output[] = [];
  readonly #incidents: IncidentMessage[] = [];
  readonly #lateErrors: Incident[] = [];
  readonly #logs = new Map<number | undefined, string[]>();
  #lastResult: EventData | undefined;
  /** How many events node:test has sent from it. */
  #events = 0;
  #error: RunnerError | undefined;

  constructor(entry: string, run: Run) {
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
    if (type === 'test:stdout') this.#printed.stdout(data.message);
    else if (type === 'test:stderr') this.#takeStderr(data.message);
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

  /** Unlike a diagnostic, what `t.log` says comes before the result that it is shown with. */
  #keepLog({ testId, message, data }: EventData): void {
    const { format } = process.getBuiltinModule('node:util');
    const lines = entryIn(this.#logs, testId, () => []);
    lines.push(data === undefined ? message : format('%s', message, data));
  }

  /** The runner says that the process has ended. Its events may be yet to come. */
  end(error: RunnerError | undefined): void {
    this.hasEnded = true;
    this.#error = error;
  }

  /** All its events have come. If the run itself was cut short, that explains what is missing. */
  close({ wasCutShort = false } = {}): void {
    const { isUnfinished: isSilent = false, isCutShort, reason } = this.#error?.specdox ?? {};
    const droppedEvents = this.#tests.isUnfinished && mayHaveDroppedEvents(this.#events);
    if (droppedEvents) this.#run.notes.push(`${shownPath(this.entry)}: ${DROPPED}`);
    const isUnfinished =
      isSilent ||
      (this.#tests.isUnfinished && !droppedEvents) ||
      (this.#events === 0 && this.#run.messages.hasUnreported(this.entry)) ||
      (this.hasEnded && this.#events === 0 && !this.#error && definesTests(this.entry));
    const crash = this.#error && crashIn(this.#printed.heldErrors);
    if (crash) this.#printed.claimErrors(crash.from);
    const stderr = this.#error && !crash && this.#events === 0 ? this.#printed.claimErrors() : [];
    this.#printed.flush();
    this.#tests.abandon();

    const incidentsBefore = this.#run.incidents.length;
    for (const { entry } of [this, ...this.#builders]) this.#collectMessages(entry);
    // Without isolation a spec may not know its file. Its messages fall to the last process.
    if (this.#onlyFile === undefined && !this.next) this.#collectMessages(undefined);
    this.#addLateErrors();
    const hasTroubles =
      this.#run.incidents.length > incidentsBefore ||
      this.#builders.some(({ troubles }) => troubles > 0);
    const { exitCode, signal, failureType } = this.#error ?? {};
    const isOdd = Boolean(signal) || failureType === 'testTimeoutFailure' || (exitCode ?? 1) !== 1;
    const isExplained = this.#incidents.some(({ exitedEarly }) => exitedEarly);
    if (wasCutShort || isCutShort) this.#run.unended.push(...this.unended.slice(0, 1));
    if (reason !== undefined)
      this.#addIncident([plainError(reason, placeOf(this.unended[0] ?? {}))]);
    else if (crash?.isFatal)
      this.#addIncident([earlyEndError(crash.problem.message, this.unended)]);
    else if (crash) this.#addIncident([crash.problem]);
    else if (wasCutShort || isCutShort || isExplained) {
      // The cause has been told.
    } else if (isUnfinished || isOdd || (this.#error && !hasTroubles)) {
      this.#addIncident([this.#ending(isUnfinished, stderr)]);
    }
    this.#builder?.end();
    this.#run.notes.push(...this.#earlyOutput.map(({ text }) => text.trimEnd()));
  }

  #ending(isUnfinished: boolean, stderr: string[]): Problem {
    const { exitCode, signal, failureType, message = '' } = this.#error ?? {};
    const timedOut = failureType === 'testTimeoutFailure';
    let how = `The process exited with code ${exitCode ?? 0}`;
    if (signal) how = `The process was killed by ${signal}`;
    else if (exitCode === UNSETTLED_AWAIT) how += ': a top-level await never settled';
    else if (this.#error && exitCode === undefined) how = message.replace(/^test\b/, 'The file');
    const isExit = !signal && !timedOut;
    let rest = '.';
    if (exitCode === UNSETTLED_AWAIT) {
      // That is the whole cause.
    } else if (isUnfinished) {
      rest = ` before all its specs had run.${isExit ? ' Does something call process.exit()?' : ''}`;
    } else if (exitCode && isExit) rest += this.#exitCodeAdvice();
    const text = `${how}${rest}\n${capped(stderr)}`.trim();
    return earlyEndError(text, this.unended, timedOut ? 'Timeout' : 'Error');
  }

  #exitCodeAdvice(): string {
    const setter = this.#error?.specdox?.exitCodeSetter;
    if (setter === undefined) return this.hasResults ? ' Does something set process.exitCode?' : '';
    return ` process.exitCode was set during "${setter}", and left so. Reset it in a teardown.`;
  }

  get #builder(): FileBuilder | undefined {
    return this.#onlyFile === undefined ? this.#builders.at(-1) : this.#builderFor(this.#onlyFile);
  }

  #builderFor(entry: string): FileBuilder {
    const last = this.#builders.at(-1);
    if (last?.entry === entry) return last;
    if (last) this.#collectMessages(last.entry);
    last?.end();
    const builder = new FileBuilder(entry, this.#run.visitor);
    this.#builders.push(builder);
    this.#run.files.push(builder.file);
    for (const output of this.#earlyOutput.splice(0)) builder.addOutput(output);
    return builder;
  }

  #takeStderr(line: string): void {
    const repeatsIncident =
      line.startsWith(INCIDENT_PREFIX.trimEnd()) &&
      this.#run.messages.hasHeardIncident(this.#onlyFile);
    if (!repeatsIncident) this.#printed.stderr(line);
  }

  #takeDiagnostic(data: EventData): void {
    const diagnostic = data.message;
    const incident = data.nesting === 0 ? lateErrorIn(diagnostic) : undefined;
    const last = this.#lastResult;
    if (incident) this.#lateErrors.push(incident);
    else if (last && last.line === data.line && last.column === data.column) {
      this.#builder?.addNote(diagnostic);
    } else (this.#builder?.file ?? this.#run).notes.push(diagnostic);
  }

  /** With no `entry`, takes those of every file. */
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

  /** A late check is sent as an incident and is also thrown, so the runner tells of it again. */
  #addLateErrors(): void {
    const firstLine = (problem?: { message: string }): string =>
      problem?.message.trim().split('\n', 1)[0] ?? '';
    const told = new Set(this.#incidents.map(({ problem }) => firstLine(problem)));
    for (const incident of this.#lateErrors) {
      if (!told.has(firstLine(incident.problems[0]))) {
        this.#addIncident(incident.problems, incident.titles);
      }
    }
  }

  #addIncident(problems: Problem[], titles: string[] = [], owner?: FileBuilder): void {
    const builder = this.#onlyFile === undefined ? owner : this.#builder;
    if (builder) builder.addIncident(problems, titles);
    else this.#run.incidents.push({ type: 'incident', titles, problems });
  }
}
