// Node's own watch mode finds no new spec file when it is given a list, and behaves differently on
// each version. Here each round is the command started afresh, on the files that a change affects.
import { path, sleep, statOf } from '../../base/index.js';
import { packageFolder } from '../config/load.js';
import { discover } from '../discover.js';
import { BROKEN_PIPE, Misuse, onStopSignal } from '../exit.js';
import type { Options } from '../options.js';
import { forgetWalks, shortPath, walk } from '../paths.js';
import { changedSince } from '../select/git.js';
import { isListing, isPath } from '../select/inputs.js';
import { type Round, startRound, typedPattern } from '../select/round.js';
import { FolderWatch } from './folders.js';
import { Impact } from './impact.js';
import { KEY_HELP, listenToKeys } from './keys.js';
import { Saves } from './saves.js';

/** A file's time may lag the clock by this many milliseconds. */
const CLOCK_TICK = 20;

/** For a path that is missing, the nearest folder above it in which something could appear. */
function folderToWatch(input: string): string {
  const folder = isListing(input) ? path.resolve(input) : path.dirname(input);
  return statOf(folder) || folder === input ? folder : folderToWatch(folder);
}

/** Scrolls the last round out of sight. Erasing the screen would lose the scrollback on some terminals. */
function clearScreen(): void {
  const { stdout } = process;
  if (stdout.isTTY && process.env.TERM !== 'dumb')
    stdout.write(`${'\n'.repeat(stdout.rows || 0)}\x1b[H\x1b[J`);
}

