// Gives each spec file its own copies of the project's modules, and of the packages that cannot be
// shared. Node never forgets an ES module, but it tells them apart by URL, so each copy gets a query
// of its own. CommonJS has a cache to clear.
import {
  createRequire,
  entryIn,
  isOwn,
  OWN_FOLDER,
  path,
  pathOf,
  realPathOf,
  types,
  url,
} from '../../base/index.js';
import {
  type CommonJs,
  type Evaluate,
  hookRequire,
  type Loaded,
  type RequireHooks,
  type Resolved,
} from '../../node-test/light.js';
import { virtualId } from '../facades.js';
import { addHooks, textOf } from '../hooks.js';
import { isInPackage } from '../kind.js';
import { isLoaderWorking } from '../oxc.js';
import { type Copy, packageFolderOf, Packages, type PackageOptions } from './packages.js';

const modules = process.getBuiltinModule('node:module');
const { isBuiltin } = modules;
const { cache } = createRequire(import.meta.url);

/** The number identifies a copy. A `g` prefix marks a stand-in module, which checks a guess (see `#guesses`). */
const QUERY = /([?&])specdox=g?\d+(&?)/;
const CALLS = 'specdox.fresh';
const calls = `process[Symbol.for('${CALLS}')]`;
const quoted = JSON.stringify;

