// The API for front ends: another runner's `describe` and `test`, which define a whole file by the rules of their
// dialect, and specdox/inline, whose blocks are both contexts and specs.
import { isThenable } from '../base/index.js';
import { errorForRunner } from '../failure/index.js';
import { type Place, send } from '../protocol/index.js';
import { currentRecord } from '../should/index.js';
import type { Hook } from './call.js';
import { type Definition, defineSpec, holdContext } from './define.js';
import type { Dialect } from './dialect.js';
import { ErrorCollector } from './error-collector.js';
import { focus } from './focus.js';
import { addHook, type HookKind } from './hooks.js';
import { currentScope, type Scope } from './scope.js';
import { nextOrder } from './spec-steps.js';
import type { AroundBody, SpecBody } from './types.js';

export interface FrontEnd {
  /**
   * Loads a spec file by `load`. Nothing reaches node:test until the file and the bodies of all its
   * contexts have ended. If one of them throws, this rejects and no spec runs.
   */
  loadFile(load: () => unknown): Promise<void>;
  context(definition: Definition<() => unknown>): void;
  /** The definition is read when the file has loaded, so its options may change until then. */
  spec(definition: Definition<SpecBody>): void;
  hook(kind: 'around', hook: HookDefinition<AroundBody>): void;
  hook(kind: HookKind, hook: HookDefinition<SpecBody>): void;
}

type HookDefinition<Fn> = Pick<Hook, 'place' | 'timeout'> & { fn: Fn };

/** For a scope whose body is running, the bodies of its contexts that wait for it to end. */
const deferred = new WeakMap<Scope, (() => Promise<void>)[]>();

async function runBody(scope: Scope, body: () => unknown): Promise<void> {
  const nested: (() => Promise<void>)[] = [];
  deferred.set(scope, nested);
  await scope.enterEarly(body);
  for (const run of nested) await run();
  deferred.delete(scope);
}

export const frontEnd = (dialect: Dialect): FrontEnd => ({
  async loadFile(load) {
    const scope = currentScope('a spec file');
    scope.dialect = dialect;
    const release = scope.holdBack();
    await runBody(scope, load);
    release();
  },
  context(definition) {
    const outer = currentScope('describe');
    const [scope, define] = holdContext(outer, definition);
    const { body = () => undefined } = definition;
    const waiting = dialect.defersContexts ? deferred.get(outer) : undefined;
    if (waiting) waiting.push(() => runBody(scope, body));
    else scope.enterEarly(body);
    define();
  },
  spec(definition) {
    const scope = currentScope('test');
    // Set the focus now, since on Node 20 a test may start as soon as it is defined.
    if (definition.options.only) focus(scope, definition, definition.place);
    scope.inSuite(() => {
      defineSpec(scope, definition);
    });
  },
  hook(kind: HookKind, hook: HookDefinition<unknown>) {
    addHook(currentScope(kind), kind, { ...hook, during: kind } as Hook);
  },
});

/**
 * Runs the body of a context that may also make checks of its own. That is not known until the body runs, so it
 * runs under the guards of a spec, and an extra spec reports the outcome afterwards.
 */
export async function runCheckingContext(
  scope: Scope,
  title: string,
  place: Place,
  body: () => unknown,
): Promise<void> {
  const inner = scope.nest(title, place, {});
  const { record } = inner;
  const errors = new ErrorCollector(record.guards);
  record.guards.state = 'running';
  try {
    const work = inner.enter(body);
    if (isThenable(work)) await work;
  } catch (thrown) {
    errors.add(thrown);
  }
  const caught = errors.take();
  record.guards.state = 'ended';

  const { requirements } = record;
  if (inner.written > 0 && requirements === 0 && caught.length === 0) return;
  const report = (): void => {
    currentRecord().requirements += requirements;
    if (caught.length > 0) throw errorForRunner(caught);
  };
  defineSpec(inner, { title, place, options: { setup: false }, body: report });
}

/** Tells the reporters to list the running test, which has this title and place, as untested. */
export function noteUntested({ entry }: Scope, name: string, place: Place): void {
  const result = { requirements: 0, empty: false, notes: [], untested: true as const };
  send({ type: 'spec', entry, name, place, order: nextOrder(), ...result });
}
