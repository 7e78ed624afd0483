// The private APIs of the CommonJS loader that are needed to reload a module. Every require hook uses them.
import { entryIn } from '../../base/index.js';
import { privateMembers } from '../private-parts.js';

interface Module {
  id: string;
  filename: string | null;
  path: string;
  exports: unknown;
  require: (this: Module, specifier: string) => unknown;
}

interface Methods {
  load: (this: Module, file: string) => void;
  _compile: (this: Module, source: string, file: string, format?: string) => unknown;
}

interface Statics {
  _load: (specifier: string, parent: object) => unknown;
  _resolveFilename(specifier: string, parent: Module): string;
}

const asMethods = privateMembers<Methods>('Module.prototype', {
  load: ['function', 'to see what a package does as it loads'],
  _compile: ['function', 'to give each file its own copy of a module'],
});
const asStatics = privateMembers<Statics>('Module', {
  _load: ['function', 'to make Node forget where a `require` has led'],
  _resolveFilename: ['function', 'to see which package a module requires'],
});

/** Runs `source` as the module's code, and returns what its top level returns. */
export type Evaluate = (source: string, format?: string) => unknown;

export interface RequireHooks {
  /** Called before each `require` that resolves. `found` is a path, or the name of a built-in module. */
  onRequire(found: string, importer: string): void;
  aroundLoad(file: string, module: { id: string; exports: unknown }, load: () => void): void;
  compile(
    compiled: { file: string; source: string; format?: string; module: { exports: unknown } },
    evaluate: Evaluate,
  ): unknown;
}

export interface CommonJs {
  /** Makes the next `require` or import of the file evaluate it again. */
  forget(file: string): void;
  /** Evaluates an ES module that has no file, as `require` would, and gives its exports. */
  evaluateEsm(source: string, name: string): Record<string, unknown>;
}

const NO_LOADING = new Error('This module is not to be loaded');

export function hookRequire(hooks: RequireHooks): CommonJs {
  const { Module, createRequire } = process.getBuiltinModule('node:module');
  const { cache } = createRequire(import.meta.url);
  const statics = asStatics(Module);
  const prototype = asMethods(Module.prototype) as Module & Methods;
  const [{ load, require, _compile: compile }, { _load: loadBySpecifier }] = [prototype, statics];
  /** For each file, the pairs of folder and specifier that have resolved to it. */
  const shortcuts = new Map<string, Set<string>>();
  /** Caches the file that a folder and a specifier resolve to, for files in node_modules only. */
  const targets = new Map<string, string>();

  function resolve(specifier: string, parent: Module): string | undefined {
    try {
      return statics._resolveFilename(specifier, parent);
    } catch {
      // The real `require` will throw this error, unless a mock provides the module.
      return undefined;
    }
  }

  prototype.require = function (specifier) {
    const shortcut = `${this.path}\0${specifier}`;
    const found = targets.get(shortcut) ?? resolve(specifier, this);
    if (found !== undefined) {
      if (found.includes('node_modules')) targets.set(shortcut, found);
      hooks.onRequire(found, this.filename ?? '');
      entryIn(shortcuts, found, () => new Set()).add(shortcut);
    }
    return require.call(this, specifier);
  };
  prototype.load = function (file) {
    hooks.aroundLoad(file, this, load.bind(this, file));
  };
  prototype._compile = function (source, file, format) {
    return hooks.compile({ file, source, format, module: this }, (text, as) =>
      compile.call(this, text, file, as),
    );
  };

  /**
   * Node caches the file that a specifier resolves to from a folder. On a cache hit, Node mistakes a module that
   * an import has registered, but not yet run, for part of a cycle, and returns its empty exports. Node drops the
   * entry when it finds that the module has left `require.cache`, so start a load and abort it.
   */
  function dropShortcut(shortcut: string): void {
    const [path, specifier = ''] = shortcut.split('\0');
    const parent = {
      path,
      // Node reads `filename` just after it drops the entry. The throw stops it from loading the module.
      get filename(): never {
        throw NO_LOADING;
      },
    };
    try {
      loadBySpecifier(specifier, parent);
    } catch {
      // The getter above has aborted the load.
    }
  }

  return {
    forget(file) {
      Reflect.deleteProperty(cache, file);
      shortcuts.get(file)?.forEach(dropShortcut);
      shortcuts.delete(file);
    },
    evaluateEsm(source, name) {
      const facade = new Module(name) as unknown as Module;
      compile.call(facade, source, name, 'module');
      return facade.exports as Record<string, unknown>;
    },
  };
}