class Watcher {
  readonly #options: Options;
  readonly #impact = new Impact();
  readonly #saves: Saves;
  readonly #folders = new FolderWatch((paths) => {
    this.#queue(() => this.#onChange(paths));
  });
  readonly #crash: (error: unknown) => void;
  #steps = Promise.resolve();
  #hasKeys = false;
  #filters = { name: '', path: '' };
  #specFiles: string[] = [];
  #last: Round = {};
  #stopRound: (() => Promise<void>) | undefined;

  constructor(options: Options, crash: (error: unknown) => void) {
    this.#options = options;
    this.#saves = new Saves(options);
    this.#crash = crash;
  }

  start(specFiles: string[]): void {
    this.#specFiles = specFiles;
    const run = (round: () => Round): void => {
      this.#queue(() => this.#run(round()));
    };
    const quit = (exitCode = 0): void => {
      this.#queue(async () => {
        await this.#stopRound?.();
        process.exit(exitCode);
      });
    };
    const runFiltered = (filters: { name?: string; path?: string }): void => {
      run(() => {
        Object.assign(this.#filters, filters);
        return {};
      });
    };
    onStopSignal(quit);
    this.#hasKeys = listenToKeys({
      all: runFiltered.bind(undefined, { name: '', path: '' }),
      filter: (by, text) => {
        runFiltered({ [by]: text });
      },
      failed: run.bind(undefined, () => ({ files: this.#failing() })),
      again: run.bind(undefined, () => ({ files: this.#last.files })),
      update: run.bind(undefined, () => ({ files: this.#last.files, update: true })),
      quit,
    });
    run(() => ({ isFirst: true }));
  }

  /** Keys and changes come at any time, and are dealt with one by one. */
  #queue(step: () => Promise<void>): void {
    this.#steps = this.#steps.then(step).catch(this.#crash);
  }

  #failing(): string[] {
    return this.#specFiles.filter((file) => !this.#impact.hasPassed(file));
  }

  async #onChange(paths: Set<string>): Promise<void> {
    const before = new Set(this.#specFiles);
    this.#watchFolders();
    forgetWalks();
    // A path that was given may be gone for a moment, as while a branch is checked out.
    this.#specFiles = await discover(this.#options).then(
      ({ files }) => files,
      (error: unknown) => (error instanceof Misuse ? [] : Promise.reject(error as Error)),
    );
    const saved = this.#saves.among(paths, this.#impact.inputsOf(this.#specFiles));
    const affected = this.#impact.affected(this.#specFiles, saved);
    const due = new Set([...affected, ...this.#specFiles.filter((file) => !before.has(file))]);
    // Mark the files as not passed until they run again, which a filter may prevent.
    for (const file of due) this.#impact.forget(file);
    if (this.#passingFilter([...due]).length === 0) return;
    // If a round is still running, it will be stopped, so include its files.
    const { files = this.#specFiles, update } = this.#stopRound ? this.#last : { files: [] };
    for (const file of files) due.add(file);
    await this.#run({ files: this.#specFiles.filter((file) => due.has(file)), update });
  }

  #passingFilter(files: string[]): string[] {
    const pattern = typedPattern(this.#filters.path);
    return files.filter((file) => pattern.test(shortPath(file)));
  }

  /** Watches the folders of the project and of the inputs. Returns the scripts found by walking the project. */
  #watchFolders(): string[] {
    const { paths, projects = [] } = this.#options;
    const given = ['.', ...paths, ...projects.map(({ folder }) => folder)];
    const tops = [...new Set(given.map((each) => path.resolve(each)))].filter((top) =>
      statOf(top)?.isDirectory(),
    );
    const walked = tops.flatMap(walk);
    const inputs = [...this.#impact.inputsOf(this.#specFiles)].filter(isPath).map(folderToWatch);
    this.#folders.add([...walked.map(({ folder }) => folder), ...inputs, packageFolder()]);
    return walked.flatMap(({ scripts }) => scripts);
  }

  async #run(asked: Round): Promise<void> {
    await this.#stopRound?.();
    const scripts = this.#watchFolders();
    const files = this.#passingFilter(asked.files ?? this.#specFiles);
    if (files.length === 0) {
      this.#wait('There is no spec file to run. ');
      return;
    }
    // The round reads the configuration again, and may find files that this process does not.
    const isAll = files.length === this.#specFiles.length;
    this.#last = { ...asked, files: isAll ? undefined : files, name: this.#filters.name };
    this.#saves.beginRound(scripts, this.#impact.inputsOf(this.#specFiles));
    clearScreen();
    const { ended, stop } = startRound(this.#last);
    let wasStopped = false;
    const over = ended.then(async ({ exitCode, outcomes }) => {
      if (exitCode === BROKEN_PIPE) process.exit(exitCode);
      if (exitCode !== 0 && outcomes.length === 0 && !wasStopped && !this.#last.name) {
        for (const file of files) this.#impact.forget(file);
      }
      for (const outcome of outcomes) this.#impact.learn(outcome);
      this.#watchFolders();
      const undecided = this.#saves.endRound();
      await sleep(CLOCK_TICK);
      this.#stopRound = undefined;
      if (wasStopped) return;
      this.#wait();
      if (undecided.size > 0) this.#queue(() => this.#onChange(undecided));
    });
    over.catch(this.#crash);
    this.#stopRound = () => {
      wasStopped = true;
      stop();
      return over;
    };
  }

  #wait(news = ''): void {
    const failing = this.#failing().length;
    const lines = Object.entries(this.#filters).flatMap(([by, text]) =>
      text ? `Filtered by ${by}: ${text}` : [],
    );
    if (failing > 0) lines.push(`Not yet passed: ${failing} of ${this.#specFiles.length} files.`);
    lines.push(`${news}Waiting for changes.${this.#hasKeys ? `\n${KEY_HELP}` : ' Ctrl-C ends.'}`);
    console.error(`\n${lines.join('\n')}`);
  }
}

export async function watch(options: Options): Promise<never> {
  const { files } = await discover(options);
  // Check the ref now, so that a wrong one ends the command and not only the first round.
  if (options.changed) changedSince(options.changed);
  return new Promise((_, reject) => {
    new Watcher(options, reject).start(files);
  });
}
