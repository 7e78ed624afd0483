// Mocha blames any uncaught error on the test or hook that is running, and lets an unhandled
// rejection pass.
import { AsyncLocalStorage } from 'node:async_hooks';
import { interceptUncaught } from '../../dsl/index.js';
import { describePlace, placeOf, userFrames } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { Skip } from './members.js';
import { settings } from './settings.js';

type Listener = (thrown: unknown) => void;

/** Set in all work that a mocha test or hook started. Other tests keep node:test's rules. */
const mochaWork = new AsyncLocalStorage<true>();

/** Marks `work` as mocha's. Skipped under `--mocha`, where all work is: before Node 24 a store slows promises. */
export const asMochaWork = <T>(work: () => T): T => (settings ? work() : mochaWork.run(true, work));

let blamed: Listener | undefined;

/** Warns of an error that mocha would silently ignore. */
export function warnOfDropped(what: string, thrown: unknown): void {
  const place = placeOf(thrown instanceof Error ? userFrames(thrown) : []);
  const where = place.file && ` at ${describePlace(place)}`;
  process.emitWarning(`${what}${where}, which fails nothing under mocha: ${show(thrown)}`);
}

/** When an ES module throws, `require` also leaves a promise that rejects with the same error. */
export const loadErrors = new Set<unknown>();

function warnOfRejection(thrown: unknown): void {
  if (!loadErrors.has(thrown) && process.listenerCount('unhandledRejection') === 1)
    warnOfDropped('an unhandled rejection', thrown);
}

interceptUncaught((thrown, event) => {
  if (thrown instanceof Skip) return true;
  const onRejection = (settings ?? mochaWork.getStore()) && warnOfRejection;
  const listener = event === 'uncaughtException' ? blamed : onRejection;
  listener?.(thrown);
  return listener !== undefined;
});

/** Sends uncaught errors to `listener`, until the returned function is called. */
export function takeUncaught(listener: Listener): () => void {
  blamed = listener;
  return () => {
    if (blamed === listener) blamed = undefined;
  };
}
