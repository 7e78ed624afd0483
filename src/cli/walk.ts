import type { Dirent } from 'node:fs';
import { fs, path } from '../base/index.js';
import { messageOf, Misuse } from './misuse.js';

const BUILD_OUTPUT = new Set(['dist', 'build', 'out', 'coverage']);

export function isScript(file: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);
}

function entriesOf(folder: string): Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // Such as a database's volume, or a folder that was removed a moment ago.
    if (code === 'EACCES' || code === 'EPERM' || code === 'ENOENT') return [];
    throw new Misuse(`Cannot search ${folder}: ${messageOf(error)}`);
  }
}

export function statOf(file: string): ReturnType<typeof fs.statSync> {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The folders at and below `top` that may hold the project's own source, with their scripts. */
export function* walk(top: string): Generator<{ folder: string; scripts: string[] }> {
  const entries = entriesOf(top).filter(({ name }) => !name.startsWith('.'));
  const scripts = entries
    .filter((entry) => isScript(entry.name))
    .filter((entry) => entry.isFile() || statOf(path.join(top, entry.name))?.isFile())
    .map(({ name }) => path.join(top, name));
  yield { folder: top, scripts };

  // Only a package has build output: test/build may well hold the specs of a build.
  const isPackage = top === process.cwd() || entries.some(({ name }) => name === 'package.json');
  for (const entry of entries) {
    const isForeign = entry.name === 'node_modules' || (isPackage && BUILD_OUTPUT.has(entry.name));
    if (entry.isDirectory() && !isForeign) yield* walk(path.join(top, entry.name));
  }
}
