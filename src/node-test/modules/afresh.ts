// The parts of the CommonJS loader by which a module is loaded afresh. Every require hook uses them.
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

/** Runs a source as the module's own, and gives what its top level returns. */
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
  /** Has the next `require` or import of the file evaluate it again. */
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
  /** For each file, the folders and specifiers that have led to it. */
  const shortcuts = new Map<string, Set<string>>();
  /** Where a folder and a specifier lead, if that is into a package. */
  const targets = new Map<string, string>();

  function resolve(specifier: string, parent: Module): string | undefined {
    try {
      return statics._resolveFilename(specifier, parent);
    } catch {
      // The real call gives the error, unless a mock serves the name.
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
   * Node remembers which file a `require` in a folder has led to. On that shortcut it takes a module
   * that an import has announced, but not yet run, for part of a cycle, and gives its empty exports.
   * It drops a shortcut when it finds that the module has left the cache, so each one is tried.
   */
  function dropShortcut(shortcut: string): void {
    const [path, specifier = ''] = shortcut.split('\0');
    const parent = {
      path,
      // Node reads this next, as it sets out to load the module anew.
      get filename(): never {
        throw NO_LOADING;
      },
    };
    try {
      loadBySpecifier(specifier, parent);
    } catch {
      // As intended.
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
