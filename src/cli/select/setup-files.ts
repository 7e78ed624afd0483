// The files on which every spec depends, whether or not it loads them.
import { fs, path } from '../builtins.js';
import type { Options } from '../options.js';
import { isScript, statOf } from '../walk.js';

const MANIFEST =
  /^(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|bun\.lockb?|[jt]sconfig(\..+)?\.json|\.mocharc\.\w+|specdox\.config\.\w+)$/;
const ENDINGS = ['', '.js', '.ts', '.tsx', '.mts', '.cts', '.json', '/index.js', '/index.ts'];

/** Such a file decides what an import means, or how specs are run. */
export const isManifest = (file: string): boolean => MANIFEST.test(path.basename(file));

/** The configuration and the global setup run outside the workers, so no run shows what they load. */
function importsOf(file: string): string[] {
  if (!isScript(file)) return [];
  const text = fs.readFileSync(file, 'utf8');
  const found = text.matchAll(/\b(?:from|import|require)[\s(]*['"](\.\.?\/[^'"\n]+)['"]/g);
  return [...found].flatMap(([, specifier = '']) => {
    const stems = [specifier, specifier.replace(/\.[cm]?js$/, '')];
    return stems.flatMap((stem) => ENDINGS.map((end) => path.resolve(file, '..', stem + end)));
  });
}

export function setupFilesOf(options: Options): Set<string> {
  const { configFile, globalSetup, requires, envFiles } = options;
  const files = new Set<string>();
  const open = [configFile, globalSetup, ...requires, ...envFiles];
  for (const name of open) {
    const file = name !== undefined && statOf(name)?.isFile() && fs.realpathSync(name);
    if (!file || files.has(file)) continue;
    files.add(file);
    open.push(...importsOf(file));
  }
  return files;
}
