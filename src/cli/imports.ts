// What a script imports, as far as its text tells without running it.
import { path, sourceOf } from '../base/index.js';
import { resolveFrom } from './project-modules.js';
import { isScript, statOf } from './walk.js';

const IMPORT =
  /\b(?:from|import|require|getBuiltinModule)\s*(?:\(\s*)?['"\x60]([^'"\x60\n]{1,500})['"\x60]/g;
const ENDINGS = ['', '.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs', '/index.js', '/index.ts'];

export function specifiersIn(source: string): string[] {
  return Array.from(source.matchAll(IMPORT), ([, specifier = '']) => specifier);
}

function fileFor(specifier: string, folder: string): string | undefined {
  if (/^(node:|specdox($|\/))/.test(specifier)) return undefined;
  if (!specifier.startsWith('.')) return resolveFrom(folder, specifier);
  const base = path.resolve(folder, specifier);
  const names = [...ENDINGS.map((ending) => base + ending), base.replace(/js(x?)$/, 'ts$1')];
  return names.find((name) => statOf(name)?.isFile());
}

/** The project's own scripts that `file` imports. A linked workspace package is the project's. */
export function importsOf(file: string, source = sourceOf(file)): string[] {
  return specifiersIn(source)
    .flatMap((specifier) => fileFor(specifier, path.dirname(file)) ?? [])
    .filter((each) => isScript(each) && !each.split(path.sep).includes('node_modules'));
}

/** Returns what tells whether a script, or one that it leads to, has a source that passes `test`. */
export function searchImports(test: (source: string) => boolean): (file: string) => boolean {
  const known = new Map<string, true | string[]>();
  return (start) => {
    const reached = new Set([start]);
    for (const file of reached) {
      let next = known.get(file);
      if (next === undefined) {
        const source = sourceOf(file);
        known.set(file, (next = test(source) || importsOf(file, source)));
      }
      if (next === true) return true;
      for (const each of next) reached.add(each);
    }
    // None of these leads anywhere, so no later search need follow them.
    for (const file of reached) known.set(file, []);
    return false;
  };
}
