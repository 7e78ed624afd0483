// Reports uncaught errors that belong to no running test. Node would give only text: on stderr if the error ends
// the process, and otherwise in a diagnostic without a stack.
import { types } from '../base/index.js';
import { problemOf, userFrames } from '../failure/index.js';
import { hasEnded, hookKind, standInForNodeListeners } from '../node-test/index.js';
import type { StrayError } from '../protocol/index.js';
import { relay } from './events.js';
import { currentOwner } from './owners.js';
import { flush } from './pipe.js';

/** Calls `onCrash`, which must end the process, instead of letting Node print a fatal error. */
export function catchCrash(onCrash: (error: Error) => void): void {
  process.on('uncaughtExceptionMonitor', (thrown: unknown) => {
    const isHandled =
      process.hasUncaughtExceptionCaptureCallback() ||
      process.listenerCount('uncaughtException') > 0;
    // Leave a thrown non-error to Node: it has no stack, so only Node knows where it was thrown.
    if (!isHandled && types.isNativeError(thrown))
      process.setUncaughtExceptionCaptureCallback(onCrash);
  });
}

/** Call it once node:test listens for uncaught errors. */
export function catchStrayErrors(): void {
  standInForNodeListeners((thrown) => {
    const owner = currentOwner();
    const hook = owner && hookKind(owner);
    if (owner && !hook && !hasEnded(owner)) return false;
    const problem = problemOf(thrown);
    const test = hook ? undefined : owner?.name;
    const stray: StrayError = { problem, hook, test, place: owner?.loc };
    const origin = owner ? `after "${hook ?? test}" had ended` : 'outside any test';
    // node:test's own reporters show only `message`, so it includes the first frame.
    const [frame = ''] = types.isNativeError(thrown) ? userFrames(thrown) : [];
    const message = `Uncaught ${problem.name} ${origin}: ${problem.message} ${frame.trim()}`.trim();
    const data = { nesting: 0, level: 'error', message, stray };
    relay('test:diagnostic', data);
    flush();
    return true;
  });
}
