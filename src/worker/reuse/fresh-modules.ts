// Gives each spec file its own copies of the project's modules. Node never forgets an ES module, but
// it tells them apart by URL, so each file's get a query of their own. CommonJS has a cache to clear.
import { fs, isOwn, OWN_FOLDER, types, url as nodeUrl, wasNodeGiven } from '../../base/index.js';
import { loadedForAll } from '../loaded-files.js';
import { type Loaded, registerHooks, type Resolved, stripTypes, textOf } from '../node-versions.js';
import { packageOf, type Packages } from './packages.js';
import { watchHolder } from './properties.js';
import { forgetShortcuts, noteShortcut } from './require-shortcuts.js';

const getBuiltin = process.getBuiltinModule.bind(process);

/** The parts of the CommonJS loader that every require hook uses. */
interface CommonJs {
  id: string;
  filename: string;
  path: string;
  exports: unknown;
  load: (this: CommonJs, file: string) => void;
  require: (this: CommonJs, specifier: string) => unknown;
  _compile: (this: CommonJs, source: string, file: string, format?: string) => unknown;
}
const Module = getBuiltin('node:module') as unknown as {
  new (id: string): CommonJs;
  prototype: CommonJs;
  _cache: Record<string, CommonJs>;
  isBuiltin(name: string): boolean;
} & Record<'register' | 'registerHooks', (...args: unknown[]) => unknown>;

const QUERY = /([?&])specdox=\d+(&?)/;
const BEGIN = 'specdox.package';

export class FreshModules {
  /** Set when a module has been loaded that cannot be loaded afresh, or a loader has been added. */
  isStale = false;
  /** How many of the loader's own calls are under way, such as a compiler's. */
  loaderCalls = 0;
  readonly #fresh: Set<string>;
  readonly #packages: Packages;
  readonly #sources = new Map<string, { stamp: string; loaded: Loaded }>();
  /** The modules by which the project enters a package. */
  readonly #entries = new Set<string>();
  /** Not kept under a loader of the user's, since one that mocks modules changes its answers. */
  #resolved = wasNodeGiven(/--(experimental-)?loader/) ? undefined : new Map<string, Resolved>();
  #generation = 0;
  #main = '';
  #facades = 0;

  constructor(fresh: string[], packages: Packages) {
    this.#fresh = new Set(fresh);
    this.#packages = packages;
    this.#hookImports();
    this.#hookRequire();
    Object.defineProperty(process, Symbol.for(BEGIN), {
      value: packages.beginLoading.bind(packages),
    });
    process.getBuiltinModule = (id: string) => {
      this.#noteBuiltin(id);
      return getBuiltin(id) as never;
    };
    for (const name of ['register', 'registerHooks'] as const) {
      const register = Module[name];
      Module[name] = (...args) => {
        this.isStale ||= packages.loading === 0;
        // Only the hooks of `register` come after ours.
        if (name === 'register') this.#resolved = undefined;
        return register(...args);
      };
    }
  }

  begin(file: string): void {
    this.#generation++;
    this.#main = fs.realpathSync(file);
  }

  forget(): void {
    for (const file in Module._cache) {
      if (!this.#isFresh(file)) continue;
      // An addon cannot be loaded twice.
      this.isStale ||= file.endsWith('.node');
      Reflect.deleteProperty(Module._cache, file);
    }
    forgetShortcuts();
  }

  /** Takes a path or a `file:` URL. */
  #isFresh(file: string): boolean {
    if (isOwn(file)) return false;
    const name = packageOf(file);
    return name === undefined || this.#fresh.has(name);
  }

