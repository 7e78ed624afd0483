// The calls to node:test that make a context a suite and a spec a test.
import type { TestContext, TestOptions } from 'node:test';
import { isThenable } from '../base/index.js';
import { errorForRunner } from '../failure/index.js';
import { BAILED, currentWorker, type Place } from '../protocol/index.js';
import { type ListedSpec, listSpec, noteFailedContext } from '../should/index.js';
import { callAt } from './at-place.js';
import { specDefaults } from './configure.js';
import { draft, inSuiteOf } from './drafts.js';
import { specs, watchExit } from './exits.js';
import { expectationOf } from './expected-failure.js';
import { focus, isOutOfFocus } from './focus.js';
import { nodeRoot, onNextTest, testAt } from './internals.js';
import { noteTopLevel } from './loading.js';
import { echoFailure, nodeSharesProcess, nodeTest } from './node-versions.js';
import { optionsForNode } from './options.js';
import { passChecksToRunningSpecs } from './ownership.js';
import { listenForIdle } from './process-events.js';
import { protectResults } from './result-stream.js';
import { inherit, processScope, type Scope } from './scope.js';
import { bail, isSelected } from './selection.js';
import { runSpec } from './spec-run.js';
import { nextOrder, type SpecSteps } from './spec-steps.js';
import { timeLimit } from './time-limit.js';
import type { ContextBody, ContextInfo, Options, SpecBody } from './types.js';

export interface Definition<Body> {
  title: string;
  place: Place;
  options: Options;
  body: Body | undefined;
}

let hasJoined = false;

/** Call it before anything is defined. It does its work once. */
export function joinNodeTest(): void {
  if (hasJoined) return;
  hasJoined = true;
  // The command's workers report on a pipe of their own.
  if (!currentWorker()) protectResults();
  watchExit();
  listenForIdle();
  passChecksToRunningSpecs();
}

// Under `node --test`, the results of plain tests in a file that imports specdox are protected too.
if (process.env.NODE_TEST_CONTEXT === 'child-v8')
  onNextTest(() => void Promise.resolve().then(joinNodeTest));

const forNode = (
  options: TestOptions,
  skip: Options['skip'],
  todo: Options['todo'],
): TestOptions => ({
  ...options,
  // Unless it was asked to obey `only`, node:test answers it with a warning.
  only: nodeRoot().only ? options.only : undefined,
  skip,
  todo,
});

/** Makes a call to node:test that defines a test or suite in `scope`. */
function defineIn(scope: Scope, define: () => unknown): void {
  inSuiteOf(scope, () => {
    const finished = define();
    if (scope === processScope) noteTopLevel(finished);
  });
}

let awaitingSpecs: (() => unknown)[] | undefined = [];

/** Calls `listener` just before this process defines its first spec, or now if it has. */
export function onceSpecsBegin(listener: () => unknown): void {
  if (awaitingSpecs) awaitingSpecs.push(listener);
  else listener();
}

/** Before any filter, so that specs which share a title keep their numbers. */
function listForSnapshots(
  scope: Scope,
  { title, place, body }: Definition<SpecBody>,
  { skip, todo, expectFailure }: Scope['settings'],
): ListedSpec {
  const { entry, titles } = scope.record.owner;
  const file = nodeSharesProcess ? (scope.lineage[0]?.place ?? place).file : entry;
  return listSpec(file, [...titles, title], Boolean(skip || todo || expectFailure || !body));
}

export function defineSpec(
  scope: Scope,
  spec: Definition<SpecBody> & Pick<SpecSteps, 'retryPolicy'>,
): void {
  const { title, place, options, body, retryPolicy } = spec;
  joinNodeTest();
  if (options.only) focus(scope, spec, place);
  const settings = inherit(scope.settings, options);
  const listed = listForSnapshots(scope, spec, settings);
  const isKept = isSelected?.([...scope.lineage, { title, place }]) ?? true;
  for (const outer of scope.path) {
    outer.written++;
    if (isKept) outer.selected++;
  }
  if (!isKept) return;
  for (const listener of awaitingSpecs?.splice(0) ?? []) listener();
  awaitingSpecs = undefined;

  const { todo, strict, setup, timeout = timeLimit.ms } = settings;
  const skip = !retryPolicy && settings.skip;
  const retry = retryPolicy ? 0 : (settings.retry ?? specDefaults.retry);
  const order = nextOrder();
  const run = (t: TestContext): Promise<void> | undefined => {
    specs.waiting--;
    if (isOutOfFocus(scope, spec, place)) t.skip();
    else if (bail?.hasFailed()) t.skip(BAILED);
    else if (body) {
      // Read now, since a hook may be written below the specs that it serves.
      const scopes = setup ? scope.path : [];
      const steps: SpecSteps = {
        scope,
        outer: scope.record,
        order: specDefaults.isShuffled ? nextOrder() : order,
        strict,
        isTodo: todo !== false,
        setups: scopes.flatMap(({ setups }) => setups),
        body: { fn: body, during: undefined, place },
        teardowns: scopes.toReversed().flatMap(({ teardowns }) => teardowns),
        timeout,
        retry,
        retryPolicy,
        listed,
        expectation: expectationOf(settings.expectFailure),
      };
      return runSpec(steps, t);
    }
    return undefined;
  };
  if (!skip) specs.waiting++;
  defineIn(scope, () => {
    const passed = optionsForNode(options, { retry, timeout });
    return testAt(place, title, forNode(passed, skip, !skip && (todo || !body)), run);
  });
}

/** The error with which the suite of `scope` fails. */
export function contextFailure(scope: Scope, caught: Parameters<typeof errorForRunner>[0]): Error {
  const error = errorForRunner(caught);
  noteFailedContext(scope.record.owner.entry);
  const own = scope.lineage.at(-1);
  if (own) echoFailure(scope.record.owner.titles.join(' '), own.place, error);
  return error;
}

function nestedScope(outer: Scope, { title, place, options }: Definition<unknown>): Scope {
  joinNodeTest();
  const scope = outer.nest(title, place, options);
  if (options.only) focus(outer, scope, place);
  return scope;
}

export function defineContext(outer: Scope, context: Definition<ContextBody>): void {
  const scope = nestedScope(outer, context);
  defineIn(outer, () => defineSuite(scope, context));
}

/** Runs the body of a context at once. It takes its turn in `outer` when the result is called. */
export function draftContext(
  outer: Scope,
  context: Definition<(scope: Scope) => void>,
): () => void {
  const scope = nestedScope(outer, context);
  const { body } = context;
  const drafted =
    body &&
    draft(scope, () => {
      body(scope);
    });
  return () => {
    defineIn(outer, () => defineSuite(scope, { ...context, body: drafted }));
  };
}

function defineSuite(
  scope: Scope,
  { title, place, options, body }: Definition<ContextBody>,
): unknown {
  const fail = (thrown: unknown): never => {
    throw contextFailure(scope, [{ thrown }]);
  };
  const build = (info: ContextInfo): Promise<void> | undefined => {
    try {
      const built = scope.enter(() => body?.call(info, info));
      return isThenable(built) ? Promise.resolve(built).then(() => undefined, fail) : undefined;
    } catch (thrown) {
      return fail(thrown);
    }
  };
  // node:test would not list the specs of a skipped suite, so each of them is skipped instead.
  const { skip, todo } = body ? { skip: false, todo: false } : scope.settings;
  const passed = forNode(optionsForNode(options), skip, todo);
  return callAt(place, nodeTest().describe, title, passed, build);
}
