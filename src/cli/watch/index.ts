// Node's own watch mode finds no new spec file when it is given a list, and behaves differently on
// each version. Here each round is the command started afresh, on the files that a change affects.
import { fs, path } from '../builtins.js';
import { discover } from '../discover.js';
import { Misuse } from '../misuse.js';
import type { Options } from '../options.js';
import type { Loaded } from '../../protocol/index.js';
import { BROKEN_PIPE, onStopSignal, relaunch } from '../relaunch.js';
import { scratchFile } from '../scratch.js';
import { isScript, statOf, walk } from '../walk.js';
import { FolderWatch } from './folders.js';
import type { Round } from './round.js';

/** How long a round gets to report that it was stopped. A spec in an endless loop never does. */
const PATIENCE = 2000;

class Watcher {
  readonly #options: Options;
  readonly #folders = new FolderWatch();
  /** What each spec file loaded when it last ran to its end. */
  readonly #loaded = new Map<string, { files: Set<string>; failed: boolean }>();
  #specFiles = new Set<string>();
  #scripts = new Set<string>();
  #round: { files: string[]; stop: () => Promise<void> } | undefined;

  constructor(options: Options) {
    this.#options = options;
  }

  async watch(): Promise<never> {
    let found = (await discover(this.#options)).files;
    for (let changed: Set<string> | undefined; ;) {
      const affected = found.filter((file) => !changed || this.#isAffected(file, changed));
      this.#survey(found);
      if (affected.length > 0) {
        const due = new Set([...affected, ...(this.#round?.files ?? [])]);
        await this.stop();
        this.#startRound(found.filter((file) => due.has(file)));
      } else if (!changed) console.error('Found no spec file yet. Waiting for changes.');
      changed = await this.#folders.changes();
      found = await this.#discoverAgain();
    }
  }

  async stop(): Promise<void> {
    await this.#round?.stop();
  }

  /** A path that was given may be gone for a moment, as while a branch is checked out. */
  async #discoverAgain(): Promise<string[]> {
    try {
      return (await discover(this.#options)).files;
    } catch (error) {
      if (error instanceof Misuse) return [];
      throw error;
    }
  }

  #isAffected(file: string, changed: Set<string>): boolean {
    if (changed.has(file) || !this.#specFiles.has(file)) return true;
    const loaded = this.#loaded.get(file);
    if ([...changed].some((each) => loaded?.files.has(each))) return true;
    // A file that failed may have lacked a module, or stopped at a broken one. But a script that
    // appears during a round, or has gone again, may be the specs' own doing.
    const mayMend = (each: string): boolean =>
      isScript(each) &&
      !this.#specFiles.has(each) &&
      (this.#scripts.has(each) || (!this.#round && statOf(each) !== undefined));
    return loaded?.failed !== false && [...changed].some(mayMend);
  }

  #survey(specFiles: string[]): void {
    const tops = ['.', ...this.#options.paths].filter((given) => statOf(given)?.isDirectory());
    const walked = tops.flatMap((top) => [...walk(path.resolve(top))]);
    this.#folders.add(walked.map(({ folder }) => folder));
    this.#folders.add(specFiles.map((file) => path.dirname(file)));
    if (!this.#round) this.#scripts = new Set(walked.flatMap(({ scripts }) => scripts));
    this.#specFiles = new Set(specFiles);
  }

  #startRound(files: string[]): void {
    const round: Round = { files, loadLog: scratchFile('loaded') };
    fs.writeFileSync(round.loadLog, '');
    fs.writeFileSync(scratchFile('round.json'), JSON.stringify(round));
    const { child, ended } = relaunch({ env: { SPECDOX_ROUND: scratchFile('round.json') } });
    const over = ended.then((exitCode) => {
      if (exitCode === BROKEN_PIPE) process.exit(exitCode);
      this.#round = undefined;
      this.#learn(round);
      if (!child.killed) console.error('\nWaiting for changes. Ctrl-C ends.');
    });
    const stop = async (): Promise<void> => {
      child.kill();
      const timer = setTimeout(() => child.kill('SIGKILL'), PATIENCE);
      await over;
      clearTimeout(timer);
    };
    this.#round = { files, stop };
  }

  #learn({ files, loadLog }: Round): void {
    for (const file of files) this.#loaded.delete(file);
    for (const line of fs.readFileSync(loadLog, 'utf8').split('\n').slice(0, -1)) {
      const record = JSON.parse(line) as Loaded;
      const loaded = { files: new Set(record.files), failed: record.failed };
      for (const entry of record.entries) this.#loaded.set(entry, loaded);
      this.#folders.add(record.files.map((file) => path.dirname(file)));
    }
  }
}

export function watch(options: Options): Promise<never> {
  const watcher = new Watcher(options);
  onStopSignal((exitCode) => void watcher.stop().then(() => process.exit(exitCode)));
  return watcher.watch();
}
