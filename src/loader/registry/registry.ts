// Runs a project's modules as functions, so that any of their imports can be mocked, and so that
// they can run again. Packages and built-in modules are left to Node.
import type { AsyncResource } from 'node:async_hooks';
import { createRequire, entryIn, fs, isOwn, path, pathOf, types, url } from '../../base/index.js';
import { evaluateScript, importerAt } from '../../node-test/light.js';
import { assetValue, isAsset } from '../assets.js';
import { isForBundler } from '../bundled-imports.js';
import { type Compilation, compilationOf } from '../compile.js';
import { atImport } from '../errors.js';
import { isInPackage, isScript, needsCompiling } from '../kind.js';
import {
  exportingAll,
  importMetaOf,
  isObject,
  linkable,
  type Links,
  type Namespace,
  namespaceOver,
  newNamespace,
} from '../link.js';
import { find, notFound, splitAnyQuery, urlOf, type Way } from '../resolve.js';
import { served } from '../served.js';
import { noteUsed } from '../state.js';
import { hoisted, mayHoist } from './hoist.js';
import { type Coming, type Exported, Instance, runningFactory } from './instance.js';

export interface RegistryOptions {
  /** Another runner's calls that are moved above the imports, such as `vi.mock`. */
  hoists?: string[];
  /** Whether a file of a package runs in the registry too. */
  isInlined?: (file: string) => boolean;
  /** Where `__mocks__` is for packages, if not in the working folder. */
  root?: string;
  /** Whether a CSS module's class names stay as written, without a hash. */
  hasPlainClassNames?: boolean;
  /** Modules by name, for this registry alone. */
  served?: Record<string, object>;
  /** For packages' `exports`, besides Node's own. */
  conditions?: string[];
  /** As in Vite: each file with imports is an ES module, and `__esModule` unwraps CommonJS default exports. */
  isLikeVite?: boolean;
  /** More members of `import.meta`. */
  meta?: (file: string) => object;
}

/** Makes a mock. `load` gives the original of any module. */
export type MockMaker = (isSync: boolean, load: (id: string, isSync: boolean) => Coming) => Coming;

export interface ModuleMock {
  make: MockMaker;
  /** The asynchronous context in which it is made, if not that of the first import. */
  scope?: AsyncResource;
  /** Set once the module has been imported. */
  instance?: Instance | undefined;
}

type Script = (require: unknown, module: object, exports: unknown, ...names: string[]) => Run;
type Run = (links: Links) => unknown;

/** V8 compiles a file once, however many registries run it. */
const scripts = new WeakMap<Compilation, Map<string, { script: Script; hasHoists: boolean }>>();
let scriptCount = 0;

function scriptOf(compilation: Compilation, isAsync: boolean, hoists: string[] = []) {
  const forms = entryIn(scripts, compilation, () => new Map());
  return entryIn(forms, `${isAsync} ${hoists.join()}`, () => {
    const { file, source, body } = compilation;
    const moved =
      !isInPackage(file) && mayHoist(source, hoists) ? hoisted(body, hoists) : undefined;
    const code = linkable(compilation, moved ?? body, isAsync, true);
    const name = `${url.pathToFileURL(file).href}?registry=${++scriptCount}`;
    return { script: evaluateScript(code, name) as Script, hasHoists: moved !== undefined };
  });
}

/** Whether CommonJS was compiled from an ES module that had a default export. */
const hasOwnDefault = (whole: unknown): whole is Namespace =>
  isObject(whole) && Boolean(whole.__esModule) && 'default' in whole;

/** Adds advice to a "before initialization" error, which hoisting the mocks may have caused. */
function explainEarlyUse(error: unknown): void {
  if (!(error instanceof ReferenceError) || !error.message.endsWith('before initialization'))
    return;
  const before = error.message;
  error.message =
    `${before.replace(/'__vite_ssr_import_\d+__'/, 'an import')}. Mocks of modules are made before ` +
    "the file's imports and variables: make what they need with hoisted(() => …).";
  error.stack &&= error.stack.replace(before, error.message);
}

export class Registry {
  readonly mocks = new Map<string, ModuleMock>();
  /** The files that have run in this registry. */
  readonly files = new Set<string>();
  /** Files that Node loaded for a shared preload, each with its imports. The registry does not run them again. */
  readonly #shared: Map<string, Set<string>>;
  readonly #instances = new Map<string, Instance>();
  readonly #dynamicImports = new Set<Promise<unknown>>();

  constructor(
    readonly options: RegistryOptions = {},
    shared?: Map<string, Set<string>>,
  ) {
    this.#shared = new Map(shared);
  }

