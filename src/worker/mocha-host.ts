// `--mocha`: specdox/mocha loads the files and decides what runs when. This lends it the means.
// A file may have two turns, or more. Each is a suite named by the file's path, as in host.ts.
import { inFile } from '../dsl/index.js';
import { atExit, type MochaHost as HostInterface, type MochaSettings } from '../protocol/index.js';
import { STALLED, type Work } from './ending.js';
import { suiteBeingDefined } from './internals.js';
import { withPlace } from './load-file.js';
import { ask, tellNow } from './pipe.js';
import type { Session } from './session.js';
import { forgetTests, shareProcess } from './share-process.js';

interface Program {
  runMocha(files: string[], settings: MochaSettings, host: HostInterface): Promise<void>;
}

/** The build puts it beside the worker. */
const PROGRAM = new URL('mocha-run.js', import.meta.url).href;
const exit = process.exit.bind(process);

export class MochaHost implements Work, HostInterface {
  readonly #session: Session;
  readonly #files: Set<string>;
  #current = '';
  #isOver = false;
  #giveUp: (() => void) | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.#files = new Set(session.task.files);
  }

  hasLoaded = (): boolean => this.#isOver;
  file = (): string => this.#current;
  finish = (): Promise<void> => this.#session.finish();
  preload = (): Promise<void> => this.#session.preload();

  giveUpFile(): boolean {
    const giveUp = this.#giveUp;
    this.#giveUp = undefined;
    giveUp?.();
    return giveUp !== undefined;
  }

  async run(): Promise<void> {
    const { files, plan } = this.#session.task;
    const settings = plan.mocha as MochaSettings;
    shareProcess(this.#session.startTests(), this.file);
    process.argv.push(...settings.argv);
    if (settings.parallel)
      process.env.MOCHA_WORKER_ID = String(Number(process.env.NODE_TEST_WORKER_ID) - 1);
    await ((await import(PROGRAM)) as Program).runMocha(files, settings, this);
    this.#isOver = true;
    this.#session.ending.check();
  }

  enter(file: string): void {
    if (this.#files.has(file) && file !== this.#current)
      tellNow({ type: 'file', file: (this.#current = file) });
    this.#session.filter.enter(file);
  }

  wait(work: Promise<unknown>, stall = `The file ${STALLED}`): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#giveUp = () => {
        reject(new Error(stall));
      };
      work.then(resolve, reject);
    }).finally(() => (this.#giveUp = undefined));
  }

  async runFile(file: string, define: () => void): Promise<void> {
    const { root } = this.#session.ending;
    this.enter(file);
    if (root) root.entryFile = file;
    await process.getBuiltinModule('node:test').describe(file, () => {
      suiteBeingDefined().reportStarted();
      inFile(file, define);
    });
    forgetTests(root?.subtests.at(-1));
  }

  fail(file: string, error: unknown): Promise<void> {
    return this.runFile(file, () => {
      throw error instanceof SyntaxError ? withPlace(error) : error;
    });
  }

  stop(): void {
    ask({ type: 'bail?', hasFailed: true });
  }

  allowExit(): void {
    process.exit = exit;
    atExit(() => {
      this.#session.sayFinished();
    });
  }
}
