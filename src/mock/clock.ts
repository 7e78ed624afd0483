// The clock of @sinonjs/fake-timers, set up so that the libraries of a DOM suite keep going.
import type * as FakeTimers from '@sinonjs/fake-timers';
import { counted, isLimit, requireLibrary, timers } from '../base/index.js';
import { errorAt, innermostRunning } from '../dsl/index.js';
import { type AnyFunction, type Change, isPlainObject } from '../should/index.js';
import { show } from '../values/index.js';
import { isReplaceable, makeChange, refuse, swapper, syncImports, withValue } from './changes.js';
import { globalObjects } from './stubs.js';

export type Clock = FakeTimers.Clock;
export type ClockOptions = Omit<FakeTimers.Config, 'target'>;

const OPTIONS = `now toFake toNotFake loopLimit shouldAdvanceTime advanceTimeDelta
  shouldClearNativeTimers ignoreMissingTimers`.split(/\s+/);
/** Node's own streams stall without these, and they take no time. */
const LEFT_REAL: FakeTimers.FakeMethod[] = ['nextTick', 'queueMicrotask'];
const TIMERS = ['setTimeout', 'setInterval', 'setImmediate'] as const;
const CLEARERS = ['clearTimeout', 'clearInterval', 'clearImmediate'] as const;
const OF_WINDOWS = [
  'requestAnimationFrame',
  'cancelAnimationFrame',
  'requestIdleCallback',
  'cancelIdleCallback',
];
const GLOBALS = [
  ...TIMERS,
  ...CLEARERS,
  ...OF_WINDOWS,
  'Date',
  'performance',
  'Intl',
  'Temporal',
  'scheduler',
  'queueMicrotask',
];

/** The properties that the library may replace. */
function timeProperties(): [object: object, key: string][] {
  const groups: [object, readonly string[]][] = [
    ...globalObjects().map((global): [object, string[]] => [global, GLOBALS]),
    [process, ['hrtime', 'nextTick']],
    [process.getBuiltinModule('node:timers'), [...TIMERS, ...CLEARERS]],
    [process.getBuiltinModule('node:timers/promises'), TIMERS],
    [process.getBuiltinModule('node:perf_hooks').performance, ['now']],
  ];
  return groups
    .flatMap(([object, keys]) => keys.map((key): [object, string] => [object, key]))
    .filter(([object, key]) => key in object && isReplaceable(object, key));
}

/** Makes each of those properties a plain value, and returns what exchanges it with the original. */
function setAside(): (() => void)[] {
  return timeProperties().map(([object, key]) => {
    const swap = swapper(object, key, withValue(object, key, Reflect.get(object, key)));
    swap();
    return swap;
  });
}

/** Handles that keep the process alive without being work in progress. */
const LISTENERS = ['TCPServerWrap', 'FSEventWrap', 'MessagePort', 'PipeWrap', 'TTYWrap'];
const IDLE_SECONDS = 5;

/** The DSL fails a spec that waits while the event loop is empty, but an open server hides that. */
function failIdleSpecs(time: FakeTime): NodeJS.Timeout {
  let [last, seconds]: [unknown[], number] = [[], 0];
  const look = (): void => {
    const [spec] = innermostRunning();
    const advice = time.explainWait();
    const isIdle = process.getActiveResourcesInfo().every((name) => LISTENERS.includes(name));
    seconds = isIdle && spec === last[0] && time.clock.now === last[1] ? seconds + 1 : 0;
    last = [spec, time.clock.now];
    if (seconds < IDLE_SECONDS || !advice || !spec || isLimit(spec.about.timeout)) return;
    const message = `the spec has waited ${seconds} seconds with nothing to do. If it may wait longer, give it a timeout.`;
    spec.stop({ thrown: errorAt(new Error(`${message}\n${advice}`), spec.place) });
  };
  return timers.setInterval(look, 1000).unref();
}

/** The clock that is in place, if one is. */
let current: Change | undefined;

class FakeTime implements Change {
  readonly clock: Clock;
  readonly #swaps = setAside();
  #tickMode: FakeTimers.SetTickModeConfig;
  #idleWatch: NodeJS.Timeout | undefined;

  constructor(config: FakeTimers.Config) {
    const library = requireLibrary('@sinonjs/fake-timers') as typeof FakeTimers;
    // Anew each time, since a DOM may have brought other globals.
    const { install, timers: real } = library.withGlobal(globalThis);
    try {
      this.clock = install(config);
      // The name of the library's class would be written into snapshots.
      Object.defineProperty(Reflect.getPrototypeOf(new this.clock.Date())?.constructor, 'name', {
        value: 'Date',
      });
      this.#fakeWindow();
    } finally {
      this.#swap();
    }
    this.#tickMode = this.#stopTicking();
    this.#runDueTimers();
    this.#fallBackOn(real);
  }

