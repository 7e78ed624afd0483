import { nodeListenersFor } from '../defining/index.js';
import { relyOn } from '../private-parts.js';

const emitter: NodeJS.EventEmitter = process;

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
