// How a worker loads a spec file and its preloads: by Node, by a require hook, or in a registry.
import {
  createRequire,
  fs,
  path,
  pathOf,
  realPathOf,
  scriptOf,
  sourceOf,
  url,
  startFolder,
} from '../base/index.js';
import { importerAt, requireAsMain } from '../node-test/light.js';
import type { Loading } from '../protocol/index.js';
import { defineGlobals } from './define.js';
import { withPlace } from './errors.js';
import { kindOf } from './kind.js';
import { hookNodeModules, loadedByNode } from './node-modules.js';
import type { Registry, RegistryOptions } from './registry/registry.js';
import { hookServedModules } from './served.js';
import { settings } from './state.js';
import { adaptTsx } from './tsx.js';

const require = createRequire(import.meta.url);
// eslint-disable-next-line @typescript-eslint/no-deprecated -- it is what require hooks use
const { extensions } = require;

/** A copy of `require.extensions` from before any preload could add a hook. */
let unhooked: typeof extensions | undefined;
/** The modules that loaded before the first spec file, which all spec files share. */
let preloaded: Map<string, Set<string>> | undefined;
let registry: Registry | undefined;

/** Call it once, before any of the project's code runs. A later call only changes the settings. */
export function startLoader(loading: Partial<Loading>, { hasTsx = false } = {}): void {
  Object.assign(settings, loading);
  defineGlobals();
  if (unhooked) return;
  if (hasTsx) adaptTsx();
  else if (settings.loader === 'auto') hookNodeModules();
  hookServedModules();
  unhooked = { ...extensions };
}

/** Undefined unless the current spec file runs in a registry. */
export const currentRegistry = (): Registry | undefined => registry;

export const usesRegistry = (): boolean => registry !== undefined;

/** From now on, the current spec file and its preloads run in a registry of their own. */
export async function useRegistry(options?: RegistryOptions): Promise<Registry> {
  if (settings.loader !== 'auto') {
    throw new Error(
      `Module mocks and vitest's files need the loader of specdox: leave out --loader ${settings.loader}.`,
    );
  }
  const { Registry } = await import('./registry/registry.js');
  return (registry = new Registry(options, preloaded));
}

const MOCKS_MODULES = /\b(mockModule|resetModules)\b/;

function mocksModules(file: string): boolean {
  // A cheap text search first, so that most files are not parsed.
  const source = sourceOf(file);
  if (!source.includes('specdox/mock') || !MOCKS_MODULES.test(source)) return false;
  const { specifiers, imported, calls } = scriptOf(file);
  const names = [
    ...Array.from(imported.values(), ({ name }) => name),
    ...calls.flatMap(({ words }) => words),
  ];
  return specifiers.includes('specdox/mock') && names.some((name) => MOCKS_MODULES.test(name));
}

/** Call it before preloads that load for each spec file, but after preloads that all spec files share. */
export async function beginFile(file: string, preloads: string[] = []): Promise<void> {
  preloaded ??= loadedByNode();
  registry = undefined;
  const files = [file, ...preloads.filter((each) => each.startsWith('file:')).map(pathOf)];
  if (settings.loader === 'auto' && files.some(mocksModules)) await useRegistry();
}

/**
 * A preload such as @babel/register or ts-node/register compiles what `require` loads. The ES module
 * loader would read the spec file itself, and refuse its ending or its imports.
 */
function isForRequireHook(file: string): boolean {
  const ending = path.extname(file);
  const isHooked = unhooked !== undefined && extensions[ending] !== unhooked[ending];
  return isHooked && kindOf(file).format !== 'module';
}

/** Starts a file as `node FILE` would. It may go on loading after this has returned. */
export function runMain(file: string): void {
  if (isForRequireHook(file)) requireAsMain(file);
  else process.getBuiltinModule('node:module').runMain(file);
}

/** Imports a module as a file in `folder` would. */
export const importFromProject = (specifier: string, folder = '.'): Promise<unknown> =>
  importerAt(path.resolve(folder, '[specdox]'))(specifier);

function importByNode(specifier: string): unknown {
  if (!path.isAbsolute(specifier)) return importFromProject(specifier, startFolder);
  if (isForRequireHook(specifier)) return require(specifier);
  const { href } = url.pathToFileURL(specifier);
  if (!fs.readFileSync(specifier).includes('specdox/inline')) return import(href);
  // Load a fresh copy: an earlier file may have imported this one while its inline specs were inactive.
  Reflect.deleteProperty(require.cache, realPathOf(specifier));
  return import(`${href}?specs`);
}

/** Loads a spec file by its path, or a preload by its URL or package name. */
export async function importFile(specifier: string): Promise<unknown> {
  try {
    const importer = path.join(startFolder, '[specdox]');
    return await (registry ? registry.import(specifier, importer) : importByNode(specifier));
  } catch (error) {
    throw error instanceof SyntaxError ? withPlace(error) : error;
  }
}

/**
 * Loads a configuration that Node cannot load, in the command's own process, which has no hooks.
 * Returns its exports, and the project's files that it loaded.
 */
export async function importConfiguration(
  file: string,
  options?: RegistryOptions,
): Promise<{ exports: Record<string, unknown>; files: string[] }> {
  const { Registry } = await import('./registry/registry.js');
  const own = new Registry({ isLikeVite: true, ...options });
  const exports = await own.import(path.resolve(file), path.resolve(file));
  return { exports, files: [...own.files] };
}
