// Mocha's four hooks as hooks of the core, with mocha's rules for one that fails or skips.
// Mocha lets the event loop turn before each list of hooks, and suites have come to rely on that.
import type { TestContext } from 'node:test';
import { andThen, nextTurn, UsageError } from '../../base/index.js';
import {
  addHook,
  afterBody,
  Caller,
  checkBody,
  errorAt,
  onceSpecsBegin,
  type Hook,
  processScope,
  type Scope,
  selfTimed,
} from '../../dsl/index.js';
import { callerPlace } from '../../failure/index.js';
import { HOOK_FAILED, NOWHERE } from '../../protocol/index.js';
import { invoke } from './invoke.js';
import { Runnable } from './members.js';
import { settings } from './settings.js';
import { type MochaHookKind, Suite } from './suite.js';
import { currentAttempt } from './test-attempt.js';

const TITLES = {
  before: 'before all',
  after: 'after all',
  beforeEach: 'before each',
  afterEach: 'after each',
};

type Work = Promise<void> | undefined;

function withOwnClock(hook: Hook): Hook {
  selfTimed.add(hook);
  return hook;
}

const suites = new WeakMap<Scope, Suite>();

/**
 * The mocha suite for a scope. Every scope gets one, so mocha's functions work inside specdox's
 * contexts. Under `--mocha` without `--parallel`, the top levels of all files share one suite.
 */
export function suiteOf(scope: Scope): Suite {
  const isSharedRoot = settings && !settings.parallel && scope.lineage.length === 0;
  const known = suites.get(isSharedRoot ? processScope : scope);
  if (known) return known;
  const parent = scope.parent && suiteOf(scope.parent);
  const suite: Suite = new Suite(scope, parent, (kind, args) => addMochaHook(suite, kind, args));
  suites.set(scope, suite);
  // This hook comes before the suite's `beforeEach` hooks.
  const fn = (): Work => {
    const attempt = currentAttempt();
    attempt?.enter(suite);
    return attempt?.entered.has(suite) ? nextTurn() : undefined;
  };
  addHook(scope, 'beforeEach', withOwnClock({ fn, during: 'beforeEach', place: NOWHERE }));
  return suite;
}

export const processSuite = suiteOf(processScope);

/** Runs `hook` with `test` as its `this.currentTest`. */
function serve(
  hook: Runnable,
  test: Runnable | undefined,
  onFailure: (thrown: unknown) => void,
  isMixed = false,
): Work {
  hook.ctx.currentTest = test;
  hook.pending = false;
  return afterBody(
    () => invoke(hook, isMixed),
    ({ threw, value }): undefined => {
      delete hook.ctx.currentTest;
      if (threw) onFailure(value);
    },
  );
}

const rethrow = (thrown: unknown): never => {
  throw thrown;
};

const stopping =
  (suite: Suite) =>
  (thrown: unknown): never => {
    suite.stop(HOOK_FAILED);
    throw thrown;
  };

/** For a spec that is not a mocha test, each-hooks are plain setups and teardowns. */
function serveSpec(hook: Runnable, t: TestContext): unknown {
  const test = new Runnable('test', t.name, undefined, hook.parent, hook.place);
  return serve(hook, test, rethrow, true);
}

function beforeEach(suite: Suite, hook: Runnable, t: TestContext): unknown {
  const attempt = currentAttempt();
  if (!attempt) return serveSpec(hook, t);
  if (attempt.isLeftOut) return undefined;
  const work = serve(hook, attempt.test, stopping(suite), attempt.isMixed);
  return andThen(work, () => (attempt.test.pending ||= hook.pending));
}

function afterEach(suite: Suite, hook: Runnable, t: TestContext, during: string): unknown {
  const attempt = currentAttempt();
  if (!attempt) return serveSpec(hook, t);
  if (!attempt.entered.has(suite)) return undefined;
  const caller = new Caller();
  const fail = (thrown: unknown): void => {
    suite.stop(HOOK_FAILED);
    attempt.entered.delete(suite);
    caller.failRun(thrown, during);
  };
  return serve(hook, attempt.test, fail, attempt.isMixed);
}

async function before(suite: Suite, hook: Runnable): Promise<void> {
  if (suite.isIdle || suite.skipsMembers) return;
  suite.begin();
  await nextTurn();
  await serve(hook, suite.tests[0], stopping(suite));
  if (hook.pending) suite.skipMembers();
}

/** The suites in which an `after` hook has failed. Their remaining `after` hooks are skipped. */
const cutShort = new WeakSet<Suite>();

async function after(suite: Suite, hook: Runnable): Promise<void> {
  if (suite.isIdle || cutShort.has(suite)) return;
  const fail = (thrown: unknown): never => {
    cutShort.add(suite);
    throw thrown;
  };
  await nextTurn();
  await serve(hook, suite.tests.at(-1), fail);
  const complaint = 'this.skip() in an after hook has nothing left to skip: write return';
  if (hook.pending) fail(errorAt(new UsageError(complaint), hook.place));
}

function addToCore(suite: Suite, kind: MochaHookKind, hook: Runnable, during: string): void {
  const asHook = (fn: (t: TestContext) => unknown): Hook =>
    withOwnClock({ fn, during, place: hook.place });
  const add = (as: Parameters<typeof addHook>[1], fn: (t: TestContext) => unknown): void => {
    addHook(suite.scope, as, asHook(fn));
  };
  if (kind === 'beforeEach') add(kind, (t) => beforeEach(suite, hook, t));
  else if (kind === 'afterEach') {
    const turnIfDue = (): Work => (currentAttempt()?.entered.has(suite) ? nextTurn() : undefined);
    if (suite.scope.teardowns.length === 0) add(kind, turnIfDue);
    add(kind, (t) => afterEach(suite, hook, t, during));
  } else {
    const run = (): Promise<void> => (kind === 'before' ? before : after)(suite, hook);
    const addNow = (): void => {
      add(`${kind}All`, run);
    };
    if (settings && suite.root) suite.rootHooks[kind].push(asHook(run));
    else if (suite.parent) addNow();
    // node:test starts a top-level `before` at once. But a hook from a preloaded module must wait
    // for the spec file, and must not run at all in the runner's own process.
    else onceSpecsBegin(() => suite.reenter(addNow));
  }
}

/** `args` are a function, or a title and a function. */
export function addMochaHook(
  suite: Suite,
  kind: MochaHookKind,
  args: unknown[],
  place = callerPlace(),
): Runnable {
  const [given, fn] = typeof args[0] === 'string' ? [args[0], args[1]] : [undefined, args[0]];
  checkBody(kind, fn);
  const name = given ?? fn.name;
  const title = `"${TITLES[kind]}" hook`;
  const hook = new Runnable('hook', name ? `${title}: ${name}` : title, fn, suite, place);
  hook.error = (thrown) => {
    if (thrown) new Caller().failRun(thrown);
  };
  suite.hooks.push(hook);
  // node:test repeats a file's failed `before` for each test. Reports detect this by the bare name, so keep it.
  const isNamed = name !== '' && !(suite.root && kind === 'before' && !settings);
  addToCore(suite, kind, hook, isNamed ? `${kind} '${name}'` : kind);
  return hook;
}
