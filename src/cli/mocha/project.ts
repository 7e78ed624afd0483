// Where a project keeps what it has told mocha. Every run asks, so this file loads little else.
import { fs, path } from '../builtins.js';

const RC_FILES = ['cjs', 'js', 'mjs', 'yaml', 'yml', 'jsonc', 'json'].map(
  (end) => `.mocharc.${end}`,
);

export interface Manifest {
  mocha?: unknown;
  scripts?: Record<string, unknown>;
  dependencies?: Record<string, unknown>;
  devDependencies?: Record<string, unknown>;
}

function findUpward(names: string[], folder = process.cwd()): string | undefined {
  const found = names.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
  const outer = path.dirname(folder);
  return found ?? (outer === folder ? undefined : findUpward(names, outer));
}

export const findRcFile = (): string | undefined => findUpward(RC_FILES);
export const findManifest = (): string | undefined => findUpward(['package.json']);

/** The nearest package.json, or nothing of it if it does not mention mocha or cannot be read. */
export function manifest(): Manifest {
  try {
    const text = fs.readFileSync(findManifest() ?? 'package.json', 'utf8');
    return text.includes('mocha') ? (JSON.parse(text.replace(/^\ufeff/, '')) as Manifest) : {};
  } catch {
    return {};
  }
}

/** The range of versions by which the project depends on mocha. */
export const mochaRange = ({ dependencies, devDependencies }: Manifest): unknown =>
  devDependencies?.mocha ?? dependencies?.mocha;

export function projectUsesMocha(): boolean {
  const found = manifest();
  return (found.mocha ?? mochaRange(found) ?? findRcFile()) !== undefined;
}
