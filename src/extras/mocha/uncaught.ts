// Mocha blames an uncaught error on the test or hook that is running, and lets an unhandled rejection
// pass. node:test fails whoever started the work, which for a server is a `before` that has long
// ended. So its listeners are wrapped. None is added, since suites take "the" listener off to test
// their own error handling.
import { AsyncLocalStorage } from 'node:async_hooks';
import { describePlace, placeOf, userFrames } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { Skip } from './members.js';
import { isNodeTestListener } from './node-versions.js';

type Listener = (thrown: unknown, ...rest: unknown[]) => void;

const emitter: NodeJS.EventEmitter = process;

/** Set in all work that a mocha test or hook started. Other tests keep node:test's rules. */
export const mochaWork = new AsyncLocalStorage<true>();

let blamed: Listener | undefined;
let isWrapped = false;

/** For an error that mocha would drop in silence. */
export function warnOfDropped(what: string, thrown: unknown): void {
  const place = placeOf(thrown instanceof Error ? userFrames(thrown) : []);
  const where = place.file && ` at ${describePlace(place)}`;
  process.emitWarning(`${what}${where}, which fails nothing under mocha: ${show(thrown)}`);
}

function warnOfRejection(thrown: unknown): void {
  if (emitter.listenerCount('unhandledRejection') === 1)
    warnOfDropped('an unhandled rejection', thrown);
}

function wrap(event: string, substitute: () => Listener | undefined): void {
  for (const original of emitter.listeners(event).filter(isNodeTestListener) as Listener[]) {
    const wrapper: Listener = (thrown, ...rest) => {
      if (!(thrown instanceof Skip)) (substitute() ?? original)(thrown, ...rest);
    };
    emitter.off(event, original).on(event, wrapper);
  }
}

/** Sends uncaught errors to `listener`, until the result is called. */
export function takeUncaught(listener: Listener): () => void {
  if (!isWrapped) {
    wrap('uncaughtException', () => blamed);
    wrap('unhandledRejection', () => mochaWork.getStore() && warnOfRejection);
  }
  isWrapped = true;
  blamed = listener;
  return () => {
    if (blamed === listener) blamed = undefined;
  };
}