  /** Resolves to a module id: a path with any query, `node:name`, a served name, or a `data:` URL. */
  find(specifier: string, importer: string, way: Way): string | undefined {
    const { served: own = {}, conditions } = this.options;
    const isServed = Object.hasOwn(own, specifier) || served.has(specifier);
    if (isServed || /^(node|data):/.test(specifier)) return specifier;
    return find({ specifier, importer, way, conditions });
  }

  /** The name under which a mock is kept for a module that does not exist. */
  missingId(specifier: string, importer: string): string {
    return specifier.startsWith('.') ? path.resolve(importer, '..', specifier) : specifier;
  }

  resolve(specifier: string, importer: string, way: Way): string {
    const missing = this.missingId(specifier, importer);
    const id = this.find(specifier, importer, way) ?? (this.mocks.has(missing) && missing);
    if (id) return id;
    throw atImport(notFound({ specifier, importer, way }), specifier, importer);
  }

  async import(specifier: string, importer: string): Promise<Namespace> {
    const id = this.resolve(specifier, importer, 'import');
    return (await this.#get(id, importer, undefined, false)).namespace;
  }

  /** The module itself, whether or not it is mocked. */
  original(id: string, importer: string, isSync: boolean): Coming {
    return this.#getOriginal(id, importer, undefined, isSync);
  }

  /** The next import of each of the project's modules runs it again. Mocks stay as they are. */
  reset(): void {
    this.#instances.clear();
    this.#shared.clear();
  }

  forget(id: string): void {
    this.#instances.delete(id);
    this.#shared.delete(id);
  }

  /** Forgets the modules that import `id` at any depth, so that their next import sees the current `id`. */
  forgetImporters(id: string): void {
    const ended = [...this.#instances].filter(([, { isRunning }]) => !isRunning);
    const loaded = [
      ...this.#shared,
      ...ended.map(([other, { imports }]) => [other, imports] as const),
    ];
    const importers = new Map<string, string[]>();
    for (const [other, imports] of loaded)
      for (const each of imports) entryIn(importers, each, () => []).push(other);
    const stale = new Set(importers.get(id));
    for (const each of stale) {
      this.forget(each);
      for (const other of importers.get(each) ?? []) stale.add(other);
    }
  }

  async importsSettled(): Promise<void> {
    while (this.#dynamicImports.size > 0) await Promise.allSettled(this.#dynamicImports);
  }

  #get(id: string, importer: string, from: Instance | undefined, isSync: boolean): Coming {
    from?.imports.add(id);
    const mock = this.mocks.get(id);
    // A factory, and the modules that it imports, get the original of the module that the factory mocks.
    if (!mock || mock.instance?.cannotBeAwaited(from, isSync))
      return this.#getOriginal(id, importer, from, isSync);
    if (mock.instance) return mock.instance.join(from, isSync);
    const instance = (mock.instance = new Instance());
    const load = (each: string, isAtOnce: boolean) => this.original(each, importer, isAtOnce);
    const make = () => runningFactory.run(instance, mock.make, isSync, load);
    return instance.start(from, mock.scope?.bind(make) ?? make, () => (mock.instance = undefined));
  }

  #getOriginal(id: string, importer: string, from: Instance | undefined, isSync: boolean): Coming {
    const known = this.#instances.get(id);
    if (known) return known.join(from, isSync);
    const instance = new Instance();
    this.#instances.set(id, instance);
    const load = () => this.#load(id, importer, instance, isSync);
    return instance.start(from, load, () => this.#instances.delete(id));
  }

  #load(id: string, importer: string, instance: Instance, isSync: boolean) {
    const own = this.options.served?.[id] ?? served.get(id)?.exports;
    if (own) return { whole: own, namespace: 'default' in own ? own : namespaceOver(own) };
    if (id === 'node:module' && !this.options.isLikeVite) return this.#nodeModule();
    if (isAsset(id)) return this.#fromCommonJs(assetValue(id, this.options));
    const [file] = splitAnyQuery(id);
    const isOurs = path.isAbsolute(file) && !isOwn(file) && !this.#shared.has(id);
    if (isOurs && file.endsWith('.json') && !isInPackage(file)) {
      noteUsed(file);
      return this.#fromCommonJs(readJsonModule(file));
    }
    const isInlined = !isInPackage(file) || needsCompiling(file) || this.options.isInlined?.(file);
    if (isOurs && isScript(file) && isInlined) return this.#run(file, instance, isSync);
    if (isSync) return this.#fromCommonJs(createRequire(importer)(file));
    return importerFor(importer)(urlOf(id)).then((namespace) => this.#fromNode(file, namespace));
  }

  #requireAt(file: string, from?: Instance): NodeJS.Require {
    // Under Vite, no mock reaches `require`, and tests use that to get at the original.
    const get = (this.options.isLikeVite ? this.#getOriginal : this.#get).bind(this);
    const require = (specifier: string): unknown =>
      (get(this.resolve(specifier, file, 'require'), file, from, true) as Exported).whole;
    return Object.assign(require, createRequire(file));
  }

  /** A `require` that a module makes for itself must see the mocks too. */
  #nodeModule(): Exported {
    const own = (place: string | URL) => this.#requireAt(pathOf(String(place)));
    const get = (real: object, key: string): unknown =>
      key === 'createRequire' ? own : Reflect.get(real, key);
    return this.#fromCommonJs(new Proxy(process.getBuiltinModule('node:module'), { get }));
  }

  #fromCommonJs(whole: unknown): Exported {
    const isModule = types.isModuleNamespaceObject(whole);
    if (isModule || (this.options.isLikeVite && hasOwnDefault(whole)))
      return { whole, namespace: whole as Namespace };
    return { whole, namespace: namespaceOver(whole), isCommonJs: true };
  }

