// The calls to node:test that make a context a suite and a spec a test.
import type { TestContext, TestOptions } from 'node:test';
import { isThenable } from '../base/index.js';
import { errorForRunner } from '../failure/index.js';
import type { Place } from '../protocol/index.js';
import { callAt } from './at-place.js';
import type { Hook } from './call.js';
import { draft, inSuiteOf } from './drafts.js';
import { focus, isOutOfFocus } from './focus.js';
import { testAt } from './internals.js';
import { echoFailure, nodeHonoursOnly, nodeTest } from './node-versions.js';
import { expectSpec, specReached } from './running.js';
import type { Scope } from './scope.js';
import { inherit } from './scope.js';
import { bail, isSelected } from './selection.js';
import type { SpecSteps } from './spec-run.js';
import { SpecRun, nextOrder } from './spec-run.js';
import type { ContextBody, ContextInfo, Options, SpecBody } from './types.js';

export interface Definition<Body> {
  title: string;
  place: Place;
  options: Options;
  body: Body | undefined;
}

const forNode = (options: Options, skip: Options['skip'], todo: Options['todo']): TestOptions => ({
  ...options,
  only: nodeHonoursOnly ? options.only : undefined,
  skip,
  todo,
});

let awaitingSpecs: (() => unknown)[] | undefined = [];

/** Calls `listener` just before this process defines its first spec, or now if it has. */
export function onceSpecsBegin(listener: () => unknown): void {
  if (awaitingSpecs) awaitingSpecs.push(listener);
  else listener();
}

export function defineSpec(
  scope: Scope,
  spec: Definition<SpecBody> & Pick<SpecSteps, 'retryPolicy'>,
): void {
  const { title, place, options, body, retryPolicy } = spec;
  if (options.only) focus(scope, spec, place);
  const isKept = isSelected?.([...scope.lineage, { title, place }]) ?? true;
  for (const outer of scope.path) {
    outer.written++;
    if (isKept) outer.selected++;
  }
  if (!isKept) return;
  for (const listener of awaitingSpecs?.splice(0) ?? []) listener();
  awaitingSpecs = undefined;

  const { skip: isDisabled, todo, strict, setup } = inherit(scope.settings, options);
  const skip = !retryPolicy && isDisabled;
  const order = nextOrder();
  const run = (t: TestContext): Promise<void> | undefined => {
    specReached();
    if (isOutOfFocus(scope, spec, place)) t.skip();
    else if (bail?.hasFailed()) t.skip('specdox: bailed');
    else if (body) {
      // Read now, since a hook may be written below the specs that it serves.
      const [setups, teardowns]: [Hook[], Hook[]] = [[], []];
      for (const outer of setup ? scope.path : []) {
        setups.push(...outer.setups);
        teardowns.unshift(...outer.teardowns);
      }
      const step = { fn: body, during: undefined, place };
      const isTodo = todo !== false;
      const plan = {
        scope,
        outer: scope.record,
        order,
        strict,
        isTodo,
        setups,
        body: step,
        teardowns,
        retryPolicy,
      };
      return new SpecRun(plan, t).start();
    }
    return undefined;
  };
  if (!skip) expectSpec();
  inSuiteOf(scope, () => {
    testAt(place, title, forNode(options, skip, !skip && (todo || !body)), run);
  });
}

/** The error with which the suite of `scope` fails. */
export function contextFailure(scope: Scope, caught: Parameters<typeof errorForRunner>[0]): Error {
  const error = errorForRunner(caught);
  const own = scope.lineage.at(-1);
  if (own) echoFailure(scope.record.owner.titles.join(' '), own.place, error);
  bail?.noteFailure();
  return error;
}

function nestedScope(outer: Scope, { title, place, options }: Definition<unknown>): Scope {
  const scope = outer.nest(title, place, options);
  if (options.only) focus(outer, scope, place);
  return scope;
}

export function defineContext(outer: Scope, context: Definition<ContextBody>): void {
  const scope = nestedScope(outer, context);
  inSuiteOf(outer, () => {
    defineSuite(scope, context);
  });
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
    inSuiteOf(outer, () => {
      defineSuite(scope, { ...context, body: drafted });
    });
  };
}

function defineSuite(scope: Scope, { title, place, options, body }: Definition<ContextBody>): void {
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
  callAt(place, nodeTest().describe, title, forNode(options, skip, todo), build);
}
