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
 * Puts `takes` in front of node:test's listener for an event of the process, unless it is there
 * already. A second listener could not keep node:test from acting on the event too.
 */
export function precedeNodeListener(event: string, takes: Listener): void {
  for (const listener of emitter.rawListeners(event) as Listener[]) {
    if ('listener' in listener || !isNodeListener(listener)) continue;
    const wrapper: Listener = (thrown, ...rest) =>
      takes(thrown, ...rest) || listener(thrown, ...rest);
    // With `listener` on it, as on a wrapper of `once`, it is listed and removed as the original.
    emitter.off(event, listener).on(event, Object.assign(wrapper, { listener }));
  }
}

/**
 * Offers `takes` each uncaught error and rejection that would reach node:test's own listener. The
 * stand-in has the source text of that listener, and so is found in its place from now on.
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

/** Whether the caller is a handle that stays, such as a socket or an interval, and not work that ends. */
export function isCalledByHandle(): boolean {
  const resource = executionAsyncResource();
  const name = (resource as { constructor?: { name: string } }).constructor?.name ?? '';
  if (name === 'Timeout') return isInterval(resource);
  return !(resource instanceof Promise) && !ENDING_WORK.test(name);
}

/** Puts `value` in the place of a method that may be faked, until the result is called. */
export function replace(holder: object, key: string, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(holder, key);
  Reflect.defineProperty(holder, key, { value, configurable: true, writable: true });
  return () => {
    if (Reflect.get(holder, key) !== value) return;
    if (before) Reflect.defineProperty(holder, key, before);
    else Reflect.deleteProperty(holder, key);
  };
}
