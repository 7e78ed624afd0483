// What a worker tells the command. Each line on the worker's pipe is a JSON list of these.
import type { Message, Place } from './messages.js';
import type { Plan } from './plan.js';
import type { Problem } from './problem.js';

/** The descriptors, in the worker, of the pipes to and from the command. */
export const TO_COMMAND = 3;
export const FROM_COMMAND = 4;

/** How often, in milliseconds, a worker says that it is alive. */
export const HEARTBEAT = 250;

/** Flags that a worker is given for its own sake. */
export const HIDDEN_FLAGS: Record<'moduleMocks' | 'snapshots' | 'moduleLoader', string> = {
  moduleMocks: '--experimental-test-module-mocks',
  snapshots: '--experimental-test-snapshots',
  /** Any `--import` has Node load the main script by the loader that a preload may have hooked. */
  moduleLoader: '--import=data:text/javascript,',
};

/** A thrown value in JSON: an error by its properties, and anything else as V8 serializes it. */
export type Packed = string | { properties: [key: string, value: Packed, enumerable: boolean][] };

/** The test or hook whose code runs next. */
export interface RunningTest {
  title: string;
  place?: Place;
  isHook?: true;
  /** Its timeout, in milliseconds. */
  limit?: number;
}

/** An uncaught error that came after its test or hook had ended, or from none. */
export interface StrayError {
  problem: Problem;
  /** The kind of that hook, or the title of that test, and its place. */
  hook?: string | undefined;
  test?: string | undefined;
  place?: Place | undefined;
}

export type WorkerMessage =
  | Message
  /** An event of node:test. Its `details.error` is packed. */
  | { type: `test:${string}`; data: object }
  /** `spec` is a number that the events of the test which printed it have too. */
  | { type: 'output'; stream: 'stdout' | 'stderr'; text: string; spec?: number | undefined }
  | { type: 'file'; file: string }
  /** `isResumed` is set when one of several tests that overlap goes on. */
  | { type: 'running'; test?: RunningTest | undefined; isResumed?: true }
  /** The top level of every file has run. */
  | { type: 'loaded' }
  /** Only before that: the file must run in a new process, and what this one has said of it does not count. */
  | { type: 'again' }
  /** The event loop still turns. */
  | { type: 'alive' }
  /** For the user, at once, on stderr, after the name of the file. */
  | { type: 'waiting'; text: string }
  /** The current file has an `.only`, so its pass says nothing of its other specs. */
  | { type: 'focused' }
  /** A filter has chosen a test. */
  | { type: 'chosen' }
  /** Under `--bail`. The command answers with one byte, which is 1 if any worker has failed. */
  | { type: 'bail?'; hasFailed: boolean }
  | FinishedMessage;

/** Among the files that a spec file has used: it started a process or a thread, which may read any. */
export const ANY_FILE = '*';
/** Among those files: it used native code, which may read any file but loads no script. */
export const ANY_DATA = '*.data';

/** The last word on a task. Without it the task has failed, whatever the exit code. */
export interface FinishedMessage {
  type: 'finished';
  /** The project's files that were loaded or read. */
  loaded: string[];
  /** The spec or hook in which `process.exitCode` was set, if it was left so. */
  exitCodeSetter?: string;
  /** Whether the worker will read another task. */
  isReusable?: boolean;
}

/** What a worker offers to each copy of specdox in its process. */
interface Worker {
  plan: Plan;
  send(message: Message): void;
  limitRunningStep(milliseconds: number | undefined): void;
  /** Gives an async resource to the test whose code is running. */
  adopt(resource: object): void;
  noteFocus(): void;
}

const WORKER = Symbol.for('specdox.worker');

export function becomeWorker(worker: Worker): void {
  Object.defineProperty(process, WORKER, { value: worker });
}

/** Undefined unless the command has started this process. */
export const currentWorker = (): Worker | undefined =>
  Reflect.get(process, WORKER) as Worker | undefined;

/** Whether a module that an earlier file of this process imported is not evaluated again. */
export const sharesModules = (): boolean => currentWorker()?.plan.isolate !== 'modules';

/** For a test or hook with a clock of its own: has the command kill the process if it blocks past that. */
export function limitRunningStep(milliseconds: number | undefined): void {
  currentWorker()?.limitRunningStep(milliseconds);
}
