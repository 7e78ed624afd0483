import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const fs = process.getBuiltinModule('node:fs');
// Taken now, since a spec that runs in this process may mock them or change the folder.
export const { readFileSync, statSync } = fs;
export const workingFolder = process.cwd();

const ownFolder = dirname(fileURLToPath(import.meta.url)) + sep;

/** Whether `path` is a part of specdox: the build puts them all in one folder. */
export const isOwn = (path: string): boolean => path.startsWith(ownFolder);

export function pathOf(pathOrUrl: string): string {
  try {
    return pathOrUrl.startsWith('file:') ? fileURLToPath(pathOrUrl) : pathOrUrl;
  } catch {
    return pathOrUrl;
  }
}

const shown = new Map<string, string>();

/** A path as the tree holds it: relative to the working folder, with `/` on every system. */
export function shownPath(pathOrUrl: string): string {
  let result = shown.get(pathOrUrl);
  if (result === undefined) {
    const path = pathOf(pathOrUrl);
    result = isAbsolute(path) ? relative(workingFolder, path).replaceAll(sep, '/') : path;
    shown.set(pathOrUrl, result);
  }
  return result;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
