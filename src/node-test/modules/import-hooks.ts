// Synchronous hooks for `import`, in the thread of the specs, on every Node.
//
// Before 22.15 the only public way is `module.register`. It starts a thread, which would slow every
// plain JavaScript spec, and its hooks could not share state with the specs' process. So there the
// hooks are put on Node's own loader object. Those releases will not change any more.
import type { Runtime } from 'node:inspector';
import { privateMembers, relyOn } from '../private-parts.js';

type Attributes = Record<string, string | undefined>;

export interface ResolveContext {
  parentURL?: string | undefined;
  conditions: Iterable<string>;
  importAttributes?: Attributes | undefined;
}

export interface Resolved {
  url: string;
  format?: string | null | undefined;
  importAttributes?: Attributes | undefined;
  shortCircuit?: boolean;
}

export interface LoadContext {
  format?: string | null | undefined;
  conditions?: Iterable<string>;
  importAttributes?: Attributes | undefined;
}

export interface Loaded {
  format?: string | null | undefined;
  source?: string | ArrayBufferView | null | undefined;
  responseURL?: string | undefined;
  shortCircuit?: boolean;
}

type NextHook<Context, Result> = (name: string, context: Context) => Result;

export interface ImportHooks {
  resolve?: (specifier: string, context: ResolveContext, next: ResolveStep) => Resolved;
  load?: (url: string, context: LoadContext, next: LoadStep) => Loaded;
}

type ResolveStep = NextHook<ResolveContext, Resolved>;
type LoadStep = NextHook<LoadContext, Loaded>;
type Resolve = (specifier: string, parentURL?: string, attributes?: Attributes) => Resolved;
type RequireInternal = (name: string) => unknown;

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  registerHooks?: (hooks: ImportHooks) => void;
};
const { register, registerHooks } = modules;

const asLoaderModule = privateMembers<{
  getOrInitializeCascadedLoader(): unknown;
  getHooksProxy(): { makeSyncRequest(method: 'load', ...rest: unknown[]): Loaded };
}>('internal/modules/esm/loader', {
  getOrInitializeCascadedLoader: ['function', 'to hook import without a thread'],
  getHooksProxy: ['function', "to pass an import on to the project's own loader"],
});

const asLoader = privateMembers<{
  resolve: (...args: Parameters<Resolve>) => Resolved | Promise<Resolved>;
  resolveSync: Resolve;
  defaultResolve: Resolve;
  load: (url: string, context: LoadContext) => Loaded | Promise<Loaded>;
  register: (...args: unknown[]) => unknown;
}>('ModuleLoader', {
  resolve: ['function', 'to resolve an import'],
  resolveSync: ['function', 'to answer import.meta.resolve'],
  defaultResolve: ['function', 'to resolve the imports of a required ES module'],
  load: ['function', 'to compile an imported file'],
  register: ['function', "to notice the project's own loader"],
});

const asLoadModule = privateMembers<{ defaultLoadSync: LoadStep }>('internal/modules/esm/load', {
  defaultLoadSync: ['function', 'to compile the imports of a required ES module'],
});

const asUtilities = privateMembers<{ getDefaultConditions(): string[] }>(
  'internal/modules/esm/utils',
  { getDefaultConditions: ['function', "to read a package's exports as Node does"] },
);

/** The `require` of Node's own modules, which the debugger finds in the scope of one of them. */
function internalRequire(): RequireInternal | undefined {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  const ask = (method: string, parameters: object): unknown => {
    let answer: unknown;
    session.post(method, parameters, (_, result) => (answer = result));
    return answer;
  };
  const propertiesOf = (value?: Runtime.RemoteObject) =>
    ask('Runtime.getProperties', {
      objectId: value?.objectId,
      ownProperties: true,
    }) as Runtime.GetPropertiesReturnType;
  const slot = 'globalThis[Symbol.for("specdox.require")]';
  const key = Symbol.for('specdox.require');
  session.connect();
  try {
    Reflect.set(globalThis, key, register);
    const { result } = ask('Runtime.evaluate', { expression: slot }) as Runtime.EvaluateReturnType;
    const scopes = propertiesOf(result).internalProperties?.find(
      ({ name }) => name === '[[Scopes]]',
    );
    ask('Runtime.callFunctionOn', {
      objectId: propertiesOf(scopes?.value).result[0]?.value?.objectId,
      functionDeclaration: `function () { ${slot} = this.object.require; }`,
    });
    const found = Reflect.get(globalThis, key) as RequireInternal | undefined;
    return found === register ? undefined : found;
  } finally {
    Reflect.deleteProperty(globalThis, key);
    session.disconnect();
  }
}

