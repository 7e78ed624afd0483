// What a worker tells the command. Each line on the worker's pipe is a JSON list of `WorkerMessage`s.
import type { Message, Place } from './messages.js';
import type { Plan } from './plan.js';
import type { Problem } from './problem.js';

/** The descriptors, in the worker, of the pipes to and from the command. */
export const TO_COMMAND = 3;
export const FROM_COMMAND = 4;

/** How often, in milliseconds, a worker says that it is alive. */
export const HEARTBEAT = 250;

/** Node flags that only the worker needs. It removes them from `execArgv`, so that no child inherits them. */
export const HIDDEN_FLAGS: Record<'moduleMocks' | 'snapshots' | 'moduleLoader', string> = {
  moduleMocks: '--experimental-test-module-mocks',
  snapshots: '--experimental-test-snapshots',
  /** An empty `--import` makes Node load the main script with the ES module loader, which a preload may hook. */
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

/** An uncaught error that came after its test or hook had ended, or from outside any test. */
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
  /** `spec` identifies the test that printed the text. That test's events carry the same number. */
  | { type: 'output'; stream: 'stdout' | 'stderr'; text: string; spec?: number | undefined }
  | { type: 'file'; file: string }
  /** `isResumed` is set when one of several concurrent tests resumes. */
  | { type: 'running'; test?: RunningTest | undefined; isResumed?: true }
  /** The top level of every file has run. */
  | { type: 'loaded' }
  /** Sent only before `loaded`: run the file in a new process, and discard this process's messages about it. */
  | { type: 'again' }
  /** A heartbeat: the event loop is not blocked. */
  | { type: 'alive' }
  /** Text that the command prints to stderr at once, after the name of the file. */
  | { type: 'waiting'; text: string }
  /** The current file has an `.only`, so a pass does not mean that all its specs pass. */
  | { type: 'focused' }
  /** A filter has chosen a test. */
  | { type: 'chosen' }
  /** Under `--bail`. The command answers with one byte, which is 1 if any worker has failed. */
  | { type: 'bail?'; hasFailed: boolean }
  | FinishedMessage;

/** A marker in `loaded`: the spec file started a process or a thread, which may read any file. */
export const ANY_FILE = '*';
/** A marker in `loaded`: the spec file used native code, which may read any file but loads no script. */
export const ANY_DATA = '*.data';

/** The last message of a task. Without it the task has failed, whatever the exit code. */
export interface FinishedMessage {
  type: 'finished';
  /** The project's files that were loaded or read. */
  loaded: string[];
  /** The spec or hook that set `process.exitCode`, if the code is still set. */
  exitCodeSetter?: string;
  /** Whether the worker will read another task. */
  isReusable?: boolean;
}

/** What a worker offers to each copy of specdox in its process. */
interface Worker {
  plan: Plan;
  send(message: Message): void;
  limitRunningStep(milliseconds: number | undefined): void;
  /** Makes the current test the owner of an async resource. */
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

/** Whether the spec files in this process share one instance of each module. */
export const sharesModules = (): boolean => currentWorker()?.plan.isolate !== 'modules';

/** For a test or hook that times itself: asks the command to kill the process if it blocks past this limit. */
export function limitRunningStep(milliseconds: number | undefined): void {
  currentWorker()?.limitRunningStep(milliseconds);
}
