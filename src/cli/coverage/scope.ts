import { fs, isOwn, path } from '../../base/index.js';
import { findProject } from '../config/find.js';
import type { Options } from '../options.js';
import { expand, isGlob, matcherFor } from '../patterns.js';
import { isTestCode, supportFiles } from '../spec-files.js';
import { isScript, statOf, walk } from '../walk.js';

/** Which files are measured. */
export interface Scope {
  has: (file: string) => boolean;
  /** Those that count even if nothing loads them. */
  included: Set<string>;
  /** The patterns of `--coverage-include` that include no file. */
  unmatched: string[];
}

/** Manual mocks, and what Yarn's Plug'n'Play keeps in a project. */
const NOT_PRODUCT = /[/\\](__mocks__[/\\]|\.yarn[/\\]|\.pnp\.[\w.]+$)/;

async function pathsFor(pattern: string, project: string): Promise<string[]> {
  if (statOf(pattern)) return [path.resolve(pattern)];
  if (/[/\\]./.test(pattern)) return expand(pattern);
  // A bare name may come from the configuration, and the command from a folder below it.
  return isGlob(pattern) ? expand(`**/${pattern}`) : [path.join(project, pattern)];
}

/** By their real paths, as Node loads them. */
function filesAt(paths: Set<string>): string[] {
  const files = [...paths].flatMap((each) => {
    if (!statOf(each)?.isDirectory()) return statOf(each) ? [each] : [];
    // A glob such as src/** has matched what is in this folder already.
    return paths.has(path.dirname(each)) ? [] : [...walk(each)].flatMap(({ scripts }) => scripts);
  });
  return files.map((file) => fs.realpathSync(file));
}

export async function scopeOf(options: Options, specFiles: string[]): Promise<Scope> {
  const { coverageInclude, coverageExclude, inline, configFile } = options;
  const { folder } = findProject();
  const matchesGlob = await matcherFor(coverageExclude.filter((each) => typeof each === 'string'));
  const isExcluded = (file: string): boolean =>
    matchesGlob(file) ||
    coverageExclude.some((each) => typeof each !== 'string' && each.test(file));
  // Inline specs stand in the code under test.
  const ours = new Set([...(inline ? [] : specFiles), configFile, ...supportFiles(options)]);
  const isProduct = (file: string): boolean =>
    !(
      ours.has(file) ||
      isTestCode(file) ||
      NOT_PRODUCT.test(file) ||
      isOwn(file) ||
      isExcluded(file)
    ) && statOf(file)?.isFile() === true;

  const matched = new Set<string>();
  const unmatched = [];
  for (const pattern of coverageInclude) {
    const files = filesAt(new Set(await pathsFor(pattern, folder))).filter(isProduct);
    if (files.length === 0) unmatched.push(pattern);
    for (const file of files) matched.add(file);
  }
  const isInProject = (file: string): boolean =>
    file.startsWith(path.join(folder, path.sep)) &&
    !path.relative(folder, file).split(path.sep).includes('node_modules');
  return {
    has: (file) =>
      coverageInclude.length > 0 ? matched.has(file) : isInProject(file) && isProduct(file),
    included: new Set([...matched].filter(isScript)),
    unmatched,
  };
}