  /** Node finds only some of the names that a CommonJS package exports. */
  #fromNode(file: string, namespace: Namespace): Exported {
    const required = createRequire(import.meta.url).cache[file];
    const whole = namespace.default;
    const isCommonJs = file.startsWith('node:') || (required && required.exports === whole);
    return isCommonJs ? this.#fromCommonJs(whole) : { whole: namespace, namespace };
  }

  #run(file: string, instance: Instance, isSync: boolean): Coming {
    const { hoists, isLikeVite, meta } = this.options;
    const compilation = compilationOf(file);
    this.files.add(file);
    const { hasModuleSyntax, hasExports } = compilation.body;
    const isCommonJs = isLikeVite ? !hasModuleSyntax : compilation.format === 'commonjs';
    const isAsync = !isSync && (hasModuleSyntax || !isCommonJs || compilation.hasTopLevelAwait);
    const { script, hasHoists } = scriptOf(compilation, isAsync, hoists);

    const exports = hasExports ? newNamespace() : {};
    const module = { exports, filename: file, id: file, path: path.dirname(file) };
    const exported = (instance.exported = (): Exported =>
      hasExports || (!isCommonJs && !isLikeVite)
        ? { whole: exports, namespace: exports }
        : this.#fromCommonJs(module.exports));

    const get = (specifier: string, way: Way, isAtOnce: boolean) =>
      this.#get(this.resolve(specifier, file, way), file, instance, isAtOnce);
    const way = isCommonJs ? 'require' : 'import';
    const viewOf = ({ whole, namespace, isCommonJs: isWrapped }: Exported): Namespace =>
      isWrapped && hasOwnDefault(whole) && (isCommonJs || isForBundler(file)) ? whole : namespace;
    const require = this.#requireAt(file, instance);
    const importLater = (specifier: unknown) =>
      this.#tracked(async () => (await get(String(specifier), 'import', false)).namespace);
    const links: Links = {
      exports,
      import: isAsync
        ? async (specifier) => viewOf(await get(specifier, way, false))
        : (specifier) => viewOf(get(specifier, way, true) as Exported),
      exportAll: exportingAll(exports),
      dynamicImport: importLater,
      meta: Object.assign(
        importMetaOf(file, (specifier) => this.resolve(specifier, file, 'import')),
        { main: file === process.argv[1] },
        meta?.(file),
      ),
    };
    const addGlob = async (): Promise<void> => {
      const now = (specifier: string) => (get(specifier, 'import', true) as Exported).namespace;
      const { globAt } = await import('./glob.js');
      Reflect.set(links.meta, 'glob', globAt(file, { now, later: importLater }));
    };
    const fail = (error: unknown): never => {
      if (hasHoists) explainEarlyUse(error);
      throw error;
    };
    const commonJs = isCommonJs || isLikeVite ? [require, module, exports, file, module.path] : [];
    const run = (): unknown =>
      script(...(commonJs as Parameters<Script>)).call(
        hasModuleSyntax ? undefined : exports,
        links,
      );
    if (isAsync) {
      const usesGlob = isLikeVite && compilation.source.includes('import.meta.glob');
      return (usesGlob ? addGlob().then(run) : (run() as Promise<unknown>)).then(exported, fail);
    }
    try {
      run();
    } catch (error) {
      fail(error);
    }
    return exported();
  }

  #tracked<Result>(start: () => Promise<Result>): Promise<Result> {
    const started = start();
    this.#dynamicImports.add(started);
    return started.finally(() => this.#dynamicImports.delete(started));
  }
}

const importers = new Map<string, ReturnType<typeof importerAt>>();
const importerFor = (file: string) => entryIn(importers, file, () => importerAt(file));

function readJsonModule(file: string): unknown {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
  } catch (error) {
    throw new SyntaxError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}
