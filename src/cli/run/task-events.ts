// Turns what a worker says about one task into events, and accounts for the task's files.
import { path } from '../../base/index.js';
import {
  BAILED,
  COUNTER,
  type FinishedMessage,
  type Message,
  type Packed,
  type WorkerMessage,
} from '../../protocol/index.js';
import type { EventData, RunnerError, RunnerEvent } from '../../report/index.js';
import { shortPath } from '../spec-files.js';
import { type Emit, runnerEvent } from './event-order.js';
import { KeptOutput } from './kept-output.js';
import { unpack } from './unpack.js';
import type { Exit } from './worker-process.js';

const INSPECTOR = /^(Debugger (listening|attached|ending)|For help, see|Waiting for the debugger)/;

/** How a file went, for the next run to know. */
export interface FileRun {
  file: string;
  passed: boolean;
  duration: number;
  /** The project's files that it loaded, if its worker found out. */
  loaded: string[] | undefined;
}

export class TaskEvents {
  /** The files that the worker has begun. */
  readonly runs = new Map<string, FileRun>();
  finished: FinishedMessage | undefined;
  hasFailed = false;
  /** The milliseconds that its tests took, as against starting and loading. */
  testTime = 0;
  /** As the runner's own test for a process: the name of its one file, or of its share. */
  readonly #test: { name: string; file: string; line: 1; column: 1 };
  readonly #emit: Emit;
  readonly #output: KeptOutput;
  readonly #startedAt = performance.now();
  #current: { run: FileRun; since: number } | undefined;
  /** They travel on the next event. */
  #messages: Message[] = [];
  #results = 0;

  constructor(name: string, emit: Emit) {
    this.#test = { name, file: path.resolve(name), line: 1, column: 1 };
    this.#emit = (event) => {
      if (this.#messages.length > 0) [event.data.specdox, this.#messages] = [this.#messages, []];
      emit(event);
    };
    this.#output = new KeptOutput((stream, message) => {
      const data = { file: this.#current?.run.file ?? name, entryFile: this.#test.file, message };
      if (stream === 'stderr' && INSPECTOR.test(message)) process.stderr.write(message);
      else this.#emit({ type: `test:${stream}`, data: data as EventData });
    });
    this.#emitOwn('test:enqueue', { type: 'test' });
    this.#emitOwn('test:dequeue', { type: 'test' });
  }

  hear(message: WorkerMessage): void {
    if ('data' in message) this.#relay(message as RunnerEvent);
    else if ('entry' in message) {
      this.#messages.push(message);
      if (message.type === 'incident') this.#noteFailure(this.runs.get(message.entry));
    } else if (message.type === 'output') this.#output.take(message.stream, message.text);
    else if (message.type === 'finished') this.finished = message;
    else if (message.type === 'file') this.#begin(message.file);
  }

  /** `exit` is undefined if the worker lives on, and `isCutShort` if the whole run was stopped. */
  end(exit: Exit | undefined, isCutShort: boolean): void {
    const { exitCode = 0, signal = null, reason } = exit ?? {};
    const isWhole = this.finished !== undefined && exitCode === 0;
    this.#endFile(!isWhole);
    let error: (Error & RunnerError) | undefined;
    if (!isWhole || this.hasFailed) {
      error = Object.assign(new Error(reason ?? 'test failed'), {
        code: 'ERR_TEST_FAILURE',
        failureType: isWhole ? 'subtestsFailed' : 'testCodeFailure',
        cause: reason ?? 'test failed',
        exitCode: isWhole ? 1 : exitCode,
        signal,
        stack: undefined,
      });
      // These are for our reporters, and Node's would print them.
      const { exitCodeSetter } = this.finished ?? {};
      const value = { isUnfinished: !this.finished, isCutShort, reason, exitCodeSetter };
      Object.defineProperty(error, 'specdox', { value });
    }
    this.hasFailed ||= !isWhole;
    for (const run of this.runs.values()) {
      run.loaded = this.finished?.loaded;
      run.passed &&= isWhole;
    }
    const details = { duration_ms: performance.now() - this.#startedAt, type: 'test', error };
    this.#emitOwn('test:complete', { details: { ...details, passed: !error }, testNumber: 1 });
    if (isWhole && this.#results > 0) return;
    this.#emitOwn('test:start', {});
    this.#emitOwn(error ? 'test:fail' : 'test:pass', { details });
  }

  #emitOwn(type: string, data: object): void {
    this.#emit(runnerEvent(type, { ...this.#test, ...data }));
  }

  #begin(file: string): void {
    if (this.#current) this.#endFile(false);
    const run = this.runs.get(file) ?? { file, passed: true, duration: 0, loaded: undefined };
    this.runs.set(file, run);
    this.#current = { run, since: performance.now() };
  }

  #endFile(hasCrashed: boolean): void {
    const current = this.#current;
    if (current) current.run.duration += performance.now() - current.since;
    const dropped = this.#output.end(hasCrashed);
    if (dropped === undefined) return;
    const entry = current?.run.file ?? this.#test.file;
    this.#messages.push({ type: 'notice', entry, text: `${shortPath(entry)} ${dropped}` });
  }

  #noteFailure(run: FileRun | undefined): void {
    for (const each of run ? [run] : this.runs.values()) each.passed = false;
  }

  #relay(event: RunnerEvent): void {
    const { type, data } = event;
    if (data.nesting === 0) {
      // The run has one plan and one count, and not one for each process.
      if (type === 'test:plan' || (type === 'test:diagnostic' && COUNTER.test(data.message)))
        return;
    }
    if (data.details?.error) data.details.error = unpack(data.details.error as Packed) as Error;
    if (type === 'test:pass' || type === 'test:fail') {
      this.#results++;
      if (data.nesting === 0) {
        this.#output.endLine();
        this.testTime += data.details?.duration_ms ?? 0;
      }
      const isFailure = type === 'test:fail' && data.todo === undefined;
      this.hasFailed ||= isFailure;
      if (isFailure || data.skip === BAILED) this.#noteFailure(this.#current?.run);
    }
    data.entryFile = this.#test.file;
    this.#emit(event);
  }
}
