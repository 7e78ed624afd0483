import { timers } from '../base/index.js';
import { teardown } from '../dsl/index.js';
import { currentRecord } from '../should/index.js';
import type { Environment } from './environment.js';
import { installGlobals } from './globals.js';
import { openPage, type Page, type Window } from './libraries.js';
import { acceptNodesSignals, converters, joinWithNode } from './node-platform.js';
import { beginPageTimers, endPageTimers } from './timers.js';

export interface WindowUse {
  /** The spec file, from which the library is found. */
  file: string;
  /** Files that share their modules share a window too, since a module may keep it. */
  isShared?: boolean;
  /** Leaves Testing Library's clean-up, React's `act` and the timers to another runner. */
  isBare?: boolean;
  /** Called with an error from an event handler. By default the error fails the running spec. */
  onError?: (error: unknown) => void;
  /** More names for which the window's value takes the place of Node's. */
  alsoTakes?: string[];
}

function failSpec(error: unknown): void {
  const { guards } = currentRecord();
  if (guards.state === 'running') guards.softFailures.push(error as Error);
  else {
    timers.nextTick(() => {
      throw error;
    });
  }
}

/** Passes the window's errors to `onError`, unless other code listens for them, as React 18 does. */
function reportErrors(window: Window, onError: (error: unknown) => void): void {
  const listeners = new Set<unknown>();
  window.addEventListener('error', (event) => {
    const { error } = event as { error?: unknown };
    if (listeners.size > 0 || Reflect.get(window, 'onerror') || (error ?? null) === null) return;
    event.preventDefault();
    onError(error);
  });
  for (const [name, change] of [
    ['addEventListener', 'add'],
    ['removeEventListener', 'delete'],
  ] as const) {
    const original = window[name].bind(window);
    window[name] = (type, listener, options) => {
      if (type === 'error') listeners[change](listener);
      original(type, listener, options);
    };
  }
}

/** Testing Library gives its clean-up to a global `afterEach` as it loads, if there is one. */
function offerCleanUp(cleanUps: (() => unknown)[]): object {
  const test = process.getBuiltinModule('node:test');
  const running = new Set<{ signal: AbortSignal }>();
  let isDue = false;
  async function cleanUp(): Promise<void> {
    // Do not clean up while another test runs, such as a parent or a concurrent spec: it still needs its DOM nodes.
    for (const each of running) if (each.signal.aborted) running.delete(each);
    if (running.size > 1) return;
    isDue = false;
    for (const each of cleanUps) await each();
  }
  // After each try of a spec, and after each plain test of node:test.
  teardown(cleanUp);
  test.beforeEach((context) => {
    running.add(context);
    isDue = true;
  });
  test.afterEach(async (context) => {
    if (isDue) await cleanUp();
    running.delete(context);
    isDue = running.size > 0;
  });
  return { afterEach: (each: () => unknown) => void cleanUps.push(each) };
}

interface Opened extends Page {
  cleanUps: (() => unknown)[];
}

const shared = new Map<string, Opened>();

export async function openWindow(
  environment: Environment,
  use: WindowUse,
): Promise<() => Promise<void>> {
  const { isShared, isBare, onError = failSpec, alsoTakes = [] } = use;
  const key = JSON.stringify(environment);
  let opened = shared.get(key);
  if (!opened) {
    const page = await openPage(environment, use.file);
    // happy-dom accepts any signal.
    if (environment.name === 'jsdom') acceptNodesSignals(page.window);
    reportErrors(page.window, onError);
    opened = { ...page, cleanUps: [] };
    if (isShared) shared.set(key, opened);
  }
  const { extras, cleanUps, close } = opened;
  const helps = !isBare && {
    ...beginPageTimers(),
    IS_REACT_ACT_ENVIRONMENT: true,
    ...(!('afterEach' in globalThis) && offerCleanUp(cleanUps)),
  };
  const kept = Object.entries(converters).filter(([name]) => !alsoTakes.includes(name));
  const uninstall = installGlobals(
    opened,
    { ...Object.fromEntries(kept), ...extras, ...helps },
    alsoTakes,
  );
  const leaveNode = joinWithNode();
  return async () => {
    await endPageTimers();
    if (!isShared) await close();
    leaveNode();
    uninstall();
  };
}
