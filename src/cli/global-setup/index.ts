// The command's side of --global-setup. programs/global-setup.ts runs the user's file.
import type { ChildProcess } from 'node:child_process';
import { LONGEST_DELAY, path, programPath, statOf, url } from '../../base/index.js';
import { Misuse, onStopSignal, tellUser } from '../exit.js';
import type { Options } from '../options.js';
import { shortPath } from '../paths.js';
import type { Prepared } from '../run/launch.js';
import type { Loader } from '../run/typescript.js';
import { type SetupMessage, TEAR_DOWN } from './messages.js';

/** In milliseconds: the least time limit for a setup or teardown, and the wait before a "Still waiting" note. */
const PATIENCE = 10_000;
/** In milliseconds: the teardown's time limit if the setup is still running, and may block the process. */
const GRACE = 5_000;
/** npm passes Ctrl-C on, so one press may arrive twice within this time. */
const ECHO = 1_000;

/** The setups of a run, one after another: the root's, and then those of each project. */
export class GlobalSetups {
  /** The exit code for the first signal that told the command to stop. */
  stoppedWith: number | undefined;
  readonly #waiting: (() => GlobalSetup)[] = [];
  readonly #started: GlobalSetup[] = [];

  constructor(root: Options, projects: Map<Options, Prepared>) {
    for (const [project, { loaders }] of projects) {
      const all = [process.env, ...Array.from(projects.keys(), ({ env }) => env)];
      for (const given of project.globalSetups) {
        const file = path.resolve(project.folder, given);
        if (!statOf(file)?.isFile())
          throw new Misuse(`--global-setup: there is no file ${shortPath(file)}.`);
        const targets = project === root ? all : [project.env];
        this.#waiting.push(() => new GlobalSetup(file, project, loaders.get(file), targets));
      }
    }
    onStopSignal((exitCode) => (this.stoppedWith ??= exitCode));
  }

  /** The files that the setups have loaded or read. Every spec file depends on them. */
  get used(): string[] {
    return this.#started.flatMap(({ used }) => used);
  }

  /** Resolves to whether the specs can run. If a setup failed, `end` returns the failure. */
  async start(): Promise<boolean> {
    for (const start of this.#waiting) {
      const setup = start();
      this.#started.unshift(setup);
      if (!(await setup.ready) || this.stoppedWith) return false;
    }
    return true;
  }

  /** Runs the teardowns, the last first, and resolves to all that went wrong. */
  async end(): Promise<string[]> {
    const failures: string[] = [];
    for (const setup of this.#started) failures.push(...(await setup.end()));
    return failures;
  }
}

class GlobalSetup {
  readonly ready: Promise<boolean>;
  used: string[] = [];
  /** The environments that get the variables which the setup sets. */
  readonly #targets: NodeJS.ProcessEnv[];
  readonly #name: string;
  readonly #child: ChildProcess;
  readonly #exited: Promise<void>;
  readonly #failures: string[] = [];
  #limit: number | undefined;
  #step: 'globalSetup' | 'globalTeardown' | undefined;
  #isSetUp = false;
  #isOver = false;
  #timers: NodeJS.Timeout[] = [];
  #settle!: (isReady: boolean) => void;

