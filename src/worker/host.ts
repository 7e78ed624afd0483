// `--no-isolate`: runs many spec files in one process, each as a suite named by its path. A file
// loads only when the one before it has run, so that their top-level code never overlaps. Its suite
// is defined earlier, since node:test runs the root's `after` hooks as soon as it has nothing queued.
import { timers } from '../base/index.js';
import { inFile } from '../dsl/index.js';
import { STALLED, type Work } from './ending.js';
import { suiteBeingDefined, type Test } from './internals.js';
import { loadFile } from './load-file.js';
import { tellNow } from './pipe.js';
import type { Session } from './session.js';
import { forgetTests, shareProcess } from './share-process.js';

export class Host implements Work {
  readonly #session: Session;
  #current = '';
  #running: AbortController | undefined;
  #hasLoaded = false;

  constructor(session: Session) {
    this.#session = session;
  }

  hasLoaded = (): boolean => this.#hasLoaded;
  file = (): string => this.#current;
  finish = (): Promise<void> => this.#session.finish();

  giveUpFile(): boolean {
    if (!this.#running || this.#running.signal.aborted) return false;
    this.#running.abort(new Error(`The file ${STALLED}`));
    return true;
  }

  async run(): Promise<void> {
    const { task, filter } = this.#session;
    const root = this.#session.startTests();
    shareProcess(root, this.file);
    const [preloading] = await Promise.allSettled([this.#session.preload()]);

    let previous: Promise<unknown> = Promise.resolve();
    for (const file of task.files) {
      root.entryFile = file;
      await new Promise<void>((defineNext) => {
        previous = this.#defineSuite(file, previous, defineNext, async () => {
          if (filter.bail?.hasFailed()) return;
          tellNow({ type: 'file', file });
          // Each file fails with a broken preload, as it would in a process of its own.
          if (preloading.status === 'rejected') throw preloading.reason;
          filter.enter(file);
          await inFile(file, () => loadFile(file));
        });
      });
    }
    this.#hasLoaded = true;
    await previous;
    this.#running = undefined;
  }

  async #defineSuite(
    file: string,
    turn: Promise<unknown>,
    onLoaded: () => void,
    load: () => Promise<void>,
  ): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    let suite: Test | undefined;
    await process.getBuiltinModule('node:test').describe(file, { signal }, async () => {
      const own = (suite = suiteBeingDefined());
      await turn;
      // Lets what the last file left for the next turn of the event loop happen in its own time.
      await new Promise((resolve) => timers.setImmediate(resolve));
      this.#running = controller;
      // So that what the file prints as it loads is known to be its own. The first is not queued
      // until it has loaded, and needs no such help.
      if (this.#current !== '') own.reportStarted();
      this.#current = file;
      await new Promise((resolve, reject) => {
        signal.addEventListener('abort', resolve);
        own.runInAsyncScope(load).then(resolve, reject);
      }).finally(onLoaded);
    });
    forgetTests(suite);
  }
}
