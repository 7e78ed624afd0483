// Makes `require('mocha')` and `import … from 'mocha'` give our words. An installed mocha keeps its
// other exports, such as the classes that plugins use.
import { sourceOf } from '../../base/index.js';
import { currentEntry } from '../../dsl/index.js';
import words from './package.js';

type Load = (request: string, ...rest: unknown[]) => unknown;

const modules = process.getBuiltinModule('node:module') as typeof import('node:module') & {
  _load: Load;
  registerHooks?(hooks: { resolve: typeof resolve }): void;
};

/** The package by its name, and its main module as the package itself or an `import` asks for it. */
const MAIN_MODULE = /^mocha$|(^\.|[\\/]mocha)[\\/]lib[\\/]mocha(\.c?js)?$/;

export function serveRequire(): void {
  const load = modules._load;
  modules._load = function (request, ...rest) {
    if (!MAIN_MODULE.test(request)) return load.call(this, request, ...rest);
    try {
      const exported = load.call(this, request, ...rest);
      const isMocha = typeof exported === 'function' && 'Runner' in exported;
      return isMocha ? Object.assign(exported, words) : exported;
    } catch (error) {
      if (request === 'mocha' && String(error).includes("Cannot find module 'mocha'")) return words;
      throw error;
    }
  };
}

const standIn = { url: new URL('mocha-package.js', import.meta.url).href, shortCircuit: true };

function resolve(
  specifier: string,
  context: object,
  next: (...args: unknown[]) => unknown,
): unknown {
  try {
    return next(specifier, context);
  } catch (error) {
    if (specifier === 'mocha' && (error as { code?: string }).code === 'ERR_MODULE_NOT_FOUND')
      return standIn;
    throw error;
  }
}

let servesImport = false;

/** A loader's hooks slow every later import, so call this only when one may be needed. */
export function serveImport(): void {
  if (servesImport) return;
  servesImport = true;
  try {
    modules.createRequire(`${process.cwd()}/`).resolve('mocha');
  } catch {
    const source = `export const resolve = (specifier, context, next) => specifier === 'mocha'
      ? next(specifier, context).catch(() => (${JSON.stringify(standIn)})) : next(specifier, context);`;
    if (modules.registerHooks) modules.registerHooks({ resolve });
    else modules.register(`data:text/javascript,${encodeURIComponent(source)}`);
  }
}

/** Without `--mocha` we do not load the files, and so cannot wait to see whether one is imported. */
export function serveEntry(): void {
  serveRequire();
  if (modules.registerHooks) serveImport();
  else if (/(from|import)\s*['"]mocha['"]/.test(sourceOf(currentEntry()))) serveImport();
}
