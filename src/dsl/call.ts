import { abandon, isThenable, timers, TIMED_OUT, UsageError, within } from '../base/index.js';
import { describePlace, restack } from '../failure/index.js';
import type { Place } from '../protocol/index.js';
import type { Done, HookOptions } from './types.js';

/** A hook or the body of a spec. */
export interface Hook extends HookOptions {
  /** The hook's kind, as a report names it; undefined for the body of a spec. */
  during: string | undefined;
  fn: (t: never, done: Done) => unknown;
  place: Place;
}

/** For an error that no line of the user's throws, but which is about the one at `place`. */
export const errorAt = <E extends Error>(error: E, place: Place): E =>
  restack(error, [`    at ${describePlace(place)}`]);

export const timeoutError = (what: string, limit: number, place: Place): Error =>
  errorAt(
    Object.defineProperty(new Error(`${what} timed out after ${limit}ms`), 'name', {
      value: 'Timeout',
    }),
    place,
  );

function callWithDone({ fn, place }: Hook, t: object): Promise<void> {
  let done: Done = () => undefined;
  const finished = new Promise<void>((resolve, reject) => {
    let calls = 0;
    done = (error) => {
      if (++calls > 1) throw restack(new UsageError('done was called more than once'));
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is the user's
      if (error) reject(error);
      else resolve();
    };
  });
  // If `fn` throws, nobody will wait for it.
  abandon(finished);
  const returned = fn.call(t, t as never, done);
  if (!(returned instanceof Promise)) return finished;
  abandon(returned);
  throw errorAt(
    new UsageError('this function takes done and also returns a promise: drop one of the two'),
    place,
  );
}

export function untilAborted(work: PromiseLike<unknown>, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      reject(signal.reason as Error);
    };
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    void Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => {
        signal.removeEventListener('abort', stop);
      });
  });
}

/** Calls a hook or body as node:test would. Returns a promise only if there is something to await. */
export function call(hook: Hook, t: object): PromiseLike<unknown> | undefined {
  const { fn, timeout, signal, during = 'the spec', place } = hook;
  signal?.throwIfAborted();
  const started = timers.now();
  const returned =
    fn.length === 2 ? callWithDone(hook, t) : (fn as (t: object) => unknown).call(t, t);
  // No timer can fire while a function blocks, so the time is looked at too.
  const keepToLimit = (outcome?: unknown): undefined => {
    if (timeout === undefined) return;
    if (outcome === TIMED_OUT || timers.now() - started > timeout)
      throw timeoutError(during, timeout, place);
  };
  if (!isThenable(returned)) {
    keepToLimit();
    return undefined;
  }
  const work = signal ? untilAborted(returned, signal) : returned;
  return timeout === undefined ? work : within(timeout, work).then(keepToLimit);
}
