// Paths and globs, and the search of a folder for scripts.
import { entryIn, path, type SourceFolder, sourceFolders, statOf } from '../base/index.js';
import { Misuse } from './exit.js';

/** Relative to the working folder, and with forward slashes on every system. */
export function shortPath(file: string): string {
  return path.relative('.', file).replaceAll(path.sep, '/');
}

/** Reads the folders at and below `top` as they are now. */
export const walk = (top: string): SourceFolder[] =>
  sourceFolders(top, ({ code, message }, folder) => {
    // Skip a folder that is unreadable, such as a database's volume, or that was just removed.
    if (code === 'EACCES' || code === 'EPERM' || code === 'ENOENT') return;
    throw new Misuse(`Cannot search ${folder}: ${message}`);
  });

const walks = new Map<string, SourceFolder[]>();

/** As `walk`, but a run reads each tree only once. The result depends on the working folder too. */
export const walkOnce = (top: string): SourceFolder[] =>
  entryIn(walks, `${process.cwd()}\0${top}`, () => walk(top));

/** Clears the cache of `walkOnce`. The watcher needs this, since it outlives a run. */
export function forgetWalks(): void {
  walks.clear();
}

export const isGlob = (text: string): boolean => /[*?[{]|\(.*\||[@+!]\(/.test(text);

/** Parentheses with no `|` inside and no operator in front are part of a name: `app/(shop)`. */
export const withPlainParentheses = (glob: string): string =>
  glob.replace(/(?<![@?+*!\\])\(([^()|]*)\)/g, String.raw`\($1\)`);

/** The absolute paths of the files and folders that match. */
export async function expand(glob: string): Promise<string[]> {
  const { globSync } = await import('./glob.js');
  const ignore = glob.includes('node_modules') ? [] : ['**/node_modules/**'];
  const pattern = withPlainParentheses(glob.replaceAll(path.sep, '/'));
  const found = globSync(pattern, { ignore, onlyFiles: false, expandDirectories: false });
  return found.map((match) => path.resolve(match));
}

export function isWithin(paths: Set<string>, file: string): boolean {
  const folder = path.dirname(file);
  return paths.has(file) || (folder !== file && isWithin(paths, folder));
}

/**
 * Tells whether a file, or a folder above it, matches one of the patterns. As in .gitignore, a
 * pattern with no slash applies at any depth.
 */
export async function matcherFor(patterns: string[]): Promise<(file: string) => boolean> {
  const matched = new Set<string>();
  for (const pattern of patterns) {
    matched.add(path.resolve(pattern));
    const hasSlash = /[/\\]./.test(pattern);
    // A path that exists is taken as it is, whatever glob characters it holds.
    if (isGlob(pattern) ? statOf(pattern) : hasSlash) continue;
    for (const match of await expand(hasSlash ? pattern : `**/${pattern}`)) matched.add(match);
  }
  return (file) => matched.size > 0 && isWithin(matched, file);
}
