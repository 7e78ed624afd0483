import { counted, isOn } from '../base/index.js';
import { isExiting } from '../protocol/index.js';
import type { RunnerEvent } from './events/event.js';
import { SpecMessages } from './events/spec-messages.js';
import { RunBuilder } from './events/run-builder.js';
import { leftOutNotices } from './left-out.js';
import { annotationsOf } from './output/annotations.js';
import { ExitWriter, outlastRepeatedSignals, writeNow } from './output/at-exit.js';
import { freeStream, streamOf } from './output/destination.js';
import type { Destination } from './output/destination.js';
import { isTerminal, StatusLines } from './output/status.js';
import { Printer } from './printer.js';
import type { FormatDefinition } from './printer.js';
import { hasNodeFlag, runSettings } from './settings.js';
import { INTERRUPTED } from './totals.js';
import type { Visitor } from './walk.js';

const EXITED = 'The process exited before all its specs had run.';

/** Only the first reporter in this process writes annotations, and only the first on a terminal shows progress. */
let hasAnnotator = false;
let hasStatus = false;

/** Builds a tree only to tell `visitor` of its parts. */
export const builderFor = (visitor: Visitor): RunBuilder =>
  new RunBuilder(new SpecMessages(), visitor);

/** Feeds the runner's events to one reporter: for one run, or under --watch for one run after another. */
export class LiveReport {
  readonly #definition: FormatDefinition;
  readonly #destination: Destination | undefined;
  readonly #messages = new SpecMessages();
  readonly #exitWriter: ExitWriter | undefined;
  readonly #annotates: boolean = false;
  readonly #status: StatusLines | undefined;
  readonly #releaseSignals: (() => void) | undefined;
  #run: { builder: RunBuilder; printer: Printer; startedAt: number } | undefined;
  #hasReported = false;

  constructor(definition: FormatDefinition, destination: Destination | undefined) {
    this.#definition = definition;
    this.#destination = destination;
    if (destination === undefined) return;
    [this.#annotates, hasAnnotator] = [!hasAnnotator, true];
    const stream = streamOf(destination);
    // The command shows progress itself. Tests that run in this process may stub its streams.
    if (isTerminal(stream) && !hasStatus && hasNodeFlag('--test') && !runSettings().rerun) {
      hasStatus = true;
      this.#status = new StatusLines(stream, () => this.#describeProgress());
    }
    this.#exitWriter = new ExitWriter(destination);
    if (hasNodeFlag('--test')) this.#releaseSignals = outlastRepeatedSignals();
    // This must run before the exit listener that deletes the file of the specs' messages.
    process.prependListener('exit', () => {
      if (!isExiting()) return;
      const reason = this.#run?.builder.isInProcess ? EXITED : INTERRUPTED;
      const rest = this.#run ? this.#finishRun(reason) : '';
      this.#status?.stop();
      this.#exitWriter?.complete(rest);
    });
  }

  /** The text that an event adds to the report. */
  take(event: RunnerEvent): string {
    // Between the runs of --watch, only a queued file begins the next.
    if (!this.#run && this.#hasReported && event.type !== 'test:enqueue') return '';
    const { builder, printer } = (this.#run ??= this.#beginRun());
    builder.take(event);
    if (builder.isInProcess) this.#status?.stop();
    return this.#send(builder.isOver ? this.#finishRun() : printer.take());
  }

  /** The rest of the report, once the events have ended. */
  end(): string {
    if (!this.#hasReported) this.#run ??= this.#beginRun();
    this.#status?.stop();
    this.#releaseSignals?.();
    return this.#send(this.#finishRun());
  }

  #beginRun(): { builder: RunBuilder; printer: Printer; startedAt: number } {
    const printer = new Printer(this.#definition, this.#destination);
    const builder = new RunBuilder(this.#messages, printer.visitor);
    return { builder, printer, startedAt: process.uptime() };
  }

  #finishRun(cutShort?: string): string {
    if (!this.#run) return '';
    const { builder, printer } = this.#run;
    [this.#run, this.#hasReported] = [undefined, true];
    // Inside a program, the exit code may be left from an earlier run.
    const isWholeProcess = this.#destination !== undefined;
    const report = builder.finish({ cutShort, exitCode: isWholeProcess ? process.exitCode : 0 });
    const leftOut = leftOutNotices(report);
    if (leftOut.length > 0) report.notices = [...(report.notices ?? []), ...leftOut];
    if (!report.ok && !Number(process.exitCode)) process.exitCode = 1;
    const { rerunFlags = [] } = runSettings();
    for (const file of rerunFlags.length > 0 ? report.files : []) {
      // The file's project may have flags of its own.
      file.rerunFlags = [...new Set([...rerunFlags, ...(file.rerunFlags ?? [])])];
    }
    printer.end(report);
    if (this.#annotates && isOn('GITHUB_ACTIONS')) {
      const stream = freeStream();
      if (stream) writeNow(stream, annotationsOf(report));
    }
    return printer.take();
  }

  #send(text: string): string {
    if (text !== '') this.#exitWriter?.noteSent(text);
    return text;
  }

  #describeProgress(): string[] {
    if (!this.#run) return [];
    const { builder, printer, startedAt } = this.#run;
    const seconds = Math.round(process.uptime() - startedAt);
    const running = builder.currentFile === undefined ? '' : `, running ${builder.currentFile}`;
    return [`${counted(printer.specs, 'specification')} in ${seconds} s${running}`];
  }
}
