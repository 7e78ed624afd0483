// The calls to node:test that make a context a suite and a spec a test.
import type { TestContext } from 'node:test';
import { callAt, wasNodeGiven } from '../base/index.js';
import { errorForRunner } from '../failure/index.js';
import { nodeTest, obeysOnly, overlappingTest, testAt } from '../node-test/index.js';
import { BAILED, type Caught, type Place } from '../protocol/index.js';
import { type ListedSpec, listSpec } from '../should/index.js';
import { batchOf, contextFailure, hasBeforeAll, isSkippedByHook } from './all-hooks.js';
import { afterBody, type Hook } from './call.js';
import { bail, isSelected, specDefaults, timeLimit, unlimited } from './command.js';
import { timedBy } from './dialect.js';
import { expectationOf } from './expected-failure.js';
import { focus, isOutOfFocus } from './focus.js';
import { currentEntry } from './light.js';
import { noteTopLevel } from './loading.js';
import { optionsForNode, titleOf } from './options.js';
import { joinNodeTest, specs } from './process-events.js';
import {
  type AroundHook,
  type DefinitionOptions,
  inherit,
  processScope,
  type Scope,
  type Settings,
} from './scope.js';
import { runSpec } from './spec-run.js';
import { nextOrder, type SpecSteps } from './spec-steps.js';
import type { ContextBody, ContextInfo, Options, SpecBody } from './types.js';

export interface Definition<Body> {
  title: string;
  place: Place;
  options: DefinitionOptions;
  body: Body | undefined;
}

/** Node 22 spells it --experimental-test-isolation. */
const nodeSharesProcess = wasNodeGiven(/-test-isolation[= ]none\b/);

/** The spec file that is being loaded, given the place of a call made while it loads. */
export const specFileAt = (place: Place): string =>
  nodeSharesProcess ? place.file : currentEntry();

/** Node 26 refuses a tag that could be taken for a part of a filter. */
const suitsNode = (tag: string): boolean => !/^(and|or|not)$|[\s&|!()*]/i.test(tag);

const forNode = (
  options: Options,
  skip: Options['skip'],
  todo: Options['todo'],
  status?: string,
) => ({
  ...options,
  // node:test prints a warning for `only` unless it runs in only-mode, as with `--test-only`.
  only: obeysOnly() ? options.only : undefined,
  skip,
  todo,
  tags: options.tags?.filter(suitsNode),
  specdox: { tags: options.tags, status },
});

/** Makes a call to node:test that defines a test or suite in `scope`. */
function defineIn(scope: Scope, isConcurrent: boolean | undefined, define: () => unknown): void {
  scope.inSuite(() => {
    const limit = scope.dialect?.maxConcurrency ?? Infinity;
    const finished = isConcurrent ? overlappingTest(limit, define) : define();
    if (scope === processScope) noteTopLevel(finished);
  });
}

let awaitingSpecs: (() => unknown)[] | undefined = [];

/** Calls `listener` just before this process defines its first spec, or now if it has. */
export function onceSpecsBegin(listener: () => unknown): void {
  if (awaitingSpecs) awaitingSpecs.push(listener);
  else listener();
}

/** Registers a spec for snapshots. Done before filtering, so that specs which share a title keep their numbers. */
function listForSnapshots(
  scope: Scope,
  { title, place, body }: Definition<SpecBody>,
  { skip, todo, expectFailure }: Settings,
): ListedSpec {
  const { entry, titles } = scope.record.owner;
  const file = nodeSharesProcess ? (scope.lineage[0]?.place ?? place).file : entry;
  return listSpec(file, [...titles, title], Boolean(skip || todo || expectFailure || !body));
}

/** Collects a spec's hooks. Called when the spec starts, since a hook may be written below its specs. */
function hooksOf(scope: Scope, { setup }: Settings, place: Place) {
  const { dialect, path } = scope;
  const hooks = { arounds: [] as AroundHook[], setups: [] as Hook[], teardowns: [] as Hook[] };
  const timed = (hook: Hook): Hook => timedBy(dialect, hook);
  const failures: Caught[] = [];
  // One plain loop, since this runs for every spec and `flatMap` is slow.
  for (const { arounds, setups, teardowns, hookFailures } of path) {
    failures.push(...hookFailures);
    if (!setup) continue;
    hooks.arounds.push(...arounds);
    hooks.setups.push(...setups.map(timed));
    hooks.teardowns.unshift(...teardowns.map(timed));
  }
  const fail = (): never => {
    throw errorForRunner(failures);
  };
  // `during` is not exactly `beforeAll`, since a report would then show the failure only once for all the specs.
  if (failures.length > 0) hooks.setups.unshift({ fn: fail, during: 'the beforeAll', place });
  return hooks;
}

