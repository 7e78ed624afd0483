// A process for each file: the spec file runs as the main script, as under `node --test`.
import { timers } from '../base/index.js';
import { processScope } from '../dsl/index.js';
import { atExit, type Caught } from '../protocol/index.js';
import { reportIncident } from '../should/index.js';
import { looksLikeSpecs } from './load-file.js';
import { afterMainImport } from './main-import.js';
import { tellNow } from './pipe.js';
import { isForRequireHook } from './require-hooks.js';
import type { Runner, Session } from './session.js';

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  _load(file: string, parent: null, isMain: true): unknown;
};
// Taken now, since a spec may mock them.
const off = process.removeListener.bind(process);

export class OwnProcess implements Runner {
  readonly #session: Session;
  readonly #file: string;
  #hasStarted = false;
  #hasLoaded = false;
  /** What the file threw as it loaded. Unless node:test heard it, a handler may have swallowed it. */
  #failure: (Caught & { isHeard: boolean }) | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.#file = session.task.files[0] ?? '';
  }

  hasLoaded = (): boolean => this.#hasLoaded;
  file = (): string => this.#file;

  async finish(): Promise<void> {
    if (this.#failure?.isHeard === false)
      reportIncident({ entry: this.#file, titles: [] }, this.#failure.thrown);
    // Node's exit code for a top-level await that never settles is one that a spec can overwrite.
    if (this.#hasLoaded) await this.#session.finish();
    else await this.#session.ending.root?.harness.teardown(true);
  }

  async run(): Promise<void> {
    const file = this.#file;
    process.argv[1] = processScope.record.owner.entry = file;
    this.#session.filter.enter(file);
    atExit(() => {
      this.#session.onExit(this.#hasStarted && !this.#failure && this.#session.ending.mayExit);
    });
    tellNow({ type: 'file', file });
    await this.#session.preload();
    // Outside any promise, so that Node reports an error in the file as it would by itself.
    timers.setImmediate(() => {
      this.#load();
    });
  }

  #load(): void {
    const onEnd = (failure?: Caught): void => {
      stopListening();
      const { ending } = this.#session;
      const isHeard = Boolean(ending.root) && !process.hasUncaughtExceptionCaptureCallback();
      // A plain script may be trying its handler.
      if (failure && looksLikeSpecs(this.#file)) this.#failure = { ...failure, isHeard };
      this.#hasLoaded = true;
      ending.check();
    };
    const stopListening = afterMainImport(onEnd);
    const onThrow = (thrown: unknown): void => {
      onEnd({ thrown });
    };
    this.#hasStarted = true;
    // Not a `catch`, after which Node would show our line as the place of the error.
    process.once('uncaughtExceptionMonitor', onThrow);
    if (isForRequireHook(this.#file)) modules._load(this.#file, null, true);
    else modules.runMain(this.#file);
    off('uncaughtExceptionMonitor', onThrow);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- `require.main` is a copy of it
    if (process.mainModule !== undefined) onEnd();
  }
}
