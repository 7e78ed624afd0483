// Node remembers which file a `require` in a folder has led to. On that shortcut it takes a module
// that an import has announced, but not yet run, for part of a cycle, and gives its empty exports.
import { entryIn } from '../../base/index.js';

const { _load: load } = process.getBuiltinModule('node:module') as unknown as {
  _load: (specifier: string, parent: object) => unknown;
};

const specifiersByFolder = new Map<string, Set<string>>();
const NO_LOADING = new Error('This module is not to be loaded');

export function noteShortcut(folder: string, specifier: string): void {
  entryIn(specifiersByFolder, folder, () => new Set()).add(specifier);
}

/** Node drops a shortcut when it finds that the module has left the cache. So each is tried. */
export function forgetShortcuts(): void {
  for (const [path, specifiers] of specifiersByFolder) {
    const parent = {
      path,
      // Node reads this next, as it sets out to load the module anew.
      get filename(): never {
        throw NO_LOADING;
      },
    };
    for (const specifier of specifiers) {
      try {
        load(specifier, parent);
      } catch {
        // As intended.
      }
    }
  }
  specifiersByFolder.clear();
}
