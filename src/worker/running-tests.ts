// Tracks the running tests and hooks, and applies `--timeout` to each. The command is told of each one before it
// starts, since code that blocks the event loop cannot send a message later.
import { Deadline, entryIn, isLimit } from '../base/index.js';
import { timeLimit, timeoutError } from '../dsl/index.js';
import {
  addToEvents,
  hookKind,
  isSuite,
  limitTests,
  listenToTests,
  type Test,
} from '../node-test/index.js';
import { NOWHERE, type RunningTest } from '../protocol/index.js';
import { currentOwner } from './owners.js';
import { tell, tellNow } from './pipe.js';

const { createHook } = process.getBuiltinModule('node:async_hooks');

/** The tests and hooks that are running, in the order in which they began. */
export const running: Test[] = [];

/** The spec or hook after which `process.exitCode` was first seen to be set. */
export let exitCodeSetter: string | undefined;

/** The time limits of the tests and hooks that specdox times itself, in place of node:test. */
const ownLimits = new WeakMap<Test, number | undefined>();
let lastTold: Test | undefined;

function describe(test: Test | undefined): RunningTest | undefined {
  lastTold = test;
  if (!test) return undefined;
  const kind = hookKind(test);
  const limit = ownLimits.has(test) ? ownLimits.get(test) : test.timeout;
  const told: RunningTest = { title: kind ?? test.name, place: test.loc };
  if (kind) told.isHook = true;
  if (limit && isLimit(limit)) told.limit = limit;
  return told;
}

/** The test or hook that started the calling code, if it is still running. */
function runningOwner(): Test | undefined {
  const owner = currentOwner();
  return owner && running.includes(owner) ? owner : undefined;
}

let areOverlapping = false;

/** Tells the command each time that another concurrent test resumes, since any of them may block the event loop. */
const followTurns = createHook({
  before() {
    const owner = currentOwner() === lastTold ? undefined : runningOwner();
    if (owner) tellNow({ type: 'running', test: describe(owner), isResumed: true });
  },
});

export function limitRunningStep(limit: number | undefined): void {
  const test = (areOverlapping ? runningOwner() : undefined) ?? running.at(-1);
  if (test) ownLimits.set(test, limit);
  tellNow({ type: 'running', test: describe(test) });
}

const isInside = (test: Test | null, outer: Test): boolean =>
  test !== null && (test === outer || isInside(test.parent, outer));

function onStart(test: Test): void {
  const latest = running.findLast(({ parent }) => parent);
  if (!areOverlapping && test.parent && latest && !isInside(test, latest)) {
    areOverlapping = true;
    followTurns.enable();
  }
  running.push(test);
  tellNow({ type: 'running', test: describe(test) });
}

function onEnd(test: Test): void {
  const index = running.lastIndexOf(test);
  if (index < 0) return;
  running.splice(index, 1);
  exitCodeSetter = process.exitCode ? (exitCodeSetter ?? hookKind(test) ?? test.name) : undefined;
  if (areOverlapping && running.length === 0) {
    areOverlapping = false;
    followTurns.disable();
  }
  // Send now if an enclosing test is still running: that test may resume at once, and block.
  (running.length > 0 ? tellNow : tell)({ type: 'running', test: describe(running.at(-1)) });
}

const ids = new WeakMap<Test, number>();
let lastId = 0;

/** An id for the test to which the current output belongs. The test's events carry the same id. */
export function idOfPrinter(): number | undefined {
  const owner = currentOwner();
  const isOwnedByTest = owner?.parent && !isSuite(owner);
  const latest = running.at(-1);
  const isInAllHook = latest !== undefined && /^(before|after)$/.test(hookKind(latest) ?? '');
  // Output from an each-hook, or from a server that a hook started, belongs to the running test.
  const served =
    areOverlapping || isInAllHook ? undefined : running.findLast(({ parent }) => parent);
  const test = isOwnedByTest ? runningOwner() : served;
  return (
    test &&
    entryIn(ids, test, () => {
      addToEvents(test, { spec: ++lastId });
      return lastId;
    })
  );
}

type Body = (this: unknown, ...args: unknown[]) => unknown;

/** Fails a function that blocks past its timeout and then returns: node:test's timer gets no chance to fire. */
function failingIfLate(body: Body, test: Test): Body {
  const { timeout, loc = NOWHERE } = test;
  if (!isLimit(timeout)) return body;
  return function (...args) {
    const deadline = new Deadline(timeout);
    const check = <Result>(result: Result): Result => {
      if (deadline.stop()) throw timeoutError('test', timeout, loc);
      return result;
    };
    const result = body.apply(this, args);
    return result instanceof Promise ? result.then(check) : check(result);
  };
}

/** `onRest` is called each time that node:test has run out of tests, and run the last hook. */
export function trackRunningTests(timeout: number | undefined, onRest: () => void): void {
  listenToTests({ onStart, onEnd, onRest });
  // Call this after `listenToTests`, so that a test has its limit by the time that it is reported.
  if (timeout !== undefined)
    limitTests(timeout, failingIfLate, () => (timeLimit.hasGivenUp = true));
}
