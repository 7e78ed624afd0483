// Finds and loads the configuration. validate.ts checks it and turns it into settings.
import { findUp, fs, memoized, path, readJson, sourceOf, statOf } from '../../base/index.js';
import { messageOf, Misuse } from '../exit.js';
import { importConfig } from './import.js';
import type { ConfigSource } from './validate.js';

const NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((ending) => `specdox.config.${ending}`);
const FILES = [...NAMES, 'package.json'];

/** The nearest folder with a configuration file or a package.json, or else the working folder. */
export const packageFolder = (): string => path.dirname(findUp(FILES) ?? path.resolve('-'));

/** The value of the `specdox` key in a package.json. */
function keyOf(manifestFile: string): unknown {
  try {
    if (!sourceOf(manifestFile).includes('"specdox"')) return undefined;
    return (readJson(manifestFile) as { specdox?: unknown } | null)?.specdox;
  } catch (error) {
    throw new Misuse(`Cannot read ${path.relative('.', manifestFile)}: ${messageOf(error)}`);
  }
}

/** Each file is read once, since a configuration may change the working folder or draw a random value. */
const readOnce = memoized(async (file: string): Promise<ConfigSource> => ({
  file,
  value: path.basename(file) === 'package.json' ? keyOf(file) : await importConfig(file),
}));

/** The configuration that was named, or else the nearest one. */
export async function loadConfiguration(named?: string): Promise<ConfigSource | undefined> {
  if (named !== undefined) {
    if (!statOf(named)?.isFile()) throw new Misuse(`--config: there is no file ${named}.`);
    return readOnce(path.resolve(named));
  }
  const [file, second] = configFilesFor(process.cwd());
  if (file === undefined) return undefined;
  if (second === undefined) return readOnce(file);
  const both = [file, second].map((each) => path.relative('.', each)).join(' and ');
  throw new Misuse(`${both} both configure specdox. Keep one of them.`);
}

/** The files that configure a run in `folder`. There should be one at most. */
export function configFilesFor(folder: string): string[] {
  const nearest = findUp(FILES, folder);
  if (nearest === undefined) return [];
  return FILES.map((name) => path.join(nearest, '..', name)).filter((file) =>
    file.endsWith('.json') ? keyOf(file) !== undefined : fs.existsSync(file),
  );
}
