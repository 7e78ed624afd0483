import { fs, path } from './builtins.js';
import { didYouMean, Misuse } from './misuse.js';
import type { Options } from './options.js';
import { isScript, statOf, walk } from './walk.js';

export interface Suite {
  /** Absolute paths, in the same order on every machine. */
  files: string[];
  /** For the files that were given as `file:line`. */
  lines: Record<string, number[]>;
}

const SPEC_NAME = /[._](spec|test)\.\w+$|^(spec|test)_/;
const SPEC_FOLDER = /(^|\/)(spec|test)\//;
const loads = (name: string): RegExp =>
  new RegExp(String.raw`\b(from|import|require|getBuiltinModule)\s*\(?\s*['"\x60]${name}['"\x60]`);
const LOADS_RUNNER = loads('(node:test|specdox(/[a-z]+)?)');
const LOADS_INLINE = loads('specdox/inline');
/** Mocha's specs import nothing, so they are known by what they call. */
const CALLS_MOCHA = /^\s*x?(describe|context|it|specify|before|after)(Each|\.\w+)?\s*\(/m;

/** Relative to the working folder, and with forward slashes on every system. */
export function shortPath(file: string): string {
  return path.relative('.', file).replaceAll(path.sep, '/');
}

export function isTestCode(file: string): boolean {
  return SPEC_NAME.test(path.basename(file)) || SPEC_FOLDER.test(shortPath(file));
}

function isSpecFile(file: string, { inline, requires }: Options): boolean {
  if (SPEC_NAME.test(path.basename(file))) return true;
  const signs = inline ? [LOADS_INLINE] : [];
  if (SPEC_FOLDER.test(shortPath(file))) {
    signs.push(LOADS_RUNNER);
    if (requires.includes('specdox/mocha')) signs.push(CALLS_MOCHA);
  }
  if (signs.length === 0) return false;
  const source = fs.readFileSync(file, 'utf8');
  return signs.some((sign) => sign.test(source));
}

function specFilesIn(folder: string, options: Options): string[] {
  const scripts = [...walk(folder)].flatMap(({ scripts }) => scripts);
  return scripts.filter((file) => isSpecFile(file, options));
}

export const isGlob = (text: string): boolean => /[*?[{(]/.test(text);

export async function expand(glob: string): Promise<string[]> {
  const { globSync } = await import('./glob.js');
  const ignore = glob.includes('node_modules') ? [] : ['**/node_modules/**'];
  const pattern = glob.replaceAll(path.sep, '/');
  const found = globSync(pattern, { ignore, onlyFiles: false, expandDirectories: false });
  return found.map((match) => path.resolve(match));
}

function notFound(given: string): Misuse {
  const folder = path.dirname(given);
  const siblings = statOf(folder)?.isDirectory() ? fs.readdirSync(folder) : [];
  const [prefix, commands] = folder === '.' ? ['', ['merge', 'scaffold']] : [`${folder}/`, []];
  const hint = didYouMean(path.basename(given), [...siblings, ...commands], prefix);
  return new Misuse(`There is no file or folder ${given}.${hint}`);
}

/** A path that exists is taken as it is, whatever glob characters it holds. */
async function filesFor(given: string, options: Options): Promise<string[]> {
  const stats = statOf(given);
  if (stats?.isDirectory()) return specFilesIn(path.resolve(given), options);
  if (stats) return [path.resolve(given)];
  if (!isGlob(given)) throw notFound(given);
  const matches = await expand(given);
  if (matches.length === 0) throw new Misuse(`No file matches ${given}.`);
  return matches.flatMap((match) => {
    if (statOf(match)?.isDirectory()) return specFilesIn(match, options);
    return isScript(match) ? [match] : [];
  });
}

/** As in .gitignore, a pattern with no slash applies at any depth. */
async function excludedPaths(patterns: string[]): Promise<Set<string>> {
  const excluded = new Set<string>();
  for (const pattern of patterns) {
    excluded.add(path.resolve(pattern));
    const glob = /[/\\]./.test(pattern) ? pattern : `**/${pattern}`;
    if (statOf(pattern) && isGlob(pattern)) continue;
    for (const match of await expand(glob)) excluded.add(match);
  }
  return excluded;
}

function isWithin(paths: Set<string>, file: string): boolean {
  const folder = path.dirname(file);
  return paths.has(file) || (folder !== file && isWithin(paths, folder));
}

/** Parts the arguments that name a line, as `file:line`, from the others. */
function splitLines(paths: string[]): { others: string[]; lines: Map<string, number[]> } {
  const others: string[] = [];
  const lines = new Map<string, number[]>();
  for (const given of paths) {
    const [, name, line] = statOf(given) ? [] : (/^(.+?):(\d+)(?::\d+)?$/s.exec(given) ?? []);
    if (name === undefined) others.push(given);
    else if (statOf(name)?.isFile()) {
      const file = path.resolve(name);
      lines.set(file, [...(lines.get(file) ?? []), Number(line)]);
    } else {
      throw statOf(name) ? new Misuse(`${name} is a folder, which has no lines.`) : notFound(name);
    }
  }
  return { others, lines };
}

export async function discover(options: Options): Promise<Suite> {
  const { paths, all, findFiles } = options;
  const { others, lines } = splitLines(paths);
  const whole = new Set<string>();
  if (findFiles) {
    if (others.length > 0 || lines.size === 0)
      for (const file of await findFiles(others)) whole.add(file);
  } else {
    for (const given of paths.length === 0 || all ? ['.', ...others] : others) {
      for (const file of await filesFor(given, options)) whole.add(file);
    }
  }
  const excluded = await excludedPaths(options.excludes);
  const found = [...new Set([...whole, ...lines.keys()])].filter(
    (file) => !isWithin(excluded, file),
  );
  const files = findFiles
    ? found
    : found
        .map(shortPath)
        .sort()
        .map((file) => path.resolve(file));
  return { files, lines: Object.fromEntries([...lines].filter(([file]) => !whole.has(file))) };
}
