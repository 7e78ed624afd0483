import { fs, path } from '../../base/index.js';

interface Project {
  /** The nearest folder, from the working folder up, with a configuration file or a package.json. */
  folder: string;
  /** The absolute paths of the configuration files in it. */
  configFiles: string[];
  manifestFile?: string;
}

const NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((ending) => `specdox.config.${ending}`);

export function findProject(folder = process.cwd()): Project {
  const present = (names: string[]): string[] =>
    names.map((name) => path.join(folder, name)).filter((file) => fs.existsSync(file));
  const [configFiles, [manifestFile]] = [present(NAMES), present(['package.json'])];
  if (configFiles.length > 0 || manifestFile) return { folder, configFiles, manifestFile };
  const parent = path.dirname(folder);
  return parent === folder ? { folder: process.cwd(), configFiles } : findProject(parent);
}
