// Bare `node --test` looks for names such as `a.test.js`, and passes over `a.spec.js` in silence.
import {
  listUpTo,
  loads,
  path as nodePath,
  sourceFolders,
  SPEC_ENTRY,
  SPEC_NAME,
} from '../base/index.js';
import { shownPath, workingFolder } from './paths.js';
import { hasNodeFlag } from './settings.js';
import type { Report } from './tree.js';

const MAX_NAMED = 10;
const NODE_NAME = /(^|\/)test(\/|-[^/]*$)|(^|[/._-])test\.\w+$/;
const SPEC_FOLDER = /(^|\/)(specs?|tests?|__tests__)\//;

/** Whether the name matches Node's pattern. Such a file may still have no results, because of a shard or a filter. */
function isFoundByNode(path: string): boolean {
  const stripsTypes = Boolean(Reflect.get(process.features, 'typescript'));
  return NODE_NAME.test(path) && (stripsTypes ? /\.[cm]?[jt]s$/ : /\.[cm]?js$/).test(path);
}

const isSpecFile = (path: string): boolean =>
  SPEC_NAME.test(nodePath.basename(path)) ||
  (SPEC_FOLDER.test(path) && loads(nodePath.resolve(workingFolder, path), SPEC_ENTRY));

/** A notice of the spec files that `node --test` did not find, if it was given no files by name. */
export function leftOutNotices({ files }: Report): string[] {
  if (!hasNodeFlag('--test')) return [];
  // Node 20 searches a folder argument with the same name pattern.
  const folders = process.argv.length > 1 ? process.argv.slice(1) : ['.'];
  const ran = new Set(files.map(({ path }) => path));
  const leftOut = folders
    .flatMap((folder) => sourceFolders(nodePath.resolve(workingFolder, folder)))
    .flatMap(({ scripts }) => scripts)
    .map(shownPath)
    .filter((path) => !ran.has(path) && !isFoundByNode(path) && isSpecFile(path))
    .sort();
  if (leftOut.length === 0) return [];
  const [its, it] = leftOut.length === 1 ? ['its name does', 'it'] : ['their names do', 'them'];
  return [
    `node --test did not run ${listUpTo(MAX_NAMED, leftOut)}, since ${its} ` +
      `not match Node's pattern. Run npx specdox, or give ${it} to node --test by name.`,
  ];
}
