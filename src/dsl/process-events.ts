// Corrects how node:test handles process events. node:test blames an uncaught error on the creator of the
// callback, which for a server is a hook that has long ended. On an empty event loop, it cancels the whole file
// or, from Node 24, waits for ever. It passes a file that exits early with code 0, and fails a file that sets
// another exit code without saying why.
import { nodeFilters, timers, types, wasNodeGiven } from '../base/index.js';
import { callerFrames, restack, userFrames } from '../failure/index.js';
import {
  hasLostResults,
  hasToldOfFailure,
  isCallerAllowedToFail,
  onNextTest,
  precedeNodeListener,
  protectResults,
} from '../node-test/index.js';
import { atExit, currentWorker, isLoopEmpty } from '../protocol/index.js';
import {
  enclosingRecord,
  forgive,
  guardsOf,
  plainTest,
  reportIncident,
  setInheritor,
} from '../should/index.js';
import { currentEntry } from './light.js';
import { inheritor } from './ownership.js';
import { exitCodeSetter, innermostRunning, running } from './running.js';

type UncaughtEvent = 'uncaughtException' | 'unhandledRejection';
/** For a rejection, `detail` is the promise. */
type Interceptor = (thrown: unknown, event: UncaughtEvent, detail: unknown) => boolean;

const interceptors: Interceptor[] = [];
let wasUncaughtLeftToNode = false;

/** Passes each uncaught error to `interceptor` first. If that returns true, the error counts as handled. */
export function interceptUncaught(interceptor: Interceptor): void {
  interceptors.push(interceptor);
}

function takeUncaught(thrown: unknown, event: UncaughtEvent, detail: unknown): boolean {
  if (interceptors.some((takes) => takes(thrown, event, detail))) return true;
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
  wasUncaughtLeftToNode = true;
  return false;
}

/** Whether a spec or hook is being awaited. If so, an empty event loop fails only that spec or hook. */
export const isSpecWaiting = (): boolean => innermostRunning().some(({ isWaiting }) => isWaiting);

let wasWaiting = false;

function onIdle(): void {
  wasWaiting = isLoopEmpty() && isSpecWaiting();
  // The timer runs after the other listeners have called `isSpecWaiting`, and makes Node emit `beforeExit` again.
  if (wasWaiting)
    timers.setTimeout(() => {
      for (const one of innermostRunning()) one.onIdle();
    });
}

function listenForIdle(): void {
  precedeNodeListener('beforeExit', () => wasWaiting || !isLoopEmpty());
  if (!process.listeners('beforeExit').includes(onIdle))
    process.prependListener('beforeExit', onIdle);
}

/** Call it before each spec and hook, since one may have put node:test's own listeners back. */
export function listenToProcess(): void {
  for (const event of ['uncaughtException', 'unhandledRejection'] as const)
    precedeNodeListener(event, (thrown, detail) => takeUncaught(thrown, event, detail));
  listenForIdle();
}

/** How many specs are defined and have not begun. */
export const specs = { waiting: 0 };

const LOST =
  'node:test could not write all the results of this file. Its streams stop when process.nextTick ' +
  'is faked: leave nextTick out of the fake timers, or run the file with the specdox command';

const nodeForcesExit = wasNodeGiven(/--test-force-exit\b/);

function onExit(code: number): void {
  // The listener runs inside process.exit, so the stack shows whether the user's code called it.
  const frames = callerFrames();
  const isCalled = frames.length > 0;
  const unfinished = [...running.values()].filter(({ about }) => about.test);
  const owner = unfinished[0]?.record.owner ?? { entry: currentEntry(), titles: [] };
  const exitedEarly = (message: string): void => {
    reportIncident(owner, restack(new Error(message), frames), { exitedEarly: true });
  };
  const called = (when: string): string =>
    `process.exit(${code}) was called ${when}: remove the call, or mock process.exit`;

  const left = unfinished.length + (isCalled && !nodeFilters ? specs.waiting : 0);
  // The command's workers explain an exit code themselves, for plain tests too.
  const isExplained = Boolean(currentWorker()) || hasToldOfFailure() || wasUncaughtLeftToNode;
  if (left > 0) {
    const count = left === 1 ? '1 spec' : `${left} specs`;
    if (isCalled || code === 0) exitedEarly(called(`with ${count} still to finish`));
  } else if (hasLostResults(isCalled || nodeForcesExit)) {
    if (isCalled || code === 0)
      exitedEarly(isCalled ? called('before the results had been written') : LOST);
  } else if (code !== 0 && exitCodeSetter && !isCalled && !isExplained) {
    const message = `process.exitCode was left at ${String(exitCodeSetter.code)}, which fails the file: set it back to undefined in a teardown`;
    reportIncident(exitCodeSetter.owner, restack(new Error(message), []));
  }
}

let hasJoined = false;

/** Call it before anything is defined. It does its work once. */
export function joinNodeTest(): void {
  if (hasJoined) return;
  hasJoined = true;
  // The command's workers report on a pipe of their own.
  if (!currentWorker()) protectResults();
  atExit(onExit);
  listenForIdle();
  setInheritor((record) => inheritor(record)?.record);
}

plainTest.isAllowedToFail = isCallerAllowedToFail;

// Under `node --test`, the results of plain tests in a file that imports specdox are protected too.
if (process.env.NODE_TEST_CONTEXT === 'child-v8')
  onNextTest(() => void Promise.resolve().then(joinNodeTest));
