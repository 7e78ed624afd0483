// Root hooks that preloaded modules export: `mochaHooks`, `mochaGlobalSetup`, `mochaGlobalTeardown`.
// Node keeps the exports of a preload to itself, so each is asked for again, from the cache.
import type { Kind } from './hooks.js';
import { addHook } from './hooks.js';
import { invoke } from './invoke.js';
import { Runnable } from './members.js';
import { processSuite } from './suite.js';
import type { Body, Context } from './types.js';

const { createRequire } = process.getBuiltinModule('node:module');
const { pathToFileURL } = process.getBuiltinModule('node:url');
const { parseArgs } = process.getBuiltinModule('node:util');

type Hooks = Partial<Record<'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach', Body | Body[]>>;

interface Plugin {
  mochaHooks?: Hooks | (() => Hooks | Promise<Hooks>);
  mochaGlobalSetup?: Body | Body[];
  mochaGlobalTeardown?: Body | Body[];
  default?: Plugin;
}

/** For each preload, what gives its exports. An import by a bare name cannot be resolved from here. */
function preloads(): (() => unknown)[] {
  const inherited = process.env.NODE_OPTIONS?.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const { values } = parseArgs({
    args: [...inherited.map((arg) => arg.replaceAll('"', '')), ...process.execArgv],
    options: {
      require: { type: 'string', short: 'r', multiple: true },
      import: { type: 'string', multiple: true },
    },
    strict: false,
  });
  const base = pathToFileURL(`${process.cwd()}/`);
  const required = [...new Set(values.require)].map(String);
  const imported = [...new Set(values.import)].map(String).filter((id) => /^([./]|file:)/.test(id));
  return [
    ...required
      .filter((id) => id !== 'specdox/mocha')
      .map((id) => (): unknown => createRequire(base)(id)),
    ...imported
      .map((id) => new URL(id, base).href)
      .filter((url) => url !== import.meta.url)
      .map((url) => () => import(url)),
  ];
}

const found: Record<Kind, Runnable[]> = { before: [], after: [], beforeEach: [], afterEach: [] };

async function gather(loaders: (() => unknown)[], place: Runnable['place']): Promise<void> {
  const make = (fns: Body | Body[] = []): Runnable[] =>
    [fns].flat().map((fn) => new Runnable('hook', fn.name, fn, processSuite, place));
  const untimed = (fns?: Body | Body[]): Runnable[] => make(fns).map((hook) => hook.timeout(0));
  const setups: Runnable[] = [];
  const teardowns: Runnable[] = [];
  for (const load of loaders) {
    const exported = (await load()) as Plugin | undefined;
    const { mochaHooks, mochaGlobalSetup, mochaGlobalTeardown } = {
      ...exported?.default,
      ...exported,
    };
    const hooks = typeof mochaHooks === 'function' ? await mochaHooks() : mochaHooks;
    setups.push(...untimed(mochaGlobalSetup));
    teardowns.push(...untimed(mochaGlobalTeardown));
    found.before.push(...make(hooks?.beforeAll));
    found.after.push(...make(hooks?.afterAll));
    found.beforeEach.push(...make(hooks?.beforeEach));
    found.afterEach.push(...make(hooks?.afterEach));
  }
  found.before.unshift(...setups);
  found.after.push(...teardowns);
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
  const add = (kind: Kind, fn: Body): Runnable => addHook(processSuite, kind, ['', fn]).timeout(0);
  const loading = add('before', () => gather(loaders, loading.place));
  for (const kind of Object.keys(found) as Kind[]) {
    add(kind, function () {
      return found[kind].length > 0 ? runFound(kind, this) : undefined;
    });
  }
}
