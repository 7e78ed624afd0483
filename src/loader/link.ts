// Runs a module's body as a function, for `require` and for the registry.
import { path, types, url } from '../base/index.js';
import { importMetaEnv } from './assets.js';
import type { ModuleBody, Compilation } from './compile.js';
import { defineInMeta } from './define.js';
import { urlOf } from './resolve.js';
import { withMap } from './source-maps.js';

export type Namespace = Record<string, unknown>;

/** The functions and objects that replace `import`, `export` and `import.meta` in the compiled body. */
export interface Links {
  exports: Namespace;
  import(specifier: string, options?: { importedNames?: string[] }): unknown;
  exportAll(from: Namespace): void;
  /** Defaults to Node's own `import()`. */
  dynamicImport?(specifier: unknown): Promise<unknown>;
  meta: object;
}

/** An anonymous default export would be named after oxc's variable, so it is renamed to `default`. */
const DEFAULT = '__vite_ssr_export_default__';
const NAME_DEFAULT = `;if (typeof ${DEFAULT} === 'function' && ${DEFAULT}.name === '${DEFAULT}') Reflect.defineProperty(${DEFAULT}, 'name', { value: 'default' });`;

/**
 * The source of a CommonJS module that returns a function of `Links`, which runs `body`. With `takesRequire`, that
 * function is wrapped in one that takes `require`, `module` and the other CommonJS variables.
 */
export function linkable(
  compilation: Compilation,
  body: ModuleBody,
  isAsync: boolean,
  takesRequire = false,
): string {
  const outer = takesRequire ? '(require, module, exports, __filename, __dirname) => ' : '';
  const links =
    '{ exports: __vite_ssr_exports__, import: __vite_ssr_import__, exportAll: __vite_ssr_exportAll__, ' +
    'dynamicImport: __vite_ssr_dynamic_import__ = (name, options) => import(name, options), meta: __vite_ssr_import_meta__ }';
  const strict = body.hasModuleSyntax ? "'use strict';" : '';
  const start = `return ${outer}function (${links}) { return (${isAsync ? 'async ' : ''}function () {${strict}`;
  const code = isAsync
    ? body.code
    : body.code.replaceAll('await __vite_ssr_import__(', '      __vite_ssr_import__(');
  const naming = code.includes(`const ${DEFAULT} =`) ? NAME_DEFAULT : '';
  return withMap({ ...body, code }, compilation, start, `${naming}}).call(this); };`);
}

export const newNamespace = (): Namespace =>
  Object.create(null, {
    [Symbol.toStringTag]: { value: 'Module' },
    __esModule: { value: true },
  }) as Namespace;

/** Gives `to` live copies of the keys that it lacks. */
export function forward(to: Namespace, from: Namespace, keys = Object.keys(from)): Namespace {
  for (const key of keys) {
    if (Object.hasOwn(to, key)) continue;
    Object.defineProperty(to, key, { enumerable: true, configurable: true, get: () => from[key] });
  }
  return to;
}

const reexporters = new WeakMap<Namespace, Set<Namespace>>();

function exportAll(to: Namespace, from: Namespace): void {
  reexporters.get(from)?.add(to);
  const keys = Object.keys(from).filter(
    (key) => key !== 'default' && key !== 'module.exports' && !Object.hasOwn(to, key),
  );
  if (keys.length === 0) return;
  forward(to, from, keys);
  // In an import cycle, other modules may have re-exported this one before it had all its exports. Update them.
  for (const other of reexporters.get(to) ?? []) exportAll(other, to);
}

/** Returns the function that implements `export *` for a module. */
export function exportingAll(exports: Namespace): Links['exportAll'] {
  reexporters.set(exports, new Set());
  return exportAll.bind(undefined, exports);
}

export const isObject = (value: unknown): value is Namespace => Object(value) === value;

/** The namespace for a CommonJS module: each key, even an inherited one, and all of the exports as `default`. */
export function namespaceOver(whole: unknown): Namespace {
  const own = Object.assign(newNamespace(), { default: whole });
  if (!isObject(whole)) return own;
  return new Proxy(forward(own, whole), {
    get: (_, key: string) => (key in own ? own[key] : key === 'then' ? undefined : whole[key]),
  });
}

/** Interop as in tsc and Babel: a required module that was an ES module keeps its own default export. */
export const asCompiledImport = (whole: unknown): Namespace =>
  isObject(whole) && (types.isModuleNamespaceObject(whole) || whole.__esModule)
    ? whole
    : namespaceOver(whole);

export const importMetaOf = (file: string, resolve: (specifier: string) => string): object =>
  defineInMeta({
    url: url.pathToFileURL(file).href,
    filename: file,
    dirname: path.dirname(file),
    env: importMetaEnv,
    resolve(specifier: string) {
      try {
        return urlOf(resolve(specifier));
      } catch (error) {
        // As in Node, a path need not lead to a file.
        if (!specifier.startsWith('.')) throw error;
        return new URL(specifier, url.pathToFileURL(file)).href;
      }
    },
  });
