// A page's timers end with its window. Otherwise the timer of a toast or a cache would hold the
// process for minutes, and then fire in a process that has no document.
import { sleep, timers } from '../base/index.js';

/** In milliseconds. A timer that is due this soon may hold a check, so it is waited for. */
const SOON = 1000;

/** When each timer is due. An interval never is. */
const pending = new Map<NodeJS.Timeout, number>();

let hasWindow = false;

type Start = (callback: unknown, delay?: unknown, ...args: unknown[]) => NodeJS.Timeout;

/** A proxy keeps the function's name, and its form for `util.promisify`. */
function starting(start: unknown, dueAt: (delay: number) => number): Start {
  return new Proxy(start as Start, {
    apply(target, _, [callback, delay, ...args]: unknown[]) {
      // A package may have kept this function, and call it for a file that has no window.
      const isPages = hasWindow;
      const whileOpen = function (this: unknown, ...given: unknown[]): void {
        if (hasWindow || !isPages) Reflect.apply(callback as () => void, this, given);
      };
      const timer = target(typeof callback === 'function' ? whileOpen : callback, delay, ...args);
      if (isPages) pending.set(timer, dueAt(Number(delay) || 0));
      return timer;
    },
  });
}

function clear(timer: NodeJS.Timeout): void {
  pending.delete(timer);
  timers.clearTimeout(timer);
}

/** The same for every window, so that a package which keeps one of them can serve many files. */
const globals = {
  setTimeout: starting(timers.setTimeout, (delay) => timers.now() + delay),
  setInterval: starting(timers.setInterval, () => Infinity),
  clearTimeout: clear,
  clearInterval: clear,
};

/** Gives the globals that take the place of Node's timers. */
export function beginPageTimers(): object {
  hasWindow = true;
  return globals;
}

/** Waits for the timers that are due soon, and those that they set. The others are never called. */
export async function endPageTimers(): Promise<void> {
  const limit = timers.now() + SOON;
  const nextDue = (): number =>
    [...pending].reduce(
      (next, [timer, due]) => (timer.hasRef() ? Math.min(next, due) : next),
      Infinity,
    );
  for (let due; (due = nextDue()) <= limit;) {
    const now = timers.now();
    await sleep(Math.max(due - now, 0) + 1);
    for (const [timer, each] of pending) if (each <= Math.max(due, now)) pending.delete(timer);
  }
  for (const timer of pending.keys()) timer.unref();
  pending.clear();
  hasWindow = false;
}
