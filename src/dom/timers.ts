// A page's timers end with its window. Otherwise the timer of a toast or a cache would hold the
// process for minutes, and then fire in a process that has no document.
import { realPathOf, sleep, timers } from '../base/index.js';
import { Caller, currentEntry, timeLimit } from '../dsl/index.js';
import { captureSite, placeOf, type Site, userFrames } from '../failure/index.js';
import { isSpentTimer } from '../node-test/index.js';

/** In milliseconds. Closing waits for timers that are due this soon, since they may contain a check. */
const SOON = 1000;
/** In milliseconds: the longest that closing waits, even if slow callbacks keep setting timers. */
const LONGEST_CLOSE = 5000;

const NEVER_FIRED =
  'This timer never fired, since the window closed before it was due. If it holds a check, await it. If not, clear it.';

interface PageTimer {
  /** When the timer fires. Infinity for an interval, so that closing never waits for one. */
  due: number;
  /** The call that set the timer. It is kept only for a timeout that may outlast the window. */
  origin?: { site: Site; entry: string } | undefined;
}

const pending = new Map<NodeJS.Timeout, PageTimer>();

let hasWindow = false;
let isClosing = false;

type StartTimer = (callback: unknown, delay?: unknown, ...args: unknown[]) => NodeJS.Timeout;

/** A proxy keeps the function's name, and its form for `util.promisify`. */
function starting(start: unknown, repeats: boolean): StartTimer {
  function apply(target: StartTimer, _: unknown, [callback, delay, ...args]: unknown[]) {
    // A package may have kept this function, and call it for a file that has no window.
    const isPages = hasWindow;
    const whileOpen = function (this: unknown, ...given: unknown[]): void {
      if (hasWindow || !isPages) Reflect.apply(callback as () => void, this, given);
    };
    const timer = target(typeof callback === 'function' ? whileOpen : callback, delay, ...args);
    if (!isPages) return timer;
    const wait = Number(delay) || 0;
    const mayOutlast = !repeats && (wait > SOON || isClosing);
    pending.set(timer, {
      due: repeats ? Infinity : timers.now() + wait,
      origin: mayOutlast ? { site: captureSite(1, apply), entry: currentEntry() } : undefined,
    });
    return timer;
  }
  return new Proxy(start as StartTimer, { apply });
}

function clear(timer: NodeJS.Timeout): void {
  pending.delete(timer);
  timers.clearTimeout(timer);
}

/** Shared by all windows, so that a package which keeps a reference still works in later files. */
const globals = {
  setTimeout: starting(timers.setTimeout, false),
  setInterval: starting(timers.setInterval, true),
  clearTimeout: clear,
  clearInterval: clear,
};

/** Gives the globals that take the place of Node's timers. */
export function beginPageTimers(): object {
  hasWindow = true;
  return globals;
}

/** Warns of an unfired timer that the spec file set, since it may contain a check. Other code's timers do not. */
function noticeIfOfSpecFile({ origin }: PageTimer): void {
  // After a timeout, the timer is likely what the spec was waiting for.
  if (!origin || timeLimit.hasGivenUp) return;
  const place = placeOf(userFrames(origin.site));
  if (realPathOf(place.file) === realPathOf(origin.entry)) new Caller().notice(NEVER_FIRED, place);
}

function timeToNextTimer(): number {
  let next = Infinity;
  for (const [timer, { due }] of pending) {
    if (isSpentTimer(timer)) pending.delete(timer);
    else if (timer.hasRef()) next = Math.min(next, due);
  }
  return Math.max(next - timers.now(), 1);
}

/** Waits for the timers that are due soon, and for timers that those set. Later timers never fire. */
export async function endPageTimers(): Promise<void> {
  const limit = timers.now() + LONGEST_CLOSE;
  isClosing = true;
  // Only the waits count towards `SOON`, so a busy machine fires no fewer timers than an idle one.
  for (let left = SOON, wait; (wait = timeToNextTimer()) <= left && timers.now() < limit;) {
    left -= wait;
    await sleep(wait);
  }
  for (const [timer, each] of pending) {
    if (timer.hasRef()) noticeIfOfSpecFile(each);
    timer.unref();
  }
  pending.clear();
  hasWindow = isClosing = false;
}
