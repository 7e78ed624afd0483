// Finds the files that mocha would load, in mocha's order. Only file names count, never content.
import { fs, path } from '../../../base/index.js';
import { loadGlob, Misuse, resolveFrom, statOf } from '../../../cli/index.js';
import type { MochaOptions } from './table.js';

export interface Choice {
  /** Absolute paths. */
  files: string[];
  /** The paths and globs that gave no file. */
  unmatched: string[];
}

export const EXTENSIONS = ['js', 'cjs', 'mjs'];

const withSlashes = (text: string): string => text.replaceAll('\\', '/');

function inFolder(folder: string, endings: string[], isRecursive: boolean): string[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const file = path.join(folder, name);
    const stats = statOf(file);
    if (stats?.isDirectory()) return isRecursive ? inFolder(file, endings, true) : [];
    const isWanted = !name.startsWith('.') && endings.some((ending) => name.endsWith(ending));
    return stats?.isFile() && isWanted ? [file] : [];
  });
}

async function lookUp(
  given: string,
  { extension, recursive = false }: MochaOptions,
): Promise<string[]> {
  const endings = (extension ?? EXTENSIONS).map((each) => each.replace(/^\.?/, '.'));
  const stats = statOf(given);
  if (stats) return stats.isDirectory() ? inFolder(given, endings, recursive) : [given];
  const found = endings.map((ending) => given + ending).filter((file) => statOf(file)?.isFile());
  if (found.length === 0 && /[*?[{(]/.test(given)) {
    const { globSync } = await loadGlob();
    const absolute = path.isAbsolute(given);
    found.push(...globSync(withSlashes(given), { absolute, expandDirectories: false }));
  }
  return found.length > 1 ? found.sort(new Intl.Collator('en').compare) : found;
}

async function ignoring(patterns: string[] = []): Promise<(file: string) => boolean> {
  if (patterns.length === 0) return () => false;
  // A path and a pattern may each be written with `./` in front, or from the root.
  const plain = (text: string): string => withSlashes(text).replace(/^(\.\/)+/, '');
  const matches = (await loadGlob()).picomatch(patterns.filter(Boolean).map(plain));
  return (file) =>
    [path.relative('.', file), path.resolve(file)].map(plain).some((each) => matches(each));
}

function firstFile(given: string): string {
  const file = path.resolve(given);
  const found = statOf(file)?.isFile() ? file : resolveFrom(file, file);
  if (found === undefined) throw new Misuse(`--file: there is no file ${given}.`);
  return found;
}

/** As in mocha, the `paths` on the command line add to the configuration's `spec`. */
export async function chooseFiles(options: MochaOptions, paths: string[] = []): Promise<Choice> {
  const all = [...paths, ...(options.spec ?? [])];
  const isIgnored = await ignoring(options.ignore);
  const [specs, unmatched]: [Set<string>, string[]] = [new Set(), []];
  for (const given of all.length > 0 ? all : ['test']) {
    const found = await lookUp(given, options);
    if (found.length === 0) unmatched.push(given);
    for (const file of found) if (!isIgnored(file)) specs.add(path.resolve(file));
  }
  const first = (options.file ?? []).map(firstFile);
  return {
    files: [...new Set([...first, ...(options.sort ? [...specs].sort() : specs)])],
    unmatched,
  };
}
