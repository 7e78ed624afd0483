// From the paths that were given to the list of spec files.
import { fs, path, realPathOf } from '../base/index.js';
import { didYouMean, Misuse } from './misuse.js';
import type { Options } from './options.js';
import { expand, isGlob, matcherFor } from './patterns.js';
import { mayBeSpecFile, notImported, shortPath, specFileTest, supportFiles } from './spec-files.js';
import { isScript, statOf, walk } from './walk.js';

export interface Suite {
  /** Absolute paths, in the same order on every machine. */
  files: string[];
  /** For the files that were given as `file:line`. */
  lines: Record<string, number[]>;
  /** Scripts that look like specs by their name or folder, but that nothing is seen to import. */
  passedOver: string[];
}

/** The scripts that a path stands for. Those that were `named` run, whatever they hold. */
interface Found {
  named: string[];
  searched: string[];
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
  [...walk(path.resolve(folder))].flatMap(({ scripts }) => scripts);

/** A path that exists is taken as it is, whatever glob characters it holds. */
async function scriptsAt(given: string): Promise<Found> {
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

/** The spec files at the paths, and the other scripts there that might be taken for some. */
async function search(paths: string[], options: Options) {
  const isSpecFile = specFileTest(options);
  const [files, others]: [string[], string[]] = [[], []];
  for (const given of paths) {
    const isWord = !statOf(given) && !isGlob(given) && !options.defaultPaths.includes(given);
    const { named, searched } = isWord
      ? await specFilesMatching(given, options)
      : await scriptsAt(given);
    for (const file of named) files.push(file);
    for (const file of searched) {
      if (isSpecFile(file)) files.push(file);
      else if (mayBeSpecFile(file)) others.push(file);
    }
  }
  return { files, others };
}

/** The spec files of a whole run whose paths hold the word. */
async function specFilesMatching(word: string, options: Options): Promise<Found> {
  const plain = (text: string): string => text.normalize().toLowerCase();
  const wanted = plain(word.replaceAll(path.sep, '/'));
  const { files } = await search(options.defaultPaths, options);
  const named = files.filter((file) => wanted && plain(shortPath(file)).includes(wanted));
  if (named.length === 0) throw notFound(word, ' No spec file has that in its path either.');
  return { named, searched: [] };
}

/** Separates the arguments that name a line, as `file:line`, from the others. */
function splitLines(given: string[]): { paths: string[]; lines: [string, number][] } {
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

/** Maps each file to the one name under which it runs: its own, rather than that of a link to it. */
function namesToRun(files: string[]): Map<string, string> {
  const reals = new Map(files.map((file) => [file, realPathOf(file)]));
  const chosen = new Map<string, string>();
  for (const [file, real] of reals) if (file === real || !chosen.has(real)) chosen.set(real, file);
  return new Map([...reals].map(([file, real]) => [file, chosen.get(real) ?? file]));
}

const sorted = (files: Iterable<string>): string[] =>
  Array.from(files, shortPath)
    .sort()
    .map((file) => path.resolve(file));

export async function discover(options: Options): Promise<Suite> {
  const { findFiles, defaultPaths } = options;
  const { paths, lines } = splitLines(options.paths);
  const isWhole = options.paths.length === 0 || options.all === true;
  const found = findFiles
    ? { files: isWhole || paths.length > 0 ? await findFiles(paths) : [], others: [] }
    : await search(isWhole ? [...defaultPaths, ...paths] : paths, options);

  const isExcluded = await matcherFor(options.excludes);
  const given = [...found.files, ...lines.map(([file]) => file)];
  const names = namesToRun(given.filter((file) => !isExcluded(file)));
  const files = findFiles ? [...new Set(names.values())] : sorted(new Set(names.values()));

  const whole = new Set(found.files.map((file) => names.get(file)));
  const suite: Suite = { files, lines: {}, passedOver: [] };
  for (const [file, line] of lines) {
    const name = names.get(file);
    if (name !== undefined && !whole.has(name)) (suite.lines[name] ??= []).push(line);
  }
  const others = found.others.filter((file) => !names.has(file) && !isExcluded(file));
  if (others.length > 0) {
    suite.passedOver = sorted(notImported(others, [...supportFiles(options), ...given]));
  }
  return suite;
}