const withQuery = (href: string, value: string | number): string =>
  href.replace(/#|$/, `${href.includes('?') ? '&' : '?'}specdox=${value}$&`);

/** A loader may have added parameters of its own after ours. */
const withoutQuery = (href: string): string =>
  href.replace(QUERY, (_, lead: string, more: string) => more && lead);

const isInLibrary = (href: string): boolean => isInPackage(href) && !isOwn(href);

const urlIn = (copy: Copy, plain: string): string =>
  copy.number === 0 ? plain : withQuery(plain, copy.number);

export interface FreshOptions extends PackageOptions {
  onBuiltIn: (name: string) => void;
  /** Whether the spec file's top level has finished, or the caller is a test. */
  hasLoaded: () => boolean;
  /** Asks for the file to run again in a new process. Called only while the file loads. */
  giveBack: () => void;
}

export class FreshModules {
  readonly packages: Packages;
  readonly #options: FreshOptions;
  readonly #commonJs: CommonJs;
  /** Set when a module has been loaded that cannot be loaded afresh, or a loader has been added. */
  #isStale = false;
  /** How many calls of another loader are under way, such as a compiler's. */
  #loaderCalls = 0;
  /** Each package entry point by plain URL, and whether it has a default export (undefined until known). */
  readonly #entries = new Map<string, boolean | undefined>();
  /**
   * Packages that are reused on a guess. A static import is resolved before the imports above it have run, and
   * those may change a value that the package read. Each guess is checked when the package's turn to run comes.
   */
  readonly #guesses = new Set<Copy>();
  /** The compiled modules of the packages that have been loaded more than once. */
  readonly #compiled = new Map<string, { source: string; run: (...args: unknown[]) => unknown }>();
  /** Caches of what Node has resolved and read within packages, which do not change during a run. */
  readonly #resolved = new Map<string, Resolved>();
  readonly #sources = new Map<string, Loaded>();
  #generation = 0;
  #main = '';
  #serial = 0;

  constructor(options: FreshOptions) {
    this.#options = options;
    this.packages = new Packages(options, (folder) => {
      this.#forget(folder);
    });
    this.#hookImports();
    this.#commonJs = hookRequire(this.#requireHooks());
    this.#watchLoaders();
  }

  get isInLoader(): boolean {
    return this.#loaderCalls > 0 || isLoaderWorking();
  }

  beginFile(file: string): void {
    this.#generation++;
    this.#main = realPathOf(file);
    this.#guesses.clear();
  }

  /** Call it after the process state is restored. Returns false if the process cannot run another file. */
  endFile(): boolean {
    this.#forget(undefined);
    return this.packages.endFile() && !this.#isStale;
  }

  /** Forgets the CommonJS modules of a package, or with no folder, of the project. */
  #forget(folder: string | undefined): void {
    for (const file in cache) {
      if (!file.startsWith(folder ?? '') || packageFolderOf(file) !== folder) continue;
      // An addon cannot be loaded twice.
      if (!file.endsWith('.node')) this.#commonJs.forget(file);
      else this.#isStale ||= folder === undefined;
    }
  }

  #watchLoaders(): void {
    const getBuiltin = process.getBuiltinModule.bind(process);
    process.getBuiltinModule = (id: string) => {
      if (isBuiltin(id)) this.#options.onBuiltIn(id);
      return getBuiltin(id) as never;
    };
    for (const name of ['register', 'registerHooks'].filter((each) => each in modules)) {
      const register = Reflect.get(modules, name) as (...args: unknown[]) => unknown;
      Reflect.set(modules, name, (...args: unknown[]) => {
        this.#isStale ||= !this.packages.loading && !this.isInLoader;
        return register(...args);
      });
    }
  }

  /** Records that `importer` imports `found`. Returns the package copy that has `found`; none for a project file. */
  #enter(found: string, importer: string, when: 'now' | 'later' | 'unknown'): Copy | undefined {
    if (isBuiltin(found)) this.#options.onBuiltIn(found);
    const from = this.packages.copyOf(importer);
    const latest = this.packages.copyOf(found);
    if (latest === from || (isBuiltin(found) && found !== 'node:test')) return latest;
    if (!latest || latest.folder === OWN_FOLDER) {
      // A package that imports project code, specdox or node:test holds state of this spec file, so is not reused.
      if (from && from.folder !== OWN_FOLDER) from.isSpent = true;
      return latest;
    }
    const [copy, trusted] = this.packages.choose(latest, when !== 'unknown');
    if (!from) copy.noteUseByProject(found);
    else if (from.folder !== OWN_FOLDER) from.imports.add(copy);
    if (when === 'later') for (const each of trusted) this.#guesses.add(each);
    else if (when === 'now') this.#checkGuesses(copy);
    return copy;
  }

  #guessesIn(copy: Copy | undefined): Copy[] {
    if (!copy || this.#guesses.size === 0) return [];
    return copy.withImports().filter((each) => this.#guesses.has(each));
  }

  #checkGuesses(copy: Copy | undefined): void {
    for (const guess of this.#guessesIn(copy)) {
      this.#guesses.delete(guess);
      if (this.#generation === 1 || guess.outdatedValues().length === 0) continue;
      if (!this.#options.hasLoaded()) this.#options.giveBack();
      throw new Error(
        `This file changed something that ${guess.name} read when an earlier file loaded it. Give --fresh ${guess.name}.`,
      );
    }
  }

  /** When a module that is imported from `parentUrl` would run. */
  #timeOfImport(parentUrl: string): 'now' | 'later' | 'unknown' {
    const parent = pathOf(parentUrl);
    // The registry resolves each import just before running it, so no guess is needed.
    const isInTurn = packageFolderOf(parent) === undefined && !QUERY.test(parentUrl);
    if (!this.#options.hasLoaded()) return isInTurn ? 'now' : 'later';
    return isInTurn || parent === this.#main || packageFolderOf(parent) ? 'now' : 'unknown';
  }

  #inLoader<Result>(call: () => Result): Result {
    this.#loaderCalls++;
    try {
      return call();
    } finally {
      this.#loaderCalls--;
    }
  }

  #hookImports(): void {
    Object.defineProperty(process, Symbol.for(CALLS), {
      value: {
        check: (href: string) => {
          this.#checkGuesses(this.packages.copyOf(pathOf(href)));
        },
        begin: (href: string) => {
          const copy = this.packages.copyOf(pathOf(href)) as Copy;
          this.#checkGuesses(copy);
          const end = this.packages.beginLoading(copy);
          return (exported: object) => {
            this.#entries.set(href, 'default' in exported);
            end();
            copy.noteLoaded(pathOf(href), exported);
          };
        },
      },
    });
    const canHook = addHooks({
      resolve: (specifier, context, next) => {
        const parentUrl = context.parentURL ?? '';
        const plainContext = { ...context, parentURL: withoutQuery(parentUrl) || undefined };
        const key = `${plainContext.parentURL}\0${specifier}`;
        const resolved =
          this.#resolved.get(key) ??
          this.#inLoader(() => next(withoutQuery(specifier), plainContext));
        if (isInLibrary(parentUrl) && isInLibrary(resolved.url)) this.#resolved.set(key, resolved);
        return { ...resolved, url: this.#urlFor(resolved.url, parentUrl) };
      },
      load: (href, context, next) => {
        const plain = withoutQuery(href);
        if (href.includes('specdox=g'))
          return { format: 'module', source: this.#standIn(plain), shortCircuit: true };
        const load = (): Loaded => this.#inLoader(() => next(plain, context));
        const isRepeated = plain !== href && isInLibrary(plain);
        const loaded = { ...(isRepeated ? entryIn(this.#sources, plain, load) : load()) };
        if (plain !== href) loaded.responseURL = href;
        if (!this.#entries.has(plain)) return loaded;
        if (loaded.format === 'commonjs') this.#entries.set(plain, true);
        if (loaded.format !== 'module' || !loaded.source) return loaded;
        return { ...loaded, source: this.#withMarks(textOf(loaded.source), plain) };
      },
    });
    this.#isStale ||= !canHook;
  }

  #urlFor(plain: string, parentUrl: string): string {
    if (plain.startsWith('data:')) return plain;
    const [file, parent] = [pathOf(plain), pathOf(parentUrl)];
    const importer = this.packages.copyOf(parent);
    if (importer && plain === 'node:process') importer.mayReadAnyVariable = true;
    const copy = this.#enter(file, parent, this.#timeOfImport(parentUrl));
    // A served module may differ for each spec file, so it gets a new URL, as the project's modules do.
    if (!copy || file.startsWith(virtualId('')))
      return path.isAbsolute(file) ? withQuery(plain, this.#generation) : plain;
    if (copy === importer) return urlIn(copy, plain);
    const isKnown = this.#entries.get(plain) !== undefined;
    if (!isKnown) this.#entries.set(plain, undefined);
    const isGuess = isKnown && this.#guessesIn(copy).length > 0;
    return isGuess ? withQuery(plain, `g${this.#generation}`) : urlIn(copy, plain);
  }

  /** The source of a module that re-exports a package's module, and checks the guess at that module's turn to run. */
  #standIn(plain: string): string {
    const href = quoted(plain);
    const more = this.#entries.get(plain) ? `export { default } from ${href};` : '';
    return `export * from ${href}; ${more} ${calls}.check(${href});`;
  }

  /** Adds calls to a package's ES module that report when it and its imports start and finish running. */
  #withMarks(source: string, plain: string): string {
    const begin = `export default ${calls}.begin(${quoted(plain)}) // ${++this.#serial}`;
    const first = `import specdox$end from ${quoted(`data:text/javascript,${encodeURIComponent(begin)}`)};`;
    const last = `import * as specdox$self from ${quoted(plain)}; specdox$end(specdox$self);`;
    return `${first}${source.replace(/^#!/, '//')}\n;${last}`;
  }

  #requireHooks(): RequireHooks {
    return {
      onRequire: (found, importer) => {
        if (!this.isInLoader) this.#enter(found, importer, 'now');
      },
      aroundLoad: (file, module, load) => {
        if (file === this.#main)
          Object.assign(process, { mainModule: Object.assign(module, { id: '.' }) });
        const copy = this.isInLoader ? undefined : this.packages.copyOf(file);
        if (copy !== this.packages.loading) this.#checkGuesses(copy);
        const end = copy && this.packages.beginLoading(copy);
        try {
          load();
        } finally {
          end?.();
        }
        copy?.noteLoaded(file, module.exports);
      },
      compile: ({ file, source, format, module }, evaluate) => {
        const copy = this.packages.copyOf(file);
        if (copy?.number === 0) return evaluate(source, format);
        if (format?.startsWith('module')) return (module.exports = this.#requireEsm(file));
        const run = copy && this.#compileOnce(file, source, evaluate);
        const result = run ? run() : evaluate(source, format);
        // If Node detected an ES module, it cached it under the plain URL, so the module cannot be loaded afresh.
        this.#isStale ||=
          !run && types.isModuleNamespaceObject(module.exports) && !source.includes('require(');
        return result;
      },
    };
  }

  /** Caches compiled CommonJS, since compiling is most of the cost of a reload. Undefined for an ES module. */
  #compileOnce(file: string, source: string, evaluate: Evaluate): (() => unknown) | undefined {
    let known = this.#compiled.get(file);
    if (known?.source !== source) {
      const body = source.replace(/^#!/, '//');
      const wrapped = `return function (exports, require, module, __filename, __dirname) {${body}\n}`;
      try {
        known = { source, run: evaluate(wrapped, 'commonjs') as () => unknown };
      } catch {
        return undefined;
      }
      this.#compiled.set(file, known);
    }
    const args = evaluate('return [...arguments]', 'commonjs') as unknown[];
    return known.run.bind(args[0], ...args);
  }

  /** `require` would keep an ES module under its plain URL, so a module of ours imports it. */
  #requireEsm(file: string): unknown {
    const href = quoted(url.pathToFileURL(file).href);
    const evaluate = (source: string): Record<string, unknown> =>
      this.#commonJs.evaluateEsm(source, `${OWN_FOLDER}require-${++this.#serial}.mjs`);
    const exported = evaluate(`export * as "module.exports" from ${href};`);
    if ('module.exports' in exported) return exported['module.exports'];
    if (!('default' in exported)) return exported;
    // For a module with a default export, Node adds `__esModule` to the result.
    return evaluate(`export * from ${href}; export { default } from ${href};`);
  }
}
