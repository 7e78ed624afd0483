import { timers } from './built-ins.js';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  if ((typeof value !== 'object' || value === null) && typeof value !== 'function') return false;
  try {
    return typeof (value as { then?: unknown }).then === 'function';
  } catch {
    return false;
  }
}

/** Keeps a promise that nobody will await from failing a second time, as an unhandled rejection. */
export function abandon(promise: PromiseLike<unknown>): void {
  // Only a real promise: `then` on a lazy thenable, such as a query builder, would run it.
  if (promise instanceof Promise) void Promise.prototype.then.call(promise, null, () => undefined);
}

/** Like `then`, but calls `next` synchronously if the value is not a promise. */
export function andThen<T, R>(
  value: T | PromiseLike<T>,
  next: (value: T) => R | Promise<R>,
): R | Promise<R> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** The longest delay that a timer takes: with a longer one it fires at once. Also used to mean "no limit". */
export const LONGEST_DELAY = 2 ** 31 - 1;

export const TIMED_OUT = Symbol('timed out');

export function within<T>(
  milliseconds: number,
  work: PromiseLike<T>,
): Promise<T | typeof TIMED_OUT> {
  if (milliseconds > LONGEST_DELAY) return Promise.resolve(work);
  let timer: NodeJS.Timeout;
  const deadline = new Promise<typeof TIMED_OUT>((resolve) => {
    timer = timers.setTimeout(resolve, Math.max(milliseconds, 0), TIMED_OUT);
  });
  return Promise.race([work, deadline]).finally(() => {
    timers.clearTimeout(timer);
  });
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => timers.setTimeout(resolve, milliseconds));
}

export const nextTurn = (): Promise<void> => new Promise((resolve) => timers.setImmediate(resolve));