  #sharedPackageOf(file: string): string | undefined {
    return isOwn(file) || this.#isFresh(file) ? undefined : packageOf(file);
  }

  #noteBuiltin(id: string): void {
    if (Module.isBuiltin(id))
      watchHolder(getBuiltin(id) as object, { hasState: id.endsWith('process') });
  }

  #noteImport(specifier: string, importer: string): void {
    this.#noteBuiltin(specifier);
    const from = this.#sharedPackageOf(importer);
    // Its globals and root hooks are made for a process.
    this.isStale ||= specifier === 'specdox/mocha';
    // The hooks and matchers that a package defines belong to the file that loaded it.
    if (from !== undefined && /^(specdox|node:test)(\/|$)/.test(specifier)) this.#fresh.add(from);
    const name = /^(?:@[^/]+\/)?[^./#:][^/:]*(?=\/|$)/.exec(specifier)?.[0];
    if (name !== undefined && name !== 'specdox' && !Module.isBuiltin(specifier)) {
      this.#packages.noteImport(name, from);
    }
  }

  #inLoader<Result>(call: () => Result): Result {
    this.loaderCalls++;
    try {
      return call();
    } finally {
      this.loaderCalls--;
    }
  }

  #hookImports(): void {
    registerHooks?.({
      resolve: (given, context, next) => {
        if ([...context.conditions].includes('require')) return next(given, context);
        const [specifier, parentURL] = [withoutQuery(given), withoutQuery(context.parentURL ?? '')];
        const key = `${parentURL}\0${specifier}`;
        const resolved =
          this.#resolved?.get(key) ??
          this.#inLoader(() => next(specifier, { ...context, parentURL: parentURL || undefined }));
        this.#resolved?.set(key, resolved);
        let { url } = resolved;
        this.#noteImport(specifier, parentURL);
        if (url.startsWith('file:') && this.#isFresh(url)) {
          if (this.#sharedPackageOf(parentURL) !== undefined) loadedForAll.add(url);
          url = url.replace(/#|$/, `${url.includes('?') ? '&' : '?'}specdox=${this.#generation}$&`);
        } else if (this.#sharedPackageOf(parentURL) === undefined) this.#entries.add(url);
        return { ...resolved, url, shortCircuit: true };
      },
      load: (url, context, next) => {
        const plain = withoutQuery(url);
        const load = (): Loaded => this.#inLoader(() => next(plain, context));
        if (plain !== url) return this.#loadOnce(plain, load);
        const name = this.#entries.has(url) ? this.#sharedPackageOf(url) : undefined;
        return name === undefined ? load() : withMarks(load(), name);
      },
    });
  }

  /** Reads and transforms a source once, unless a spec has written it since. */
  #loadOnce(url: string, load: () => Loaded): Loaded {
    const stats = fs.statSync(nodeUrl.fileURLToPath(url), { throwIfNoEntry: false });
    const stamp = `${stats?.mtimeMs} ${stats?.size}`;
    const known = this.#sources.get(url);
    if (known?.stamp === stamp) return known.loaded;
    const loaded: Loaded = { ...stripTypes(load()), responseURL: undefined, shortCircuit: true };
    this.#sources.set(url, { stamp, loaded });
    return loaded;
  }

  #hookRequire(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the methods have their own
    const modules = this;
    const { prototype } = Module;
    const { load, require, _compile: compile } = prototype;
    prototype.require = function (specifier) {
      if (typeof specifier === 'string') {
        modules.#noteImport(specifier, this.filename || '');
        noteShortcut(this.path, specifier);
      }
      return require.call(this, specifier);
    };
    prototype.load = function (file) {
      if (file === modules.#main)
        Object.assign(process, { mainModule: Object.assign(this, { id: '.' }) });
      const name = modules.#sharedPackageOf(file);
      if (modules.#packages.loading > 0 && name === undefined)
        loadedForAll.add(nodeUrl.pathToFileURL(file).href);
      const endLoading = name === undefined ? undefined : modules.#packages.beginLoading(name);
      try {
        load.call(this, file);
      } finally {
        endLoading?.();
      }
    };
    prototype._compile = function (source, file, format) {
      if (!modules.#isFresh(file)) return compile.call(this, source, file, format);
      if (format?.startsWith('module')) return (this.exports = modules.#requireEsm(file, compile));
      const result = compile.call(this, source, file, format);
      // Node has found it to be an ES module, and has kept it under its plain URL.
      modules.isStale ||=
        types.isModuleNamespaceObject(this.exports) && !/\brequire\(/.test(source);
      return result;
    };
  }

  /** `require` would keep an ES module under its plain URL, so a module of ours imports it. */
  #requireEsm(file: string, compile: CommonJs['_compile']): unknown {
    const url = JSON.stringify(nodeUrl.pathToFileURL(file).href);
    const evaluate = (source: string): Record<string, unknown> => {
      const facade = new Module(file);
      compile.call(facade, source, `${OWN_FOLDER}require-${++this.#facades}.mjs`, 'module');
      return facade.exports as Record<string, unknown>;
    };
    const exported = evaluate(`export * as "module.exports" from ${url};`);
    if ('module.exports' in exported) return exported['module.exports'];
    if (!('default' in exported)) return exported;
    // Node adds `__esModule` to this one.
    return evaluate(`export * from ${url}; export { default } from ${url};`);
  }
}

/** A loader may have added parameters of its own after ours. */
const withoutQuery = (url: string): string =>
  url.replace(QUERY, (_, lead: string, more: string) => more && lead);

/** Has a package's ES module say when it and its imports begin to run, and when they have. */
function withMarks(loaded: Loaded, name: string): Loaded {
  if (loaded.format !== 'module' || !loaded.source) return loaded;
  const begin = `export default process[Symbol.for('${BEGIN}')](${JSON.stringify(name)}) // ${++marks}`;
  const source = textOf(loaded.source).replace(/^#!/, '//');
  const url = JSON.stringify(`data:text/javascript,${encodeURIComponent(begin)}`);
  return { ...loaded, source: `import specdox$end from ${url};${source}\n;specdox$end();` };
}

let marks = 0;
