// With a process for each file, the file runs as the main script, as it does under `node --test`.
import { fs, timers, types } from '../base/index.js';
import { afterMainImport } from '../node-test/index.js';
import type { Caught } from '../protocol/index.js';
import { isForRequireHook } from './require-hooks.js';

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  _load(file: string, parent: null, isMain: true): unknown;
};
const emitter: NodeJS.EventEmitter = process;
const off = emitter.removeListener.bind(emitter);

const SIGN_OF_SPECS =
  /specdox|node:test|(?<![.\w])(describe|context|suite|it|specify|test)[.\w]*\(/;

/** For a file that has defined no test: whether it might have, or is a plain script. */
export function looksLikeSpecs(file: string): boolean {
  try {
    return SIGN_OF_SPECS.test(fs.readFileSync(file, 'utf8'));
  } catch {
    return true;
  }
}

/** Call it from `uncaughtExceptionMonitor`, so that no listener hears of this one error. */
function withholdUncaught(): void {
  process.setUncaughtExceptionCaptureCallback(() => {
    process.setUncaughtExceptionCaptureCallback(null);
  });
}

/** Rejects if the file does not load. `hasTests` tells whether node:test listens for errors. */
export function runAsMain(file: string, hasTests: () => boolean): Promise<void> {
  // Outside any promise, so that the file's callbacks run in the order that Node would give them.
  return new Promise((resolve, reject) =>
    timers.setImmediate(() => {
      let isSynchronous = true;
      let isWithheld = false;
      const end = (failure?: Caught): void => {
        const settle = (): void => {
          stopListening();
          off('uncaughtExceptionMonitor', onUncaught);
          // A plain script may be trying its own handler.
          // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the user's
          if (failure && (isWithheld || looksLikeSpecs(file))) reject(failure.thrown);
          else resolve();
        };
        // Node may have yet to raise the error.
        if (failure) timers.setImmediate(settle);
        else settle();
      };
      const onUncaught = (thrown: unknown, origin: string): void => {
        if (!isSynchronous && origin !== 'unhandledRejection') return;
        const hasHandler =
          process.hasUncaughtExceptionCaptureCallback() ||
          process.listenerCount('uncaughtException') > Number(hasTests());
        // Only Node's account of a crash tells where a value that is no error was thrown.
        isWithheld = !hasHandler && (hasTests() || types.isNativeError(thrown));
        if (isWithheld) withholdUncaught();
        if (isWithheld || isSynchronous) end({ thrown });
        isSynchronous = false;
      };
      const stopListening = afterMainImport(end);
      emitter.on('uncaughtExceptionMonitor', onUncaught);
      if (isForRequireHook(file)) modules._load(file, null, true);
      else modules.runMain(file);
      isSynchronous = false;
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- `require.main` is a copy of it
      if (process.mainModule !== undefined) end();
    }),
  );
}
