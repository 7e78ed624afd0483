// What node:test shares with the specs in its process: listeners, handles, and functions that get faked.
import { executionAsyncResource } from 'node:async_hooks';
import { memoized } from '../../base/index.js';
import { currentWorker } from '../../protocol/index.js';
import { relyOn } from '../private-parts.js';
import { isNodeTestListener } from '../process.js';
import { isInterval } from '../running/handles.js';

type Listener = (thrown: unknown, ...rest: unknown[]) => unknown;

const emitter: NodeJS.EventEmitter = process;

const isNodeListener = memoized<Listener, boolean>(isNodeTestListener, new WeakMap());

const nodeListenersFor = (event: string): Listener[] =>
  (emitter.listeners(event) as Listener[]).filter(isNodeListener);

/** Call it just after node:test has started, before a spec can remove its listeners. */
export function checkNodeListeners(): void {
  // A worker of the command ends the run itself.
  const ending = currentWorker() ? [] : ['beforeExit'];
  for (const event of ['uncaughtException', 'unhandledRejection', ...ending]) {
    const isThere = nodeListenersFor(event).length > 0;
    relyOn(`node:test's listener for ${event}`, 'to fail the right spec', isThere);
  }
}

/**
 * Wraps node:test's listener for a process event, once, so that it is skipped when `takes` returns true. A second
 * listener could not keep node:test from acting on the event too.
 */
export function precedeNodeListener(event: string, takes: Listener): void {
  for (const listener of emitter.rawListeners(event) as Listener[]) {
    if ('listener' in listener || !isNodeListener(listener)) continue;
    const wrapper: Listener = (thrown, ...rest) =>
      takes(thrown, ...rest) || listener(thrown, ...rest);
    // With a `listener` property, as on a `once` wrapper, the wrapper is listed and removed as the original.
    emitter.off(event, listener).on(event, Object.assign(wrapper, { listener }));
  }
}

/**
 * Passes each uncaught error and rejection to `takes`, and to node:test's listener only if `takes` returns false.
 * The replacement has the source text of the original, so `isNodeTestListener` still recognizes it.
 */
export function standInForNodeListeners(takes: (thrown: unknown) => boolean): void {
  for (const event of ['uncaughtException', 'unhandledRejection']) {
    const [listener] = nodeListenersFor(event);
    relyOn(`node:test's listener for ${event}`, 'to fail the right spec', listener);
    const standIn = (thrown: unknown): unknown => takes(thrown) || listener(thrown);
    standIn.toString = () => String(listener);
    emitter.off(event, listener).on(event, standIn);
  }
}

const ENDING_WORK = /^(Object|Immediate|AsyncResource|.*Req.*Wrap|.*ReqCallback|.*Job)$/;

/** Whether the current callback comes from a long-lived handle, such as a socket or an interval. */
export function isCalledByHandle(): boolean {
  const resource = executionAsyncResource();
  const name = (resource as { constructor?: { name: string } }).constructor?.name ?? '';
  if (name === 'Timeout') return isInterval(resource);
  return !(resource instanceof Promise) && !ENDING_WORK.test(name);
}

/** Replaces a method that may be faked with `value`. The returned function undoes the replacement. */
export function replace(holder: object, key: string, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(holder, key);
  Reflect.defineProperty(holder, key, { value, configurable: true, writable: true });
  return () => {
    if (Reflect.get(holder, key) !== value) return;
    if (before) Reflect.defineProperty(holder, key, before);
    else Reflect.deleteProperty(holder, key);
  };
}