/** Gives the object whose `resolve` and `load` Node's loader will call from now on. */
function hookLoader(require: RequireInternal): ImportHooks {
  const hooks: ImportHooks = {};
  const loaderModule = asLoaderModule(require('internal/modules/esm/loader'));
  const loadModule = asLoadModule(require('internal/modules/esm/load'));
  const conditions = asUtilities(require('internal/modules/esm/utils')).getDefaultConditions();
  const loader = asLoader(loaderModule.getOrInitializeCascadedLoader());
  const { defaultResolve, resolveSync, load, register: addThreadHooks } = loader;
  const { defaultLoadSync } = loadModule;

  // `resolve` returns a promise only if `module.register` has started a loader thread.
  const probe = loader.resolve('node:module', import.meta.url, {});
  let hasThread = probe instanceof Promise;
  if (probe instanceof Promise) probe.catch(() => undefined);
  loader.register = (...args) => {
    hasThread = true;
    return addThreadHooks.apply(loader, args);
  };

  const resolvingBy =
    (last: () => Resolve): Resolve =>
    (specifier, parentURL, importAttributes = {}) => {
      const next: ResolveStep = (each, context) =>
        last().call(loader, each, context.parentURL, context.importAttributes);
      const context = { parentURL, importAttributes, conditions };
      // eslint-disable-next-line @typescript-eslint/no-unnecessary-template-expression -- it may be a URL
      return (hooks.resolve ?? next)(`${specifier}`, context, next);
    };
  loader.defaultResolve = resolvingBy(() => defaultResolve);
  loader.resolve = loader.resolveSync = resolvingBy(() =>
    hasThread ? resolveSync : defaultResolve,
  );

  loadModule.defaultLoadSync = (url, context) =>
    (hooks.load ?? defaultLoadSync)(url, context, defaultLoadSync);
  const next: LoadStep = (url, context) => {
    if (hasThread)
      return loaderModule.getHooksProxy().makeSyncRequest('load', undefined, url, context);
    const loaded = defaultLoadSync(url, { ...context });
    const format = url.startsWith('node:') ? 'builtin' : loaded.format;
    return { ...loaded, format, source: format === 'commonjs' ? null : loaded.source };
  };
  loader.load = (url, context) =>
    hooks.load
      ? { ...hooks.load(url, context, next), responseURL: url }
      : load.call(loader, url, context);
  return hooks;
}

/** Node 22.17 and 24.3 drop the `node:` of a required `node:test`, and then miss its source. */
const passingBuiltIns =
  (load: NonNullable<ImportHooks['load']>): typeof load =>
  (url, context, next) =>
    context.format === 'builtin' && !url.startsWith('node:')
      ? { format: 'builtin', source: '', shortCircuit: true }
      : load(url, context, next);

let ownHooks: ImportHooks | undefined;

/**
 * Registers at most one `resolve` and one `load` hook over all calls. Node may also call them for `require`.
 * Returns false on an old Node whose inspector is missing or not permitted.
 */
export function registerImportHooks(hooks: ImportHooks): boolean {
  if (registerHooks) {
    registerHooks(hooks.load ? { ...hooks, load: passingBuiltIns(hooks.load) } : hooks);
    return true;
  }
  if (!ownHooks) {
    let require;
    try {
      require = internalRequire();
    } catch {
      return false;
    }
    relyOn('the scope of module.register', 'to hook import without a thread', require);
    ownHooks = hookLoader(require);
  }
  Object.assign(ownHooks, hooks);
  return true;
}
