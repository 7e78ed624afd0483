// Calling a hook or the body of a spec.
import { abandon, isThenable, UsageError } from '../base/index.js';
import { describePlace, restack } from '../failure/index.js';
import type { Place } from '../protocol/index.js';
import type { Done, HookOptions } from './types.js';

/** A function of the user's that is called with a context: a hook, or the body of a spec. */
export interface Hook extends HookOptions {
  /** The hook's kind, as a report names it; undefined for the body of a spec. */
  during: string | undefined;
  fn: (t: never, done: Done) => unknown;
  place: Place;
  /** Whether the function still passes if it blocks past its timeout and then returns. */
  mayBlock?: boolean;
}

/** The hooks that enforce their own timeout, as mocha's do. `--timeout` is not applied to them. */
export const selfTimed = new WeakSet<Hook>();

/** Points the stack of an error that specdox creates at `place` in the user's code. */
export const errorAt = <E extends Error>(error: E, place: Place): E =>
  restack(error, [`    at ${describePlace(place)}`]);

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
  // If `fn` throws, nothing awaits `finished`, so its rejection must not count as unhandled.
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
  const { fn, signal } = hook;
  signal?.throwIfAborted();
  const returned =
    fn.length === 2 ? callWithDone(hook, t) : (fn as (t: object) => unknown).call(t, t);
  if (!isThenable(returned)) return undefined;
  return signal ? untilAborted(returned, signal) : returned;
}

/** How a function ended: `value` is what it returned, or what it threw. */
export interface Completion {
  threw: boolean;
  value: unknown;
}

/** Runs `body` and then `end`, synchronously if the body is not async. Returns the result of `end`. */
export function afterBody<R>(
  body: () => unknown,
  end: (completion: Completion) => R,
): R | Promise<R> {
  let returned: unknown;
  try {
    returned = body();
  } catch (value) {
    return end({ threw: true, value });
  }
  if (!isThenable(returned)) return end({ threw: false, value: returned });
  return Promise.resolve(returned).then(
    (value) => end({ threw: false, value }),
    (value: unknown) => end({ threw: true, value }),
  );
}
