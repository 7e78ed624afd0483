// Bare `node --test` looks for names such as `a.test.js`, and passes over `a.spec.js` in silence.
import type { Dirent } from 'node:fs';
import { fs, listUpTo, path as nodePath, scriptOf, sourceOf } from '../base/index.js';
import { shownPath, workingFolder } from './paths.js';
import { hasNodeFlag } from './settings.js';
import type { Report } from './tree.js';

const MAX_NAMED = 10;
const SCRIPT = /(?<!\.d)\.([cm]?[jt]s|[jt]sx)$/;
const SPEC_NAME = /[._](spec|test)\.\w+$|(^|\/)(spec|test)_[^/]*$/;
const NODE_NAME = /(^|\/)test(\/|-[^/]*$)|(^|[/._-])test\.\w+$/;
const SPEC_FOLDER = /(^|\/)(specs?|tests?|__tests__)\//;
const RUNNER = /^(node:test|specdox(\/(terse|mocha))?)$/;
const NOT_SOURCE = /^(\.|(node_modules|dist|build|out|coverage)$)/;

function entriesOf(folder: string): Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

const scriptsIn = (folder: string): string[] =>
  entriesOf(folder).flatMap((entry) => {
    if (NOT_SOURCE.test(entry.name)) return [];
    const path = nodePath.join(folder, entry.name);
    if (entry.isDirectory()) return scriptsIn(path);
    return entry.isFile() && SCRIPT.test(entry.name) ? [path] : [];
  });

/** A file that Node finds may still have no results, as in another shard or after a filter. */
function isFoundByNode(path: string): boolean {
  const stripsTypes = Boolean(Reflect.get(process.features, 'typescript'));
  return NODE_NAME.test(path) && (stripsTypes ? /\.[cm]?[jt]s$/ : /\.[cm]?js$/).test(path);
}

/** Whether the script imports or requires node:test or specdox. */
function loadsRunner(path: string): boolean {
  const file = nodePath.resolve(workingFolder, path);
  return (
    /node:test|specdox/.test(sourceOf(file)) &&
    scriptOf(file).specifiers.some((each) => RUNNER.test(each))
  );
}

const isSpecFile = (path: string): boolean =>
  SPEC_NAME.test(path) || (SPEC_FOLDER.test(path) && loadsRunner(path));

/** A notice of the spec files that `node --test` did not find, if it was left to find them. */
export function leftOutNotices({ files }: Report): string[] {
  if (!hasNodeFlag('--test')) return [];
  // Node 20 searches a folder that it is given in the same way.
  const folders = process.argv.length > 1 ? process.argv.slice(1) : ['.'];
  const ran = new Set(files.map(({ path }) => path));
  const leftOut = folders
    .flatMap((folder) => scriptsIn(nodePath.resolve(workingFolder, folder)))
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