  apply(): void {
    this.#swap();
    this.clock.setTickMode(this.#tickMode);
    this.#idleWatch = failIdleSpecs(this);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
  }

  undo(): void {
    this.#swap();
    this.#tickMode = this.#stopTicking();
    timers.clearInterval(this.#idleWatch);
    current = undefined;
  }

  explainWait(): string | undefined {
    const waiting = [...(this.clock.timers?.values() ?? [])];
    if (current !== this || waiting.length === 0) return undefined;
    const next = waiting.reduce((soonest, { callAt = 0 }) => Math.min(soonest, callAt), Infinity);
    const delay = next - this.clock.now;
    return (
      `The fake clock holds ${counted(waiting.length, 'timer')} that nobody has advanced, ` +
      `the next due in ${delay} ms: write await clock.tickAsync(${delay}) before you wait for it.`
    );
  }

  #swap(): void {
    for (const swap of this.#swaps) swap();
    syncImports();
  }

  #stopTicking(): FakeTimers.SetTickModeConfig {
    const { tickMode } = this.clock;
    this.clock.setTickMode({ mode: 'manual' });
    return tickMode as FakeTimers.SetTickModeConfig;
  }

  #fakeWindow(): void {
    const [, window] = globalObjects();
    const { clock } = this;
    if (window) {
      for (const key of clock.methods.filter((name) => name in window))
        Reflect.set(window, key, Reflect.get(globalThis, key));
    }
    if (!('document' in globalThis) || !clock.methods.includes('setTimeout')) return;
    // Testing Library advances a fake clock while it waits, but only through this global.
    const { jest } = globalThis as { jest?: object };
    const withClock = { __proto__: jest ?? Object.prototype, advanceTimersByTime: clock.tick };
    const swap = swapper(globalThis, 'jest', withValue(globalThis, 'jest', withClock));
    swap();
    this.#swaps.push(swap);
  }

  /** A timer with no delay needs no time, so it fires by itself. React and user-event wait for those. */
  #runDueTimers(): void {
    const { clock } = this;
    for (const [set, clear] of [
      ['setTimeout', 'clearTimeout'],
      ['setImmediate', 'clearImmediate'],
    ] as const) {
      const [setFake, clearFake] = [clock[set] as AnyFunction, clock[clear] as AnyFunction];
      clock[set] = ((...args: unknown[]): unknown => {
        const handle = setFake(...args);
        const timer = clock.timers?.get(Number(handle));
        if (!timer || timer.delay) return handle;
        timers.setImmediate(() => {
          if (!clock.timers?.has(Number(handle))) return;
          clearFake(handle);
          timer.func(...(timer.args ?? []));
        });
        return handle;
      }) as never;
    }
  }

  /** A module may keep this clock's timer functions. Once the clock is gone, they call the real ones. */
  #fallBackOn(real: FakeTimers.Timers): void {
    const { clock } = this;
    for (const name of [...TIMERS, ...CLEARERS]) {
      const fake = clock[name] as AnyFunction;
      const choose: AnyFunction = (...args) =>
        (current === this ? fake : (real[name] as AnyFunction))(...args);
      clock[name] = choose as never;
    }
  }
}

function checkOptions(options: unknown): asserts options is ClockOptions {
  if (!isPlainObject(options))
    refuse(
      `fakeClock takes an object of options, but got ${show(options)}: write fakeClock({ now })`,
    );
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) refuse(`fakeClock has no option ${unknown}. It has ${OPTIONS.join(', ')}`);
  if ('now' in options && (typeof options.now === 'string' || Number.isNaN(options.now?.valueOf())))
    refuse(`fakeClock needs a valid Date or a number for now, but got ${show(options.now)}`);
}

function takeAway(word: string, time: Change): void {
  makeChange(word, { apply: time.undo.bind(time), undo: time.apply.bind(time) });
}

/** Stops time until the spec ends, and returns the clock that moves it: `clock.tickAsync(1000)`. */
export function fakeClock(options: ClockOptions = {}): Clock {
  checkOptions(options);
  const { toFake, toNotFake = [], now = Date.now() } = options;
  if (current) takeAway('fakeClock', current);
  if ('isFake' in Date)
    refuse('fakeClock found that another library has faked the time: restore that first');
  const left = toFake ? {} : { toNotFake: [...LEFT_REAL, ...toNotFake] };
  let time: FakeTime;
  try {
    time = new FakeTime({ shouldClearNativeTimers: true, ...options, now, ...left });
  } catch (error) {
    refuse(`fakeClock cannot use these options: ${(error as Error).message}`);
  }
  makeChange('fakeClock', time);
  time.clock.uninstall = () => {
    if (current === time) takeAway('clock.uninstall', time);
  };
  return time.clock;
}
