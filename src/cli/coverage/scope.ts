import { isOwn } from '../../report/index.js';
import { fs, path } from '../builtins.js';
import { findProject } from '../config/find.js';
import { isTestCode, isWithin, matchingPaths } from '../discover.js';
import type { Options } from '../options.js';
import { isScript, statOf, walk } from '../walk.js';

/** Which files are measured. */
export interface Scope {
  has: (file: string) => boolean;
  /** Those that count even if nothing loads them. */
  included: Set<string>;
  /** The patterns of `--coverage-include` that include no file. */
  vain: string[];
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
  const { coverageInclude, coverageExclude, inline, configFile, globalSetup } = options;
  const excluded = await matchingPaths(coverageExclude);
  // Inline specs stand in the code under test.
  for (const file of [...(inline ? [] : specFiles), configFile, globalSetup]) {
    if (file !== undefined) excluded.add(path.resolve(file));
  }
  const isProduct = (file: string): boolean =>
    !isTestCode(file) && !isOwn(file) && !isWithin(excluded, file) && !!statOf(file)?.isFile();

  const [matched, included, vain] = [new Set<string>(), new Set<string>(), [] as string[]];
  for (const pattern of coverageInclude) {
    const files = filesAt(await matchingPaths([pattern])).filter(isProduct);
    if (files.length === 0) vain.push(pattern);
    for (const file of files) (isScript(file) ? included : matched).add(file);
  }
  const { folder } = findProject();
  const isWanted = (file: string): boolean =>
    coverageInclude.length > 0
      ? matched.has(file)
      : isWithin(new Set([folder]), file) &&
        !path.relative(folder, file).split(path.sep).includes('node_modules');
  return { has: (file) => included.has(file) || (isWanted(file) && isProduct(file)), included, vain };
}
