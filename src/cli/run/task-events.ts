// Turns a worker's messages about one task into events, and records the result of each of the task's files.
import { errorClassNamed, path } from '../../base/index.js';
import {
  BAILED,
  NOT_SELECTED,
  COUNTER,
  type FinishedMessage,
  type Message,
  type Packed,
  type Plan,
  type Problem,
  type WorkerMessage,
} from '../../protocol/index.js';
import type { EventData, ProcessEnd, RunnerEvent, TaskNews } from '../../report/index.js';
import { shortPath } from '../paths.js';
import { type Emit, runnerEvent } from './event-order.js';
import { KeptOutput } from './kept-output.js';
import type { Exit } from './worker-process.js';

const INSPECTOR = /^(Debugger (listening|attached|ending)|For help, see|Waiting for the debugger)/;

const NOT_RETRIED =
  'Only specs are retried. A test that failed is written with node:test, so it ran once.';

/** The result of a file, which is cached for later runs. */
export interface FileRun {
  file: string;
  passed: boolean;
  /** In milliseconds. For the first file in a process, this includes starting the process. */
  duration: number;
  /** The project's files that this file loaded. Undefined if the worker did not report them. */
  loaded: string[] | undefined;
  /** Set if some of its specs were left out. */
  isPartial?: boolean;
}

export interface TaskSettings extends Partial<Pick<Plan, 'project' | 'retry' | 'silent'>> {
  rerunFlags?: string[] | undefined;
  /** Set if the worker has run an earlier task, and so may ask for this one to run in a new process. */
  isReused?: boolean;
}

/** Rebuilds what a spec threw, as node:test does for its reporters. */
function unpack(packed: Packed): unknown {
  if (typeof packed === 'string')
    return process.getBuiltinModule('node:v8').deserialize(Buffer.from(packed, 'base64'));
  const error = new Error();
  for (const [key, value, enumerable] of packed.properties) {
    const descriptor = { value: unpack(value), enumerable, writable: true, configurable: true };
    Object.defineProperty(error, key, descriptor);
  }
  return Object.setPrototypeOf(error, errorClassNamed(error.name).prototype);
}

/** Rebuilds the thrown error, for reporters that do not show a process's output. */
function errorOf({ name, message, frames }: Problem): Error {
  const stack = [`${name}: ${message}`, ...frames].join('\n    at ');
  return Object.defineProperties(new Error(message), {
    name: { value: name },
    stack: { value: stack },
  });
}

/** The error that `node --test` would report for a test file whose process ended this way. */
function errorForNode(end: ProcessEnd, isClean: boolean, incident: Problem | undefined): Error {
  const { reason, exitCode, signal } = end;
  const message = reason?.message ?? incident?.message ?? 'test failed';
  const cause = incident && !reason ? errorOf(incident) : message;
  const failureType = isClean ? 'subtestsFailed' : 'testCodeFailure';
  const fields = { code: 'ERR_TEST_FAILURE', failureType, cause, exitCode, signal };
  return Object.assign(new Error(message), fields, { stack: undefined });
}

export class TaskEvents {
  /** The files that the worker has begun. */
  readonly runs = new Map<string, FileRun>();
  finished: FinishedMessage | undefined;
  hasFailed = false;
  /** Set if the task must run again in a new process. Then none of its events has been emitted. */
  isGivenBack = false;
  /** The milliseconds spent in tests, without starting and loading. */
  testTime = 0;
  /** The test that stands for the process, as under `node --test`. It is named after the file or the share. */
  readonly #test: { name: string; file: string; line: 1; column: 1 };
  readonly #pass: Emit;
  readonly #output: KeptOutput;
  readonly #startedAt = performance.now();
  /** Events held back while the worker may still ask to run the task in a new process. */
  #held: RunnerEvent[] | undefined;
  #current: { run: FileRun; since: number } | undefined;
  /** Messages that will be attached to the next event. */
  #messages: Message[] = [];
  /** Under `--retry`: the titles of the tests that are specs. */
  readonly #specTitles: Set<string> | undefined;
  #firstIncident: Problem | undefined;
  #results = 0;
  #isSummingUp = false;

