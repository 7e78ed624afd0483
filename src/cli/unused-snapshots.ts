// Snapshot files whose spec file is gone. No spec process can find these, so the command does.
import { fs, path, sourceOf, statOf } from '../base/index.js';
import { messageOf } from './exit.js';
import { shortPath, walkOnce } from './paths.js';

/** The files of jest, of vitest and of a newer specdox are left alone. */
const isOurs = (file: string): boolean =>
  /^\ufeff?# specdox snapshots, version 1\r?\n/.test(sourceOf(file));

function unusedIn(folder: string): string[] {
  // The folder was found before the run, and a spec may have removed it since.
  if (path.basename(folder) !== '__snapshots__' || !statOf(folder)) return [];
  return fs
    .readdirSync(folder)
    .filter((name) => name.endsWith('.snap'))
    .filter((name) => !statOf(path.join(folder, '..', path.basename(name, '.snap'))))
    .map((name) => path.join(folder, name))
    .filter(isOurs);
}

function remove(file: string): string {
  try {
    fs.rmSync(file, { force: true });
    return `Removed ${shortPath(file)}, whose spec file is gone.`;
  } catch (error) {
    return `${shortPath(file)} is unused, but cannot be removed: ${messageOf(error)}`;
  }
}

/** Call it after a whole run that passed. It returns the notices. */
export function sweepSnapshots(isUpdating: boolean): string[] {
  const unused = walkOnce(process.cwd()).flatMap(({ folder }) => unusedIn(folder));
  if (isUpdating) return unused.map(remove);
  return unused.map(
    (file) => `${shortPath(file)} is unused, since its spec file is gone: --update removes it.`,
  );
}
