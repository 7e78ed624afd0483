// What a preloaded module may export: `mochaHooks`, `mochaGlobalSetup` and `mochaGlobalTeardown`.
import { type Hook, refuse, selfTimed } from '../../dsl/index.js';
import type { Place } from '../../protocol/index.js';
import { show } from '../../values/index.js';
import { invoke } from './invoke.js';
import { processSuite } from './hooks.js';
import { Runnable } from './members.js';
import type { MochaHookKind } from './suite.js';
import type { Body } from './types.js';

export interface Plugin {
  hooks: Record<MochaHookKind, Body[]>;
  setups: Hook[];
  teardowns: Hook[];
  place: Place;
}

type Exports = Record<string, unknown> | undefined;

function functionsIn(holder: Exports, key: string): Body[] {
  const fns = [holder?.[key] ?? []].flat();
  if (fns.every((fn) => typeof fn === 'function')) return fns as Body[];
  return refuse(`${key} must be a function or a list of them, but got ${show(holder?.[key])}`);
}

export async function readPlugin(exported: unknown, place: Place): Promise<Plugin> {
  const holding = (key: string): Exports =>
    [exported as Exports, (exported as Exports)?.default as Exports].find(
      (each) => key in Object(each),
    );
  const fixtures = (during: string): Hook[] =>
    functionsIn(holding(during), during).map((body) => {
      const runnable = new Runnable('hook', body.name, body, processSuite, place).timeout(0);
      const hook = { fn: () => invoke(runnable), during, place };
      selfTimed.add(hook);
      return hook;
    });

  const given = holding('mochaHooks')?.mochaHooks;
  const named = (typeof given === 'function' ? await (given as () => unknown)() : given) as Exports;
  const hooks = {
    before: functionsIn(named, 'beforeAll'),
    after: functionsIn(named, 'afterAll'),
    beforeEach: functionsIn(named, 'beforeEach'),
    afterEach: functionsIn(named, 'afterEach'),
  };
  return {
    hooks,
    setups: fixtures('mochaGlobalSetup'),
    teardowns: fixtures('mochaGlobalTeardown'),
    place,
  };
}
