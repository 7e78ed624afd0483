// The files on which every spec depends, whether or not it loads them.
import { fs, path } from '../../base/index.js';
import { importsOf } from '../imports.js';
import type { Options } from '../options.js';
import { supportFiles } from '../spec-files.js';
import { isScript, statOf } from '../walk.js';

const MANIFEST =
  /^(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|bun\.lockb?|[jt]sconfig(\..+)?\.json|\.mocharc\.\w+|specdox\.config\.\w+)$/;

/** Such a file decides what an import means, or how specs are run. */
export const isManifest = (file: string): boolean => MANIFEST.test(path.basename(file));

export function setupFilesOf(options: Options): Set<string> {
  const { configFile = '', envFiles } = options;
  const named = [configFile, ...envFiles, ...supportFiles({ ...options, formats: [] })];
  const present = named.filter((file) => statOf(file)?.isFile());
  const files = new Set(present.map((file) => fs.realpathSync(file)));
  // The configuration and the global setup run outside the workers, so no run shows what they load.
  for (const file of files) {
    for (const imported of isScript(file) ? importsOf(file) : []) files.add(imported);
  }
  return files;
}
