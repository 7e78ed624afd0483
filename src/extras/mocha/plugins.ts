// Root hooks that preloaded modules export: `mochaHooks`, `mochaGlobalSetup`, `mochaGlobalTeardown`.
import { addHook } from '../../dsl/index.js';
import type { Place } from '../../protocol/index.js';
import { addMochaHook, processSuite } from './hooks.js';
import { invoke } from './invoke.js';
import { Runnable } from './members.js';
import { preloads } from './preloads.js';
import type { Kind } from './suite.js';
import type { Body, Context } from './types.js';

type Bodies = Body | Body[];
type Hooks = Partial<Record<'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach', Bodies>>;

interface Plugin {
  mochaHooks?: Hooks | (() => Hooks | Promise<Hooks>);
  mochaGlobalSetup?: Bodies;
  mochaGlobalTeardown?: Bodies;
  default?: Plugin;
}

const found: Record<Kind, Runnable[]> = { before: [], after: [], beforeEach: [], afterEach: [] };

async function adopt(exported: Plugin | undefined, place: Place): Promise<void> {
  const plugin = { ...exported?.default, ...exported };
  const make = (fns: Bodies = []): Runnable[] =>
    [fns].flat().map((fn) => new Runnable('hook', fn.name, fn, processSuite, place));

  // Added now, they follow every `after` that was written in a file.
  for (const teardown of make(plugin.mochaGlobalTeardown)) {
    const fn = (): unknown => invoke(teardown.timeout(0));
    addHook(processSuite.scope, 'afterAll', { fn, during: 'mochaGlobalTeardown', place });
  }
  for (const setup of make(plugin.mochaGlobalSetup)) await invoke(setup.timeout(0));

  const { mochaHooks } = plugin;
  const hooks = typeof mochaHooks === 'function' ? await mochaHooks() : mochaHooks;
  found.before.push(...make(hooks?.beforeAll));
  found.after.push(...make(hooks?.afterAll));
  found.beforeEach.push(...make(hooks?.beforeEach));
  found.afterEach.push(...make(hooks?.afterEach));
}

async function runFound(kind: Kind, context: Context): Promise<void> {
  const standIn = context.runnable();
  for (const hook of found[kind]) {
    hook.pending = false;
    await invoke(hook);
    if (hook.isPending()) standIn.skip();
  }
}

/** Adds a root hook of each kind, ahead of all others, to stand in for those not loaded yet. */
export function addPluginHooks(): void {
  const loaders = preloads();
  if (loaders.length === 0) return;
  const add = (kind: Kind, fn: Body): Runnable =>
    addMochaHook(processSuite, kind, ['', fn]).timeout(0);
  const loading = add('before', async () => {
    for (const load of loaders) await adopt((await load()) as Plugin | undefined, loading.place);
  });
  for (const kind of Object.keys(found) as Kind[]) {
    add(kind, function () {
      return found[kind].length > 0 ? runFound(kind, this) : undefined;
    });
  }
}
