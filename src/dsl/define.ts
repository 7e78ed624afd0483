// The calls to node:test that make a context a suite and a spec a test.
import type { TestContext, TestOptions } from 'node:test';
import type { Place } from '../should/boundary/messages.js';
import { carrierOf } from '../should/boundary/problem.js';
import { isThenable } from '../should/promises.js';
import { callAt } from './at-place.js';
import { focus, isOutOfFocus } from './focus.js';
import { echoFailure, nodeHonoursOnly, nodeTest } from './node-versions.js';
import { expectSpec, specReached } from './running.js';
import type { Scope } from './scope.js';
import { inherit } from './scope.js';
import { bail, isSelected } from './selection.js';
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

export function defineSpec(scope: Scope, spec: Definition<SpecBody> & { untested?: true }): void {
  const { title, place, options, body, untested } = spec;
  if (options.only) focus(scope, spec, place);
  const isKept = isSelected?.([...scope.lineage, { title, place }]) ?? true;
  for (const outer of scope.path) {
    outer.written++;
    if (isKept) outer.selected++;
  }
  if (!isKept) return;

  const { skip, todo, strict, setup } = inherit(scope.settings, options);
  const order = nextOrder();
  const run = (t: TestContext): Promise<void> | undefined => {
    specReached();
    if (isOutOfFocus(scope, spec, place)) t.skip();
    else if (bail?.hasFailed()) t.skip('specdox: bailed');
    else if (body ?? untested) {
      // Read now, since a hook may be written below the specs that it serves.
      const path = setup && body ? scope.path : [];
      const setups = path.flatMap((outer) => outer.setups);
      const teardowns = path.toReversed().flatMap((outer) => outer.teardowns);
      const step = { fn: body ?? (() => undefined), during: undefined, place };
      const isTodo = todo !== false || !body;
      const plan = {
        scope,
        outer: scope.ledger,
        order,
        strict,
        isTodo,
        setups,
        body: step,
        teardowns,
        untested,
      };
      return new SpecRun(plan, t).start();
    }
    return undefined;
  };
  if (!skip) expectSpec();
  callAt(place, nodeTest().it, title, forNode(options, skip, !skip && (todo || !body)), run);
}

/** The error with which the suite of `scope` fails. */
export function contextFailure(scope: Scope, caught: Parameters<typeof carrierOf>[0]): Error {
  const error = carrierOf(caught);
  const own = scope.lineage.at(-1);
  if (own) echoFailure(scope.ledger.owner.titles.join(' '), own.place, error);
  bail?.noteFailure();
  return error;
}

export function defineContext(
  outer: Scope,
  { title, place, options, body }: Definition<ContextBody>,
): void {
  const scope = outer.nest(title, place, options);
  if (options.only) focus(outer, scope, place);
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