  constructor(
    file: string,
    options: Options,
    loader: Loader | undefined,
    targets: NodeJS.ProcessEnv[],
  ) {
    this.#name = shortPath(file);
    this.#targets = targets;
    this.#limit = options.timeout && Math.max(options.timeout, PATIENCE);
    this.ready = new Promise((resolve) => (this.#settle = resolve));

    const flags = [...process.execArgv, ...options.nodeOptions, ...(loader?.flags ?? [])].filter(
      (flag) => !/^--(inspect|test-|experimental-test-)/.test(flag),
    );
    const args = [...flags, programPath('global-setup'), url.pathToFileURL(file).href, this.#name];
    const env = { ...process.env, ...options.env, ...loader?.env };
    // What the setup prints must not end up inside a report that a program will read.
    const hasFormat = options.formats.some(({ file = 'stdout' }) => file === 'stdout');
    const { spawn } = process.getBuiltinModule('node:child_process');
    this.#child = spawn(process.execPath, args, {
      cwd: options.folder,
      env,
      stdio: ['ignore', hasFormat ? 2 : 1, 2, 'ipc'],
    });
    this.#child.on('message', (message: SetupMessage) => {
      this.#hear(message, env);
    });
    this.#exited = new Promise((resolve) => {
      const ended = (how: string): void => {
        const when = this.#step ? `in its ${this.#step}` : 'while the specs ran';
        if (!this.#isOver) this.#fail(`The process of ${this.#name} ended ${when}, with ${how}.`);
        this.#wait(undefined);
        resolve();
      };
      this.#child.on('error', (error) => {
        ended(error.message);
      });
      this.#child.on('close', (code, signal) => {
        ended(signal ?? `exit code ${String(code)}`);
      });
    });
    onStopSignal(() => {
      this.#settle(false);
    });
    this.#wait('globalSetup');
  }

  /** Runs the teardown, and resolves to all that went wrong. */
  async end(): Promise<string[]> {
    const failuresOfSetup = this.#isSetUp ? undefined : this.#failures.length;
    if (this.#step) this.#limit = GRACE;
    if (this.#child.connected) {
      this.#child.send(TEAR_DOWN, () => undefined);
      this.#wait('globalTeardown');
      const began = performance.now();
      onStopSignal(() => {
        if (performance.now() - began > ECHO) this.#giveUp('was interrupted');
      });
    }
    await this.#exited;
    // After a failed setup, omit the teardown's failures: they would only hide the cause.
    return this.#failures.slice(0, failuresOfSetup);
  }

  #hear(message: SetupMessage, given: NodeJS.ProcessEnv): void {
    if (message.specdox === 'done') this.#isOver = true;
    else if (message.specdox === 'failed') {
      this.#fail(message.text);
      if (this.#step === 'globalSetup') this.#wait(undefined);
    } else if (this.#step !== 'globalSetup') return;
    else if (message.specdox === 'loaded') {
      this.#limit = message.timeout ?? this.#limit;
      this.#wait('globalSetup');
    } else {
      for (const name of Object.keys({ ...given, ...message.env })) {
        const value = message.env[name];
        for (const env of value === given[name] ? [] : this.#targets) {
          if (value === undefined && env === process.env) Reflect.deleteProperty(env, name);
          else env[name] = value;
        }
      }
      this.#wait(undefined);
      this.used = message.used;
      this.#isSetUp = this.#failures.length === 0;
      this.#settle(this.#isSetUp);
    }
  }

  #fail(text: string): void {
    this.#failures.push(text);
    this.#settle(false);
  }

  /** Starts the timers for a step, and clears those of the previous step. */
  #wait(step: 'globalSetup' | 'globalTeardown' | undefined): void {
    this.#step = step;
    for (const timer of this.#timers.splice(0)) clearTimeout(timer);
    if (step === undefined) return;
    const limit = this.#limit;
    const note = `Still waiting for the ${step} of ${this.#name}. Ctrl-C stops it.`;
    const late = `did not finish in ${String(limit)} ms. If it needs longer, export a timeout from that file`;
    // No progress line is shown while the setup may write to the terminal, so a terminal gets the note sooner.
    const silence = process.stderr.isTTY ? 1000 : PATIENCE;
    if (limit !== silence) this.#timers.push(setTimeout(tellUser, silence, note));
    if (limit !== undefined && limit <= LONGEST_DELAY) {
      this.#timers.push(
        setTimeout(() => {
          this.#giveUp(late);
        }, limit),
      );
    }
  }

  #giveUp(why: string): void {
    if (this.#step) this.#fail(`The ${this.#step} of ${this.#name} ${why}.`);
    if (this.#step !== 'globalTeardown') return;
    this.#isOver = true;
    this.#child.kill('SIGKILL');
  }
}
