// A process for each file: the spec file runs as the main script, as under `node --test`.
import { atExit } from '../base/index.js';
import { processScope } from '../dsl/index.js';
import { reportIncident } from '../should/index.js';
import { looksLikeSpecs } from './load-file.js';
import { afterMainImport } from './node-versions.js';
import { tellNow } from './pipe.js';
import { isForRequireHook } from './require-hooks.js';
import type { Runner, Session } from './session.js';
import { running } from './steps.js';

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  _load(file: string, parent: null, isMain: true): unknown;
};
const { setImmediate } = globalThis;

export class OwnProcess implements Runner {
  readonly #session: Session;
  readonly #file: string;
  #hasStarted = false;
  #hasLoaded = false;
  #hasThrown = false;
  /** What was thrown as the file loaded, and went to a handler of the program's alone. */
  #swallowed: { thrown: unknown } | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.#file = session.task.files[0] ?? '';
  }

  hasLoaded = (): boolean => this.#hasLoaded;
  file = (): string => this.#file;

  async finish(): Promise<void> {
    // A plain script may be trying its handler.
    if (this.#swallowed && looksLikeSpecs(this.#file))
      reportIncident({ entry: this.#file, titles: [] }, this.#swallowed.thrown);
    // Node's exit code for a top-level await that never settles is one that a spec can overwrite.
    if (this.#hasLoaded) await this.#session.finish();
    else await this.#session.ending.root?.harness.teardown(true);
  }

  async run(): Promise<void> {
    const file = this.#file;
    process.argv[1] = processScope.record.owner.entry = file;
    this.#session.filter.enter(file);
    atExit(() => {
      this.#session.onExit(this.#hasStarted && this.#session.ending.mayExit);
    });
    process.on('uncaughtExceptionMonitor', (thrown) => {
      // A running test may be trying a handler.
      if (this.#hasLoaded || (running.length > 0 && !this.#hasThrown)) return;
      if (!this.#session.ending.root || process.hasUncaughtExceptionCaptureCallback())
        this.#swallowed ??= { thrown };
    });
    tellNow({ type: 'file', file });
    await this.#session.preload();
    // Outside any promise, so that Node reports an error in the file as it would by itself.
    setImmediate(() => {
      this.#load();
    });
  }

  #load(): void {
    const onLoaded = (): void => {
      stopListening();
      this.#hasLoaded = true;
      this.#session.ending.check();
    };
    // What the file throws is to be heard while it still counts as loading.
    const onEnd = (hasThrown: boolean): void => {
      this.#hasThrown = hasThrown;
      if (hasThrown) setImmediate(onLoaded);
      else onLoaded();
    };
    const stopListening = afterMainImport(onEnd);
    let hasThrown = true;
    this.#hasStarted = true;
    try {
      if (isForRequireHook(this.#file)) modules._load(this.#file, null, true);
      else modules.runMain(this.#file);
      hasThrown = false;
    } finally {
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- `require.main` is a copy of it
      if (hasThrown || process.mainModule !== undefined) onEnd(hasThrown);
    }
  }
}
