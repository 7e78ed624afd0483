// Lets Node's own `import` and `require` load TypeScript, JSX, aliases and assets. A file that Node
// can load by itself passes through untouched.
import {
  createRequire,
  entryIn,
  isOwn,
  path,
  pathOf,
  sourceOf,
  startFolder,
} from '../base/index.js';
import {
  type CommonJsModule,
  compileIn,
  type ImportHooks,
  type Loaded,
  type ResolveContext,
  type Resolved,
  wrapRequireLoading,
  wrapRequireResolving,
} from '../node-test/light.js';
import { assetValue, importMetaEnv, isAsset, splitQuery } from './assets.js';
import { bridgeAt, bridgeFor, isBridge } from './bundled-imports.js';
import { type Compilation, compilationOf } from './compile.js';
import { defineInMeta, usesDefinedMeta } from './define.js';
import { atImport } from './errors.js';
import { provided, requiringCommonJs, requiringModule, WITH_REQUIRE } from './facades.js';
import { addHooks, textOf } from './hooks.js';
import { isInPackage, isScript, needsCompiling } from './kind.js';
import { asCompiledImport, exportingAll, importMetaOf, isObject, linkable } from './link.js';
import type { Links, Namespace } from './link.js';
import { isLoaderWorking } from './oxc.js';
import { resolveWith, urlOf } from './resolve.js';
import { withMap } from './source-maps.js';
import { nodeConditions, settings } from './state.js';

const { isBuiltin } = process.getBuiltinModule('node:module');
const require = createRequire(import.meta.url);
// eslint-disable-next-line @typescript-eslint/no-deprecated -- it is what require hooks use
const { extensions } = require;

/** The URLs that one of the project's own loaders will handle. */
const claimed = new Set<string>();
const seen = new Set<string>();
/** What each of the project's files has imported or required. */
const imports = new Map<string, Set<string>>();
let mainFile: string | undefined;
let isLoading = false;

/** Whether plain JavaScript needs the loader, for `import.meta.env` or a defined `import.meta` member. */
function needsChanging(file: string, source: string): boolean {
  if (isInPackage(file) || isOwn(file) || !isScript(file)) return false;
  if (usesDefinedMeta(source)) return true;
  const uses = source.match(/import\.meta\.env\b\.?/g) ?? [];
  // Code that tests for `import.meta.env` before using it already runs in Node, so it may be left unchanged.
  const isApplication =
    isLoading || settings.alias.length + Object.keys(settings.define).length > 0;
  return uses.length > 0 && (isApplication || uses.every((use) => use.endsWith('.')));
}

function addToMeta(meta: object): void {
  defineInMeta(Object.assign(meta, { env: importMetaEnv }));
}

function asModule(compilation: Compilation): string {
  const { source, javascript } = compilation;
  const usesMeta = /import\.meta(?!\.(url|dirname|filename|resolve|main)\b)/.test(source);
  const start = usesMeta
    ? `${WITH_REQUIRE}(0, __${provided('meta', addToMeta)})(import.meta);`
    : '';
  return withMap(javascript, compilation, start);
}

function forImport(compilation: Compilation): Loaded {
  if (compilation.format === 'module') return { format: 'module', source: asModule(compilation) };
  const { file, body } = compilation;
  if (!body.hasExports && /\bexports\b/.test(body.code))
    return requiringCommonJs(body.code.replaceAll('await __vite_ssr_import__(', '('));
  const { exportNames: names, stars } = body;
  return requiringModule(file, { names, stars, isMain: file === mainFile });
}

function runRequired(module: CommonJsModule, compilation: Compilation): void {
  const { file, body } = compilation;
  const exports = module.exports as Namespace;
  if (body.hasExports) Object.defineProperty(exports, '__esModule', { value: true });
  const own = createRequire(file);
  const run = compileIn(module, linkable(compilation, body, false), file, 'commonjs');
  (run as (links: Links) => void).call(exports, {
    exports,
    import: (specifier) => asCompiledImport((module as NodeJS.Module).require(specifier)),
    exportAll: exportingAll(exports),
    meta: importMetaOf(file, own.resolve),
  });
}

/** A path, with the query of an asset if the URL has one. */
const idOf = (href: string): string => pathOf(href) + splitQuery(href)[1];

const isBareJson = (id: string, attributes?: { type?: string | undefined }): boolean =>
  id.endsWith('.json') && attributes?.type === undefined;

const load: NonNullable<ImportHooks['load']> = (href, context, next) => {
  if (!href.startsWith('file:')) return next(href, context);
  if (isBridge(href)) return bridgeAt(href);
  const id = idOf(href);
  const isClaimed = claimed.has(href);
  if (!isClaimed && (isAsset(id) || isBareJson(id, context.importAttributes))) {
    const whole: unknown = require(id);
    const keys = isObject(whole) && !Array.isArray(whole) ? Object.keys(whole) : [];
    const names = keys.filter((key) => key !== 'default' && !/\p{Surrogate}/u.test(key));
    return requiringModule(id, { names });
  }
  if (isOwn(id) || (isInPackage(id) && !needsCompiling(id))) return next(href, context);
  const source = sourceOf(id);
  if (!needsCompiling(id) && !needsChanging(id, source)) return next(href, context);
  const loaded = next(href, isClaimed ? context : { ...context, format: 'module' });
  // Another hook has compiled or mocked the file, or will compile it for `require`.
  const isOthers = loaded.source
    ? textOf(loaded.source) !== source
    : path.extname(id) in extensions;
  return isOthers ? loaded : forImport(compilationOf(id, source));
};