export function defineSpec(
  scope: Scope,
  spec: Definition<SpecBody> & Pick<SpecSteps, 'retryPolicy'>,
): void {
  const { title, place, retryPolicy } = spec;
  const { dialect } = scope;
  joinNodeTest();
  const settings = inherit(scope.settings, spec.options);
  const { own: options, todo, strict, concurrent } = settings;
  if (options.only) focus(scope, spec, place);
  const body = dialect && todo ? undefined : spec.body;
  const skip = !retryPolicy && settings.skip;
  const listed = listForSnapshots(scope, spec, settings);
  const isKept = isSelected?.([...scope.lineage, { title, place, tags: options.tags }]) ?? true;
  for (const outer of scope.path) {
    outer.written++;
    if (isKept && !(dialect && (skip || !body))) outer.served++;
  }
  if (!isKept) return;
  for (const listener of awaitingSpecs?.splice(0) ?? []) listener();
  awaitingSpecs = undefined;

  // In a dialect the timeout is that of the body alone.
  const timeout = dialect ? undefined : (settings.timeout ?? timeLimit.ms);
  const retry = retryPolicy ? 0 : (settings.retry ?? specDefaults.retry);
  const repeat = Math.max(settings.repeat ?? 1, specDefaults.repeat);
  const order = nextOrder();
  const run = (t: TestContext): Promise<void> | undefined => {
    specs.waiting--;
    // In a dialect, a spec with no body stays to-do beside an `.only`.
    if (((body ?? !dialect) && isOutOfFocus(scope, spec, place)) || isSkippedByHook(scope))
      t.skip();
    else if (bail?.hasFailed()) t.skip(BAILED);
    else if (body) {
      const own: Hook = { fn: body, during: undefined, place };
      const steps: SpecSteps = {
        scope,
        outer: scope.record,
        order: specDefaults.isShuffled ? nextOrder() : order,
        strict,
        isPending: todo !== false,
        ...hooksOf(scope, settings, place),
        body: dialect ? timedBy(dialect, { ...own, timeout: settings.timeout }) : own,
        timeout,
        retry,
        repeat,
        retryPolicy,
        isConcurrent: concurrent,
        hasSignal: options.signal !== undefined,
        definition: spec,
        listed,
        expectation: expectationOf(settings.expectFailure),
      };
      return runSpec(steps, t);
    }
    return undefined;
  };
  if (!skip) specs.waiting++;
  defineIn(scope, concurrent, () => {
    const passed = optionsForNode(options, (retry + 1) * repeat, timeout);
    if (dialect) passed.timeout = unlimited().timeout;
    return testAt(
      place,
      titleOf(title),
      forNode(passed, skip, !skip && (todo || !body), retryPolicy?.status),
      run,
    );
  });
}

function nestedScope(outer: Scope, { title, place, options }: Definition<unknown>): Scope {
  joinNodeTest();
  const scope = outer.nest(title, place, options);
  if (scope.settings.own.only) focus(outer, scope, place);
  return scope;
}

export function defineContext(outer: Scope, context: Definition<ContextBody>): void {
  defineSuite(outer, nestedScope(outer, context), context);
}

/**
 * node:test runs a suite's body as soon as the suite is defined. This separates the two steps: the caller runs the
 * body in the returned scope, and `define` later adds the suite to `outer`.
 */
export function holdContext(
  outer: Scope,
  context: Definition<unknown>,
): [scope: Scope, define: () => void] {
  const scope = nestedScope(outer, context);
  const body = context.body === undefined ? undefined : scope.holdBack();
  const define = (): void => {
    defineSuite(outer, scope, { ...context, body });
  };
  return [scope, define];
}

/** Runs the body of a context now. The returned function adds the context to `outer`. */
export function draftContext(
  outer: Scope,
  context: Definition<(scope: Scope) => void>,
): () => void {
  const [scope, define] = holdContext(outer, context);
  scope.enterEarly(() => context.body?.(scope));
  scope.record.changes.undo();
  return define;
}

function defineSuite(outer: Scope, scope: Scope, context: Definition<ContextBody>): void {
  const { title, place, body } = context;
  const { own: options } = scope.settings;
  const { changes } = scope.record;
  const build = (info: ContextInfo): unknown => {
    const onAbort = (): unknown => contextFailure(scope, [{ thrown: options.signal?.reason }]);
    if (options.signal) info.signal.addEventListener('abort', onAbort);
    return afterBody(
      () => scope.enter(() => body?.call(info, info)),
      ({ threw, value }) => {
        // Undo the body's mocks, so that they do not reach other contexts. A `before` hook applies them again.
        changes.undo();
        if (threw) throw contextFailure(scope, [{ thrown: value }]);
        if (!changes.isEmpty) batchOf(scope, 'before', place);
        if (hasBeforeAll(scope)) batchOf(scope, 'after', place);
      },
    );
  };
  // node:test would not list the specs of a skipped suite, so each of them is skipped instead.
  const { skip, todo } = body ? { skip: false, todo: false } : scope.settings;
  const isConcurrent = scope.settings.concurrent && (scope.dialect ?? outer.settings.concurrent);
  defineIn(outer, Boolean(isConcurrent), () => {
    // A context's `timeout` covers all its specs, so it must grow with `--repeat`.
    const passed = optionsForNode(options, specDefaults.repeat, options.timeout);
    if (scope.dialect) passed.timeout = undefined;
    return callAt(place, nodeTest().describe, titleOf(title), forNode(passed, skip, todo), build);
  });
}
