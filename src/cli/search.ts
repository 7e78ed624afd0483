// Finds the scripts for the paths, globs and words on the command line.
import { fs, isScript, loads, path, statOf } from '../base/index.js';
import { didYouMean, Misuse } from './exit.js';
import type { Options } from './options.js';
import { expand, isGlob, shortPath, walkOnce } from './paths.js';
import { definesSpecsTest, notImported, roleFinder, supportFiles } from './spec-files.js';

/** The scripts at a path. `named` scripts always run; `searched` scripts run only if they are spec files. */
interface Found {
  named: string[];
  searched: string[];
}

export interface SearchResult {
  files: string[];
  /** Scripts that might be taken for spec files. */
  others?: string[];
  /** Scripts that define specs but do not run alone, since a spec file imports them. */
  parts?: string[];
}

function notFound(given: string, more = ''): Misuse {
  const folder = path.dirname(given);
  const siblings = statOf(folder)?.isDirectory() ? fs.readdirSync(folder) : [];
  const [prefix, commands] = folder === '.' ? ['', ['merge', 'scaffold']] : [`${folder}/`, []];
  const hint = didYouMean(path.basename(given), [...siblings, ...commands], prefix);
  return new Misuse(`There is no file or folder ${given}.${hint || more}`);
}

const isFolder = (file: string): boolean => statOf(file)?.isDirectory() ?? false;

const scriptsIn = (folder: string): string[] =>
  walkOnce(path.resolve(folder)).flatMap(({ scripts }) => scripts);

/** A path that exists is taken as it is, whatever glob characters it holds. */
export async function scriptsAt(given: string): Promise<Found> {
  if (isFolder(given)) return { named: [], searched: scriptsIn(given) };
  if (statOf(given)) return { named: [path.resolve(given)], searched: [] };
  if (!isGlob(given)) throw notFound(given);
  const matches = await expand(given);
  if (matches.length === 0) throw new Misuse(`No file matches ${given}.`);
  return {
    named: matches.filter((match) => isScript(match) && !isFolder(match)),
    searched: matches.filter(isFolder).flatMap(scriptsIn),
  };
}

export async function search(paths: string[], options: Options): Promise<SearchResult> {
  const roleOf = roleFinder(options);
  const [files, parts, others]: [string[], string[], string[]] = [[], [], []];
  for (const given of paths) {
    const isWord = !statOf(given) && !isGlob(given) && !options.defaultPaths.includes(given);
    const { named, searched } = isWord
      ? await specFilesMatching(given, options)
      : await scriptsAt(given);
    for (const file of named) files.push(file);
    for (const file of searched) {
      const role = roleOf(file);
      if (role === 'spec') files.push(file);
      else if (role) (role === 'suspect' ? others : parts).push(file);
    }
  }
  // A script that a spec file imports has run with that file, and may not work alone.
  const alone = new Set(notImported(parts, [...supportFiles(options), ...files, ...parts]));
  return { files: [...files, ...alone], others, parts: parts.filter((file) => !alone.has(file)) };
}

export function hasWord(file: string, word: string): boolean {
  const plain = (text: string): string => text.normalize().toLowerCase();
  return word !== '' && plain(shortPath(file)).includes(plain(word.replaceAll(path.sep, '/')));
}

/** The spec files of a whole run whose paths hold the word. */
async function specFilesMatching(word: string, options: Options): Promise<Found> {
  const { files } = await search(options.defaultPaths, options);
  const named = files.filter((file) => hasWord(file, word));
  if (named.length === 0) throw notFound(word, ' No spec file has that in its path either.');
  return { named, searched: [] };
}

/** Separates the arguments that name a line, as `file:line`, from the others. */
export function splitLines(given: string[]): { paths: string[]; lines: [string, number][] } {
  const split = { paths: [] as string[], lines: [] as [string, number][] };
  for (const each of given) {
    const [, name, line] = statOf(each) ? [] : (/^(.+?):(\d+)(?::\d+)?$/s.exec(each) ?? []);
    if (name === undefined) split.paths.push(each);
    else if (statOf(name)?.isFile()) split.lines.push([path.resolve(name), Number(line)]);
    else
      throw statOf(name) ? new Misuse(`${name} is a folder, which has no lines.`) : notFound(name);
  }
  return split;
}

/** The files that another runner `found`, plus the specdox spec files at the same paths. */
export async function searchForRunner(
  paths: string[],
  options: Options,
  found: string[],
): Promise<SearchResult> {
  if (options.runner?.runsAllFiles) return { files: found };
  const where = paths.length > 0 ? paths : options.defaultPaths;
  const scripts = where.filter((given) => statOf(given) ?? isGlob(given)).map(scriptsAt);
  const candidates = (await Promise.allSettled(scripts)).flatMap((each) =>
    each.status === 'fulfilled' ? [...each.value.named, ...each.value.searched] : [],
  );
  const [roleOf, definesSpecs] = [roleFinder(options), definesSpecsTest()];
  const isNative = (file: string): boolean =>
    /spec|test/i.test(shortPath(file)) &&
    loads(file, /^specdox(\/terse)?$/) &&
    definesSpecs(file) &&
    roleOf(file) !== 'suspect';
  return { files: [...found, ...candidates.filter(isNative)] };
}
