import { fs, memoized, path as nodePath, pathOf } from '../base/index.js';

/** Read at load, since a spec that runs in this process may call `process.chdir`. */
export const workingFolder = process.cwd();

/** A path as the tree holds it: relative to the working folder, with `/` on every system. */
export const shownPath = memoized((pathOrUrl: string): string => {
  const path = pathOf(pathOrUrl);
  return nodePath.isAbsolute(path)
    ? nodePath.relative(workingFolder, path).replaceAll(nodePath.sep, '/')
    : path;
});

export function isFile(path: string): boolean {
  try {
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}
