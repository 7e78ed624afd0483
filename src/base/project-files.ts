// What the command and the reporters both know of a project's scripts: where they are, and which
// names and imports mark a spec file.
import type { Dirent, Stats } from 'node:fs';
import { fs, path } from './built-ins.js';
import { sourceOf } from './files.js';
import { mentionedIn, scriptOf } from './script.js';

/** Matches the base name of a spec file. */
export const SPEC_NAME = /[._](spec|test)\.\w+$|^(spec|test)_/;
/** The modules that define specs. Product code may import the other entries of specdox. */
export const SPEC_ENTRY = /^(node:test|specdox(\/(terse|mocha))?)$/;

const BUILD_OUTPUT = new Set(['dist', 'build', 'out', 'coverage']);

export function isScript(file: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);
}

/** Whether the file itself loads a module whose specifier matches. */
export function loads(file: string, pattern: RegExp): boolean {
  const matches = (specifier: string): boolean => pattern.test(specifier);
  return mentionedIn(sourceOf(file)).some(matches) && scriptOf(file).specifiers.some(matches);
}

/** Undefined if there is nothing at the path, or if it cannot be reached. */
export function statOf(file: string): Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export interface SourceFolder {
  folder: string;
  scripts: string[];
}

/**
 * The folders at and below `top` that may hold the project's own source, with their scripts. A
 * folder that cannot be read counts as empty, unless `onError` throws.
 */
export function sourceFolders(
  top: string,
  onError?: (error: NodeJS.ErrnoException, folder: string) => void,
): SourceFolder[] {
  let entries: Dirent[] = [];
  try {
    entries = fs
      .readdirSync(top, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'));
  } catch (error) {
    onError?.(error as NodeJS.ErrnoException, top);
  }
  const scripts = entries
    .filter((entry) => isScript(entry.name))
    .filter((entry) => entry.isFile() || statOf(path.join(top, entry.name))?.isFile())
    .map(({ name }) => path.join(top, name));
  // Skip build output only at the root of a package: test/build may well hold the specs of a build.
  const isPackage = top === process.cwd() || entries.some(({ name }) => name === 'package.json');
  const below = entries
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules')
    .filter(({ name }) => !(isPackage && BUILD_OUTPUT.has(name)))
    .flatMap(({ name }) => sourceFolders(path.join(top, name), onError));
  return [{ folder: top, scripts }, ...below];
}
