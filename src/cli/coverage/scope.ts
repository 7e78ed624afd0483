import { fs, isOwn, isScript, path, statOf } from '../../base/index.js';
import { packageFolder } from '../config/load.js';
import type { Suite } from '../discover.js';
import type { Options } from '../options.js';
import { expand, isGlob, matcherFor, walk } from '../paths.js';
import { inFolder } from '../projects.js';
import { isTestCode, supportFiles } from '../spec-files.js';

/** Which files are measured. */
export interface CoverageScope {
  has: (file: string) => boolean;
  /** The files that are reported even if nothing loads them. */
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
    return paths.has(path.dirname(each)) ? [] : walk(each).flatMap(({ scripts }) => scripts);
  });
  return files.map((file) => fs.realpathSync(file));
}

/** The coverage rules of the run or of one project. Call it in the folder of `options`. */
async function rulesOf(options: Options, specFiles: string[]) {
  const { coverageInclude, coverageExclude, inline, configFile, runner } = options;
  const folder = packageFolder();
  const matchesGlob = await matcherFor(coverageExclude.filter((each) => typeof each === 'string'));
  // With `--inline`, spec files are also the code under test, so they are measured.
  const ours = new Set([...(inline ? [] : specFiles), configFile, ...supportFiles(options)]);
  const included = new Map<string, string[]>();
  for (const pattern of coverageInclude) {
    included.set(pattern, filesAt(new Set(await pathsFor(pattern, folder))));
  }
  return {
    included,
    /** False under vitest and jest, which ignore a pattern that matches nothing. */
    mustMatch: runner?.findFiles === undefined,
    holds: (file: string): boolean =>
      file.startsWith(path.join(folder, path.sep)) &&
      !path.relative(folder, file).split(path.sep).includes('node_modules'),
    excludes: (file: string): boolean =>
      ours.has(file) ||
      matchesGlob(file) ||
      coverageExclude.some((each) => typeof each !== 'string' && each.test(file)),
  };
}

/** `projects` starts with the options of the run. */
export async function scopeOf(projects: Options[], { specFiles }: Suite): Promise<CoverageScope> {
  const all: Awaited<ReturnType<typeof rulesOf>>[] = [];
  for (const project of projects) {
    const own = specFiles.filter((each) => each.project === project).map(({ file }) => file);
    all.push(await inFolder(project.folder, () => rulesOf(project, own)));
  }
  const [root] = all;
  const rulesFor = (file: string) => all.filter((rules) => rules === root || rules.holds(file));
  const isProduct = (file: string): boolean =>
    !(isTestCode(file) || NOT_PRODUCT.test(file) || isOwn(file)) &&
    !rulesFor(file).some(({ excludes }) => excludes(file)) &&
    statOf(file)?.isFile() === true;

  const matched = new Set<string>();
  const unmatched = [];
  for (const { included, mustMatch } of all) {
    for (const [pattern, files] of included) {
      const products = files.filter(isProduct);
      if (products.length === 0 && mustMatch) unmatched.push(pattern);
      for (const file of products) matched.add(file);
    }
  }
  // Where no `--coverage-include` applies, any file of a project counts once it is loaded.
  const isOpen = (file: string): boolean =>
    all.some(({ holds }) => holds(file)) &&
    rulesFor(file).every(({ included }) => included.size === 0);
  return {
    has: (file) => matched.has(file) || (isOpen(file) && isProduct(file)),
    included: new Set([...matched].filter(isScript)),
    unmatched,
  };
}
