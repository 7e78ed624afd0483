// One process that runs specs, as the command sees it.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { Lines, programPath } from '../../base/index.js';
import { setReading } from '../../node-test/process.js';
import { FROM_COMMAND, type Task, TO_COMMAND, type WorkerMessage } from '../../protocol/index.js';
import type { KillReason } from '../../report/index.js';
import { endWithCommand } from './orphans.js';

/** In milliseconds: how long to read output after exit, since a spec's child process may keep the pipes open. */
const LAST_OUTPUT = 500;

/** How a worker is started. */
export interface Launch {
  flags: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  stdin: 'pipe' | 'inherit';
}

/** The flag that starts specdox's loader in a process, and in its threads and forks. */
export function loaderFlag(settings?: object): string {
  const program = new URL('loader.js', import.meta.url);
  if (settings) program.searchParams.set('settings', JSON.stringify(settings));
  return `--import=${program.href}`;
}

export function environmentOf({ env }: Launch): NodeJS.ProcessEnv {
  return {
    ...process.env,
    // As under `node --test`. It also makes node:test choose a reporter that prints nothing by itself.
    NODE_TEST_CONTEXT: 'child-v8',
    SPECDOX_CHANNEL: `${process.pid}:`,
    // Only the reporters in the command's process should see this variable.
    SPECDOX_RUN: undefined,
    ...env,
  };
}

export interface Exit {
  exitCode: number | null;
  signal: string | null;
  /** Why the command killed the worker, or why the worker did not start. */
  reason?: KillReason | undefined;
}

/** In milliseconds: the pause in reading messages. Too short to notice, or for the pipe to fill. */
const REST = 4;

export class WorkerProcess {
  launch: Launch;
  /** Resolves when the process has ended and all its messages have been delivered. */
  readonly exited: Promise<Exit>;
  /** How many tasks this worker has been given. */
  tasks = 0;
  readonly #child: ChildProcess;
  #hear: ((message: WorkerMessage) => void) | undefined;
  /** Messages that arrived before `start`, as when Node refuses a flag. */
  readonly #early: WorkerMessage[] = [];
  #reason: KillReason | undefined;
  #asksQuestions = false;
  /** Resumes reading the message pipe. Set only while reading is paused. */
  #wake: (() => void) | undefined;

  constructor(launch: Launch, id: number) {
    this.launch = launch;
    const { spawn } = process.getBuiltinModule('node:child_process');
    const child = (this.#child = spawn(process.execPath, [...launch.flags, programPath('worker')], {
      cwd: launch.cwd,
      env: { ...environmentOf(launch), NODE_TEST_WORKER_ID: String(id) },
      stdio: [launch.stdin, 'pipe', 'pipe', 'pipe', 'pipe'],
    }));
    endWithCommand(child);
    this.exited = new Promise((resolve) => {
      child.on('error', ({ message }) => {
        resolve({
          exitCode: null,
          signal: null,
          reason: { message: `Node did not start: ${message}` },
        });
      });
      child.on('exit', () => {
        const close = (): void => {
          for (const stream of child.stdio) stream?.destroy();
        };
        // What is in the pipes already is read between the timer and the immediate.
        setTimeout(() => setImmediate(close), LAST_OUTPUT).unref();
      });
      child.on('close', (exitCode, signal) => {
        setImmediate(resolve, { exitCode, signal, reason: this.#reason });
      });
    });
    if (child.pid === undefined) return;
    for (const stream of child.stdio) stream?.on('error', () => undefined);
    this.#readMessages(child.stdio[TO_COMMAND] as Readable);
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]?.setEncoding('utf8').on('data', (text: string) => {
        this.#takeRawOutput({ type: 'output', stream, text });
      });
    }
  }

  /** Sets whether this worker keeps the command's event loop alive, as it does by default. */
  keepCommandAlive(isKept: boolean): void {
    for (const part of [this.#child, ...(this.#child.stdio as (Socket | null)[])])
      part?.[isKept ? 'ref' : 'unref']();
  }

  start(task: Task, hear: (message: WorkerMessage) => void): void {
    this.tasks++;
    this.#asksQuestions = task.plan.bail;
    this.#hear = hear;
    this.#early.splice(0).forEach(this.#take);
    this.#write(`${JSON.stringify(task)}\n`);
  }

  answer(isYes: boolean): void {
    this.#write(Buffer.of(Number(isYes)));
  }

  /** Tells an idle worker to exit, by closing its input pipe. */
  dismiss(): Promise<Exit> {
    (this.#child.stdio[FROM_COMMAND] as Writable | undefined)?.end();
    return this.exited;
  }

  kill(reason?: KillReason): void {
    this.#reason ??= reason;
    this.#child.kill('SIGKILL');
  }

  #write(data: string | Buffer): void {
    if (this.#child.pid !== undefined) (this.#child.stdio[FROM_COMMAND] as Writable).write(data);
  }

  readonly #take = (message: WorkerMessage): void => {
    if (this.#hear) this.#hear(message);
    else this.#early.push(message);
  };

  /**
   * Handles output that bypasses the worker's streams, such as Node's crash report. Delivery is
   * deferred, so that the output follows the messages that were sent before it.
   */
  #takeRawOutput(message: WorkerMessage): void {
    // A paused message pipe resumes below and is read in the next turn of the event loop, so wait one more turn.
    if (this.#wake) setImmediate(() => setImmediate(this.#take, message));
    else setImmediate(this.#take, message);
    setImmediate(() => this.#wake?.());
  }

  /** Pauses reading briefly. A worker writes before each spec, and waking for each write costs more than a spec. */
  #rest(pipe: Readable): void {
    setReading(pipe, false);
    const timer = setTimeout(() => this.#wake?.(), REST);
    this.#wake = () => {
      clearTimeout(timer);
      this.#wake = undefined;
      setReading(pipe, true);
    };
  }

  #readMessages(pipe: Readable): void {
    const lines = new Lines();
    pipe.setEncoding('utf8').on('data', (text: string) => {
      const messages = lines.take(text).flatMap((line) => this.#parse(line));
      try {
        messages.forEach(this.#take);
      } catch (error) {
        // Stop reading, or a later `finished` message would hide that results are missing.
        pipe.destroy();
        const message = `Its results could not be read (${String(error)}). Is a built-in method stubbed?`;
        this.kill({ message });
      }
      if (messages.at(-1)?.type === 'running' && !this.#asksQuestions) this.#rest(pipe);
    });
  }

  #parse(line: string): WorkerMessage[] {
    try {
      const messages: unknown = JSON.parse(line);
      if (Array.isArray(messages)) return messages as WorkerMessage[];
    } catch {
      // Reported below.
    }
    const message = `Something wrote to file descriptor ${TO_COMMAND}, which carries the results.`;
    this.kill({ message });
    return [];
  }
}
