// A process for each file: the spec file runs as the main script, as under `node --test`.
import { atExit, wasNodeGiven } from '../base/index.js';
import { processScope } from '../dsl/index.js';
import { tellNow } from './pipe.js';
import { isForRequireHook } from './require-hooks.js';
import type { Runner, Session } from './session.js';

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  _load(file: string, parent: null, isMain: true): unknown;
};
const { realpathSync } = process.getBuiltinModule('node:fs');
const { pathToFileURL } = process.getBuiltinModule('node:url');
const { setImmediate, setTimeout } = globalThis;

export class OwnProcess implements Runner {
  readonly #session: Session;
  readonly #file: string;
  /** Set while the file loads as an ES module. */
  #url: string | undefined;
  #hasStarted = false;
  #hasLoaded = false;

  constructor(session: Session) {
    this.#session = session;
    this.#file = session.task.files[0] ?? '';
  }

  hasLoaded = (): boolean => this.#hasLoaded;
  file = (): string => this.#file;
  finish = (): Promise<void> => this.#session.finish();

  onRest(): void {
    this.#awaitLoading();
  }

  async run(): Promise<void> {
    const file = this.#file;
    process.argv[1] = processScope.record.owner.entry = file;
    this.#session.filter.enter(file);
    atExit(() => {
      this.#session.onExit(this.#hasStarted && this.#session.ending.mayExit);
    });
    tellNow({ type: 'file', file });
    await this.#session.preload();
    // Outside any promise, so that Node reports an error in the file as it would by itself.
    setImmediate(() => {
      const url = pathToFileURL(realpathSync(file)).href;
      this.#hasStarted = true;
      if (isForRequireHook(file)) modules._load(file, null, true);
      else modules.runMain(file);
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- `require.main` is a copy of it
      this.#hasLoaded = process.mainModule !== undefined || wasNodeGiven(/preserve-symlinks/);
      if (!this.#hasLoaded) this.#url = url;
      this.#session.ending.check();
      // With no test to show that the first import is under way, leave it ample time to begin.
      setTimeout(() => {
        this.#awaitLoading();
      }, 1000).unref();
    });
  }

  /** `runMain` returns no promise, but a second import of a module waits for the first. */
  #awaitLoading(): void {
    const url = this.#url;
    if (url === undefined) return;
    this.#url = undefined;
    const onLoaded = (): void => {
      this.#hasLoaded = true;
      this.#session.ending.check();
    };
    import(url).then(onLoaded, onLoaded);
  }
}
