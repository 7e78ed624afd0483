// Finds mocha plugins in a run without `--mocha`. Node does not expose the exports of a preloaded
// module, so each module is required or imported again, from the cache.
import { createRequire, nodeArguments, url as nodeUrl, util } from '../../base/index.js';
import { addHook } from '../../dsl/index.js';
import { currentWorker } from '../../protocol/index.js';
import { addMochaHook, processSuite } from './hooks.js';
import { invoke } from './invoke.js';
import { Runnable } from './members.js';
import { type Plugin, readPlugin } from './plugins.js';
import type { MochaHookKind } from './suite.js';
import type { Body, Context } from './types.js';

/** A bare name given to `--import` cannot be resolved from the working folder. */
const PATH_OR_URL = /^([./]|file:)/;

/** For each module that was preloaded beside this one, a function that gives its exports. */
function preloads(): (() => unknown)[] {
  const { values } = util.parseArgs({
    args: nodeArguments(),
    options: {
      require: { type: 'string', short: 'r', multiple: true },
      import: { type: 'string', multiple: true },
    },
    strict: false,
  });
  const base = nodeUrl.pathToFileURL(`${process.cwd()}/`);
  const required = new Set(values.require?.map(String));
  const specifiers = [
    ...(values.import?.map(String) ?? []),
    ...(currentWorker()?.plan.requires ?? []),
  ];
  const paths = specifiers.filter((specifier) => PATH_OR_URL.test(specifier));
  const imported = new Set(paths.map((path) => new URL(path, base).href));
  required.delete('specdox/mocha');
  imported.delete(import.meta.url);
  return [
    ...[...required].map((specifier) => (): unknown => createRequire(base)(specifier)),
    ...[...imported].map((url) => (): unknown => import(url)),
  ];
}

const found: Record<MochaHookKind, Runnable[]> = {
  before: [],
  after: [],
  beforeEach: [],
  afterEach: [],
};
const KINDS = Object.keys(found) as MochaHookKind[];

async function adopt({ hooks, setups, teardowns, place }: Plugin): Promise<void> {
  // Added this late, the teardowns run after every `after` hook of the files.
  for (const teardown of teardowns) addHook(processSuite.scope, 'afterAll', teardown);
  for (const { fn } of setups) await (fn as () => unknown)();
  for (const kind of KINDS) {
    for (const fn of hooks[kind])
      found[kind].push(new Runnable('hook', fn.name, fn, processSuite, place));
  }
}

async function runFound(kind: MochaHookKind, context: Context): Promise<void> {
  const standIn = context.runnable();
  for (const hook of found[kind]) {
    hook.pending = false;
    await invoke(hook);
    if (hook.isPending()) standIn.skip();
  }
}

/** Adds a first root hook of each kind, which runs the plugins' hooks. The plugins are read later, in `before`. */
export function addPluginHooks(): void {
  const loaders = preloads();
  if (loaders.length === 0) return;
  const add = (kind: MochaHookKind, fn: Body): Runnable =>
    addMochaHook(processSuite, kind, ['', fn]).timeout(0);
  const { place } = add('before', async () => {
    for (const load of loaders) await adopt(await readPlugin(await load(), place));
  });
  for (const kind of KINDS) {
    add(kind, function () {
      return found[kind].length > 0 ? runFound(kind, this) : undefined;
    });
  }
}
