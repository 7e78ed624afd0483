// node:test blames an uncaught error on whoever created the callback, which for a server is a hook
// that has long ended, and leaves the spec that waits for an answer hanging. And when the event
// loop runs out of work, it gives up the whole file or, from Node 24, waits for ever.
import { timers, types } from '../base/index.js';
import { userFrames } from '../failure/index.js';
import { isLoopEmpty } from '../protocol/index.js';
import { enclosingRecord, forgive, guardsOf } from '../should/index.js';
import { precedeNodeListener } from './internals.js';
import { inheritor } from './ownership.js';
import { innermostRunning, running } from './running.js';

type UncaughtEvent = 'uncaughtException' | 'unhandledRejection';
type Interceptor = (thrown: unknown, event: UncaughtEvent) => boolean;

const interceptors: Interceptor[] = [];

/** Offers each uncaught error to `interceptor` first. If that returns true, nobody else hears of it. */
export function interceptUncaught(interceptor: Interceptor): void {
  interceptors.push(interceptor);
}

function takeUncaught(thrown: unknown, event: UncaughtEvent): boolean {
  if (interceptors.some((takes) => takes(thrown, event))) return true;
  const checkedBy = guardsOf(thrown);
  if (checkedBy && checkedBy.state !== 'running' && checkedBy.accountsFor(thrown)) return true;

  const creator = enclosingRecord();
  const frames = (): string[] => (types.isNativeError(thrown) ? userFrames(thrown) : []);
  const { guards } = creator;
  const owner = checkedBy
    ? running.get(checkedBy)
    : guards.state === 'running'
      ? running.get(guards)
      : inheritor(creator, frames);
  if (owner?.stop({ thrown }) || guards.wasRetried) return true;
  // node:test reports it, so the guards need not.
  forgive(thrown);
  return false;
}

/** Whether a spec or hook is waiting, in which case an empty event loop is its failure alone. */
export const isSpecWaiting = (): boolean => innermostRunning().some(({ isWaiting }) => isWaiting);

let wasWaiting = false;

function onIdle(): void {
  wasWaiting = isLoopEmpty() && isSpecWaiting();
  // After the other listeners, which ask `isSpecWaiting`, and so that the loop goes round again.
  if (wasWaiting)
    timers.setTimeout(() => {
      for (const one of innermostRunning()) one.onIdle();
    });
}

export function listenForIdle(): void {
  precedeNodeListener('beforeExit', () => wasWaiting || !isLoopEmpty());
  if (!process.listeners('beforeExit').includes(onIdle))
    process.prependListener('beforeExit', onIdle);
}

/** Call it before each spec and hook, since one may have put node:test's own listeners back. */
export function listenToProcess(): void {
  for (const event of ['uncaughtException', 'unhandledRejection'] as const)
    precedeNodeListener(event, (thrown) => takeUncaught(thrown, event));
  listenForIdle();
}