const isInProject = (file: string): boolean => !isInPackage(file) && !isOwn(file);

function noteImport(importer: string, found: string): string {
  const id = isBuiltin(found) ? found.replace(/^(?!node:)/, 'node:') : found;
  if (isInProject(importer)) entryIn(imports, importer, () => new Set()).add(id);
  return found;
}

function startLoading(): void {
  isLoading = true;
  addHooks({ load }, true);
}

/** Turns the `load` hook on if the module needs it, and tells Node the format of a compiled module. */
function prepared(resolved: Resolved, { importAttributes }: ResolveContext): Resolved {
  const id = idOf(resolved.url);
  const isFirst = !seen.has(id);
  seen.add(id);
  if (!isAsset(id) && !needsCompiling(id) && !isBareJson(id, importAttributes)) {
    const mayChange = isFirst && !isLoading && isInProject(id);
    if (mayChange && needsChanging(id, sourceOf(id))) startLoading();
    return resolved;
  }
  const hasAttributes = Object.keys(resolved.importAttributes ?? {}).length > 0;
  const hasFormat = /^(module|commonjs)$/.test(resolved.format ?? '');
  if ((hasFormat || hasAttributes) && !splitQuery(id)[1]) {
    claimed.add(resolved.url);
    // Yarn's loader gives a format to any main script, though it compiles nothing.
    if (needsCompiling(id) && process.versions.pnp) startLoading();
    return resolved;
  }
  startLoading();
  // node:test's module mocks need a format that they know.
  return needsCompiling(id) ? { ...resolved, format: formatOf(id) } : resolved;
}

const resolve: NonNullable<ImportHooks['resolve']> = (specifier, context, next) => {
  const { parentURL, conditions } = context;
  const importer = parentURL?.startsWith('file:')
    ? pathOf(parentURL)
    : path.join(startFolder, '[specdox]');
  nodeConditions.import = [...conditions];
  const byNode = (found?: string): Resolved =>
    next(found === undefined ? specifier : urlOf(found), context);
  let resolved;
  try {
    resolved = isOwn(importer)
      ? byNode()
      : resolveWith({ specifier, importer, way: 'import' }, byNode);
  } catch (error) {
    throw atImport(error, specifier, importer);
  }
  const file = pathOf(resolved.url);
  noteImport(importer, file);
  if (!resolved.url.startsWith('file:')) return resolved;
  if (parentURL === undefined) mainFile = file;
  // A query is another hook's mark, such as that of a mock.
  const mayBridge =
    isLoading &&
    !isBridge(parentURL) &&
    !claimed.has(parentURL ?? '') &&
    !resolved.url.includes('?');
  const bridge = mayBridge ? bridgeFor(specifier, importer, file) : undefined;
  return bridge === undefined ? prepared(resolved, context) : { url: bridge, format: 'module' };
};

function formatOf(file: string): string {
  try {
    return compilationOf(file).format;
  } catch {
    // The `load` hook will report the error.
    return 'module';
  }
}

/** The project's files that Node has loaded so far, each with what it imports. */
export function loadedByNode(): Map<string, Set<string>> {
  const files = [...seen, ...Object.keys(require.cache)].filter(isInProject);
  return new Map(files.map((file) => [file, new Set(imports.get(file))]));
}

export function hookNodeModules(): void {
  addHooks({ resolve }, true);
  wrapRequireResolving((specifier, importer, next) => {
    if (isLoaderWorking()) return next(specifier);
    const byNode = (found = specifier): string => {
      const [bare, query] = splitQuery(found);
      // Node takes the result for a built-in module only without its scheme.
      return next(found === specifier ? bare : bare.replace(/^node:/, '')) + query;
    };
    if (importer === undefined || isOwn(importer)) return byNode();
    try {
      return noteImport(importer, resolveWith({ specifier, importer, way: 'require' }, byNode));
    } catch (error) {
      throw isInPackage(importer) ? error : atImport(error, specifier, importer);
    }
  });
  wrapRequireLoading((module, file, next) => {
    // A require hook for another extension may call this hook only to read the file, and then compile it itself.
    const ending = path.extname(file);
    if (ending !== '.js' && ending in extensions) return next();
    if (isAsset(file)) return (module.exports = assetValue(file));
    const mayChange = isLoading && !isInPackage(file);
    if (!needsCompiling(file) && !(mayChange && needsChanging(file, sourceOf(file)))) return next();
    const compilation = compilationOf(file);
    if (compilation.format === 'module')
      return compileIn(module, asModule(compilation), file, 'module');
    runRequired(module, compilation);
    return undefined;
  });
}
