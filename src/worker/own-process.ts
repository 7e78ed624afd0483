// A process for each file: the spec file runs as the main script, as under `node --test`.
import { wasNodeGiven } from '../base/index.js';
import { processScope } from '../dsl/index.js';
import type { Work } from './ending.js';
import { looksLikeSpecs } from './load-file.js';
import { tellNow } from './pipe.js';
import { isForRequireHook } from './require-hooks.js';
import type { Session } from './session.js';
import { running } from './steps.js';

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  _load(file: string, parent: null, isMain: true): unknown;
};
const { realpathSync } = process.getBuiltinModule('node:fs');
const { pathToFileURL } = process.getBuiltinModule('node:url');
const { setImmediate, setTimeout } = globalThis;

export class OwnProcess implements Work {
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

  isSpecs = (): boolean => this.#hasTests || looksLikeSpecs(this.#file);
  file = (): string => this.#file;
  finish = (): Promise<void> => this.#session.finish();

  /** `runMain` returns no promise, but a second import of a module waits for the first. */
  hasLoaded(): boolean {
    if (this.#url !== undefined && this.#hasTests) this.#awaitLoading(this.#url);
    return this.#hasLoaded;
  }

  async run(): Promise<void> {
    const file = this.#file;
    process.argv[1] = processScope.record.owner.entry = file;
    this.#session.filter.enter(file);
    process.on('exit', () => {
      this.#session.onExit(this.#mayExit);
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
        if (this.#url !== undefined) this.#awaitLoading(url);
      }, 1000).unref();
    });
  }

  #awaitLoading(url: string): void {
    this.#url = undefined;
    const onLoaded = (): void => {
      this.#hasLoaded = true;
      this.#session.ending.check();
    };
    import(url).then(onLoaded, onLoaded);
  }

  get #hasTests(): boolean {
    return Boolean(this.#session.ending.root?.subtests.length);
  }

  /** Whether `process.exit` loses nothing, as in the last hook, or at the end of a plain script. */
  get #mayExit(): boolean {
    if (!this.#hasTests) return this.#hasStarted && !looksLikeSpecs(this.#file);
    return this.#session.ending.hasAllResults && (this.#hasLoaded || running.length > 0);
  }
}
