// With a process for each file, the file runs as the main script, as it does under `node --test`.
import { fs, memoized, nextTurn, scriptOf, timers } from '../base/index.js';
import { runMain } from '../loader/index.js';
import { afterMainImport } from '../node-test/index.js';
import type { Caught } from '../protocol/index.js';

const off = process.removeListener.bind(process);

const TEST_MODULE = /^(specdox|node:test)(\/|$)/;
const TEST_WORD = /^(describe|context|suite|it|specify|test)$/;
/** This also matches in comments and strings, so it only tells which files are worth parsing. */
const HINT = /specdox|node:test|\b(describe|context|suite|it|specify|test)\s*[.(]/;

/** For a file that has defined no test: whether it looks like a spec file, and not like a plain script. */
export const looksLikeSpecs = memoized((file: string): boolean => {
  try {
    if (!HINT.test(fs.readFileSync(file, 'utf8'))) return false;
    const { specifiers, calls } = scriptOf(file);
    return (
      specifiers.some((specifier) => TEST_MODULE.test(specifier)) ||
      calls.some(({ words: [first = ''] }) => TEST_WORD.test(first))
    );
  } catch {
    // The file may have mocked the file system.
    return true;
  }
});

/**
 * Rejects if a spec file throws as it loads and a handler keeps the process alive. Never rejects for a plain
 * script, which may be testing its own error handler.
 */
export async function runAsMain(file: string): Promise<void> {
  const failure = await new Promise<Caught | undefined>((resolve) => {
    // Outside any promise, so that the file's callbacks run in the order that Node would give them.
    timers.setImmediate(load, file, resolve);
  });
  if (!failure) return;
  // Node may not have raised the error as an uncaught exception yet.
  await nextTurn();
  if (looksLikeSpecs(file)) throw failure.thrown;
}

function load(file: string, onEnd: (failure?: Caught) => void): void {
  const end = (failure?: Caught): void => {
    stopListening();
    onEnd(failure);
  };
  const stopListening = afterMainImport(end);
  const onThrow = (thrown: unknown): void => {
    end({ thrown });
  };
  // Not a `catch`, which would keep the error from the file's own handlers.
  process.once('uncaughtExceptionMonitor', onThrow);
  runMain(file);
  off('uncaughtExceptionMonitor', onThrow);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- `require.main` is a copy of it
  if (process.mainModule !== undefined) end();
}
