// Follows the imports between the project's own scripts.
import { isScript, mentionedIn, path, scriptOf, sourceOf, statOf } from '../base/index.js';
import { resolveFrom } from './project-modules.js';

const ENDINGS = ['', '.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs', '/index.js', '/index.ts'];

/** The project's own script that a specifier names. A linked workspace package is the project's. */
export function ownScriptFor(specifier: string, importer: string): string | undefined {
  if (/^(node:|specdox($|\/))/.test(specifier)) return undefined;
  const base = path.resolve(importer, '..', specifier);
  const names = [...ENDINGS.map((ending) => base + ending), base.replace(/js(x?)$/, 'ts$1')];
  const file = specifier.startsWith('.')
    ? names.find((name) => statOf(name)?.isFile())
    : resolveFrom(path.dirname(importer), specifier);
  return file && isScript(file) && !file.split(path.sep).includes('node_modules')
    ? file
    : undefined;
}

const ownScriptsFor = (specifiers: string[], importer: string): string[] =>
  [...new Set(specifiers)].flatMap((specifier) => ownScriptFor(specifier, importer) ?? []);

const mentionedScripts = (file: string): string[] =>
  ownScriptsFor(mentionedIn(sourceOf(file)), file);

/** The project's own scripts that `file` imports, filtered by `isWanted`. */
export function importsOf(file: string, isWanted = (each: string) => each !== file): string[] {
  if (!mentionedScripts(file).some(isWanted)) return [];
  return ownScriptsFor(scriptOf(file).specifiers, file).filter(isWanted);
}

export type FileTest = (file: string) => boolean;

function searchBy(test: FileTest, nextOf: (file: string) => string[]): FileTest {
  const known = new Map<string, true | string[]>();
  return (start) => {
    const reached = new Set([start]);
    for (const file of reached) {
      const next = known.get(file) ?? (test(file) || nextOf(file));
      known.set(file, next);
      if (next === true) return true;
      for (const each of next) reached.add(each);
    }
    // No reached file leads to a match, so later searches can stop at them.
    for (const file of reached) known.set(file, []);
    return false;
  };
}

/**
 * Returns a check of whether a script, or one that it imports at any depth, passes `test`. Only
 * scripts whose text matches `hint` are tested, so most files are never parsed.
 */
export function searchImports(hint: RegExp, test: FileTest): FileTest {
  const hasHint = (file: string): boolean => hint.test(sourceOf(file));
  const mayLead = searchBy(hasHint, mentionedScripts);
  return searchBy(
    (file) => hasHint(file) && test(file),
    (file) => importsOf(file, mayLead),
  );
}
