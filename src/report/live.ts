import { counted, isOn } from '../base/index.js';
import { wantsColour } from '../col/index.js';
import { isExiting } from '../protocol/index.js';
import type { RunnerEvent } from './events/event.js';
import { SpecMessages } from './events/spec-messages.js';
import { RunBuilder } from './events/run-builder.js';
import { leftOutNotices } from './left-out.js';
import { annotationsOf } from './output/annotations.js';
import { ExitWriter, outlastRepeatedSignals, writeNow } from './output/at-exit.js';
import { freeStream, streamOf } from './output/destination.js';
import type { Destination } from './output/destination.js';
import { Progress } from './output/progress.js';
import { Printer } from './printer.js';
import type { ReporterDefinition } from './printer.js';
import { hasNodeFlag } from './settings.js';
import { INTERRUPTED } from './totals.js';

const EXITED = 'The process exited before all its specs had run.';

/** Of the reporters in this process, the one that annotates, and the one that shows progress. */
let annotator: LiveReport | undefined;
let progressOwner: LiveReport | undefined;

/** One reporter at work on the runner's events: one run, or under --watch one after another. */
export class LiveReport {
  readonly #definition: ReporterDefinition;
  readonly #destination: Destination | undefined;
  readonly #messages = new SpecMessages();
  readonly #exitWriter: ExitWriter | undefined;
  readonly #progress: Progress | undefined;
  readonly #releaseSignals: (() => void) | undefined;
  #run: { builder: RunBuilder; printer: Printer; startedAt: number } | undefined;
  #hasReported = false;

  constructor(definition: ReporterDefinition, destination: Destination | undefined) {
    this.#definition = definition;
    this.#destination = destination;
    if (destination === undefined) return;
    /* eslint-disable @typescript-eslint/no-this-alias -- the first to come takes the job */
    annotator ??= this;
    const stream = streamOf(destination);
    if (stream?.isTTY && process.env.TERM !== 'dumb' && !progressOwner) {
      progressOwner = this;
      this.#progress = new Progress(stream, () => this.#describeProgress());
    }
    /* eslint-enable @typescript-eslint/no-this-alias */
    this.#exitWriter = new ExitWriter(destination);
    if (hasNodeFlag('--test')) this.#releaseSignals = outlastRepeatedSignals();
    // Ahead of the listener that removes the messages of the specs.
    process.prependListener('exit', () => {
      if (!isExiting()) return;
      const reason = this.#run?.builder.isInProcess ? EXITED : INTERRUPTED;
      const rest = this.#run ? this.#finishRun(reason) : '';
      this.#exitWriter?.complete(this.#progress?.before(rest) ?? rest);
    });
  }

  /** The text that an event adds to the report. */
  take(event: RunnerEvent): string {
    // Between the runs of --watch, only a queued file begins the next.
    if (!this.#run && this.#hasReported && event.type !== 'test:enqueue') return '';
    const { builder, printer } = (this.#run ??= this.#beginRun());
    builder.take(event);
    return this.#send(builder.isOver ? this.#finishRun() : printer.take());
  }

  /** The rest of the report, once the events have ended. */
  end(): string {
    if (!this.#hasReported) this.#run ??= this.#beginRun();
    this.#progress?.stop();
    this.#releaseSignals?.();
    const rest = this.#finishRun();
    return rest === '' ? (this.#progress?.before('') ?? '') : this.#send(rest);
  }

  #beginRun(): { builder: RunBuilder; printer: Printer; startedAt: number } {
    const stream = streamOf(this.#destination);
    const printer = new Printer(this.#definition, { colour: !!stream && wantsColour(stream) });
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
    printer.end(report);
    if (annotator === this && isOn('GITHUB_ACTIONS')) {
      const stream = freeStream();
      if (stream) writeNow(stream, annotationsOf(report));
    }
    return printer.take();
  }

  #send(text: string): string {
    if (text === '') return text;
    this.#exitWriter?.noteSent(text);
    return this.#progress?.before(text) ?? text;
  }

  #describeProgress(): string | undefined {
    if (!this.#run || this.#run.builder.isInProcess) return undefined;
    const { builder, printer, startedAt } = this.#run;
    const seconds = Math.round(process.uptime() - startedAt);
    const running = builder.currentFile === undefined ? '' : `, running ${builder.currentFile}`;
    return `${counted(printer.specs, 'specification')} in ${seconds} s${running}`;
  }
}