  constructor(name: string, emit: Emit, settings: TaskSettings = {}) {
    const { project, rerunFlags, retry, silent, isReused } = settings;
    const file = path.resolve(name);
    this.#test = { name, file, line: 1, column: 1 };
    this.#pass = emit;
    this.#held = isReused ? [] : undefined;
    this.#specTitles = retry ? new Set() : undefined;
    this.#output = new KeptOutput((stream, message, origin) => {
      const data = { file: this.#current?.run.file ?? name, entryFile: file, message, ...origin };
      if (stream === 'stderr' && INSPECTOR.test(message)) process.stderr.write(message);
      else this.#emit({ type: `test:${stream}`, data: data as EventData });
    }, silent);
    const fields = {
      ...(project !== undefined && { project }),
      ...(rerunFlags?.length && { rerunFlags }),
    };
    this.#emitOwn('test:enqueue', { type: 'test' }, { type: 'start', entry: file, fields });
    this.#emitOwn('test:dequeue', { type: 'test' });
  }

  hear(message: WorkerMessage): void {
    if ('data' in message) this.#relay(message as RunnerEvent);
    else if ('entry' in message) {
      this.#messages.push(message);
      if (message.type === 'spec') this.#specTitles?.add(message.name);
      else if (message.type === 'incident') this.#noteIncident(message.problem, message.entry);
    } else if (message.type === 'output')
      this.#output.take(message.stream, message.text, message.spec);
    else if (message.type === 'finished') this.finished = message;
    else if (message.type === 'file') this.#begin(message.file);
    else if (message.type === 'focused') this.#notePartial();
    else if (message.type === 'loaded') this.#release();
    else if (message.type === 'again') this.isGivenBack = this.#held !== undefined;
  }

  /** `exit` is undefined if the worker is still alive. `isCutShort` is set if the whole run was stopped. */
  end(exit: Exit | undefined, isCutShort: boolean): void {
    if (this.isGivenBack) {
      this.runs.clear();
      return;
    }
    this.#release();
    const { exitCode = 0, signal = null, reason } = exit ?? {};
    const isWhole = this.finished !== undefined && exitCode === 0;
    this.#endFile(!isWhole);
    this.hasFailed ||= !isWhole;
    for (const run of this.runs.values()) {
      run.loaded = this.finished?.loaded;
      run.passed &&= isWhole;
    }
    const end: ProcessEnd = {
      hasFailed: this.hasFailed,
      exitCode: isWhole ? 1 : exitCode,
      signal,
      reason,
      hasNotBegun: this.runs.size === 0 && !this.finished,
      isUnfinished: !this.finished,
      isCutShort: isCutShort && this.hasFailed,
      exitCodeSetter: this.finished?.exitCodeSetter,
    };
    const durations = [...this.runs].map(([file, run]): [string, number] => [file, run.duration]);
    const isClean = isWhole && !this.#firstIncident;
    const error = this.hasFailed ? errorForNode(end, isClean, this.#firstIncident) : undefined;
    const details = { duration_ms: performance.now() - this.#startedAt, type: 'test', error };
    const completed = { details: { ...details, passed: !error }, testNumber: 1 };
    this.#emitOwn('test:complete', completed, { type: 'end', end, durations });
    if (isClean && this.#results > 0) return;
    this.#emitOwn('test:start', {});
    this.#emitOwn(error ? 'test:fail' : 'test:pass', { details });
  }

  #emit(event: RunnerEvent): void {
    if (this.#messages.length > 0) [event.data.specdox, this.#messages] = [this.#messages, []];
    if (this.#held) this.#held.push(event);
    else this.#pass(event);
  }

  #release(): void {
    for (const event of this.#held ?? []) this.#pass(event);
    this.#held = undefined;
  }

  #emitOwn(type: string, data: object, specdoxTask: TaskNews = { type: 'nothing' }): void {
    this.#emit(runnerEvent(type, { ...this.#test, ...data, specdoxTask }));
  }

  #begin(file: string): void {
    const since = this.#current ? performance.now() : this.#startedAt;
    if (this.#current) this.#endFile(false);
    const run = this.runs.get(file) ?? { file, passed: true, duration: 0, loaded: undefined };
    this.runs.set(file, run);
    this.#current = { run, since };
  }

  get #entry(): string {
    return this.#current?.run.file ?? this.#test.file;
  }

  #endFile(hasCrashed: boolean): void {
    const current = this.#current;
    if (current) current.run.duration += performance.now() - current.since;
    const dropped = this.#output.end(hasCrashed, hasCrashed || current?.run.passed === false);
    if (dropped !== undefined) this.#addNotice(`${shortPath(this.#entry)} ${dropped}`);
  }

  #addNotice(text: string): void {
    this.#messages.push({ type: 'notice', entry: this.#entry, text });
  }

  #notePartial(): void {
    if (this.#current) this.#current.run.isPartial = true;
  }

  #noteIncident(problem: Problem, entry = ''): void {
    this.#firstIncident ??= problem;
    this.hasFailed = true;
    this.#noteFailure(this.runs.get(entry));
  }

  #noteFailure(run: FileRun | undefined): void {
    for (const each of run ? [run] : this.runs.values()) each.passed = false;
  }

  #relay(event: RunnerEvent): void {
    const { type, data } = event;
    // Drop the worker's `test:plan` and the counters after it: the run emits its own, for all processes.
    if (type === 'test:plan' && data.nesting === 0) this.#isSummingUp = true;
    if (this.#isSummingUp && (type === 'test:plan' || COUNTER.test(data.message))) return;
    if (data.stray) this.#noteIncident(data.stray.problem);
    if (data.details?.error) data.details.error = unpack(data.details.error as Packed) as Error;
    if (type === 'test:pass' || type === 'test:fail') this.#noteResult(event);
    data.entryFile = this.#test.file;
    this.#emit(event);
  }

  #noteResult({ type, data }: RunnerEvent): void {
    const { details, nesting, todo, skip, name } = data;
    this.#results++;
    this.#output.endSpec(data);
    if (nesting === 0) {
      this.#output.endLine();
      this.testTime += details?.duration_ms ?? 0;
    }
    const isFailure = type === 'test:fail' && todo === undefined;
    this.hasFailed ||= isFailure;
    if (isFailure || skip === BAILED) this.#noteFailure(this.#current?.run);
    if (skip === NOT_SELECTED) this.#notePartial();
    const isOwnFailure = /^test(Code|Timeout)Failure$/.test(details?.error?.failureType ?? '');
    const isPlainTest = details?.type !== 'suite' && this.#specTitles?.has(name) === false;
    if (isFailure && isOwnFailure && isPlainTest) this.#addNotice(NOT_RETRIED);
  }
}
