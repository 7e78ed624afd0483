// A process for each file: the spec file runs as the main script, as under `node --test`.
import { atExit } from '../base/index.js';
import { processScope } from '../dsl/index.js';
import { afterMainImport } from './node-versions.js';
import { tellNow } from './pipe.js';
import { isForRequireHook } from './require-hooks.js';
import type { Runner, Session } from './session.js';

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  _load(file: string, parent: null, isMain: true): unknown;
};
const { setImmediate } = globalThis;

export class OwnProcess implements Runner {
  readonly #session: Session;
  readonly #file: string;
  #hasStarted = false;
  #hasLoaded = false;

  constructor(session: Session) {
    this.#session = session;
    this.#file = session.task.files[0] ?? '';
  }

  hasLoaded = (): boolean => this.#hasLoaded;
  file = (): string => this.#file;
  finish = (): Promise<void> => this.#session.finish();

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
      const onLoaded = (): void => {
        stopListening();
        this.#hasLoaded = true;
        this.#session.ending.check();
      };
      const stopListening = afterMainImport(onLoaded);
      this.#hasStarted = true;
      if (isForRequireHook(file)) modules._load(file, null, true);
      else modules.runMain(file);
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- `require.main` is a copy of it
      if (process.mainModule !== undefined) onLoaded();
    });
  }
}
