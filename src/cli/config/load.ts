// Finds the configuration and gets its value. validate.ts says what the value means.
import { memoized, path, readJson, sourceOf, statOf } from '../../base/index.js';
import { messageOf, Misuse } from '../misuse.js';
import { findProject } from './find.js';
import type { ConfigSource } from './validate.js';

function keyOf(manifestFile: string): unknown {
  try {
    if (!sourceOf(manifestFile).includes('"specdox"')) return undefined;
    return (readJson(manifestFile) as { specdox?: unknown } | null)?.specdox;
  } catch (error) {
    throw new Misuse(`Cannot read ${path.relative('.', manifestFile)}: ${messageOf(error)}`);
  }
}

async function read(file: string): Promise<ConfigSource> {
  const isManifest = path.basename(file) === 'package.json';
  return {
    file,
    value: isManifest ? keyOf(file) : await (await import('./import.js')).importConfig(file),
  };
}

/** A configuration may change the working folder, or draw a random value, so each is read once. */
const readOnce = memoized(read);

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
  const { configFiles, manifestFile } = findProject(folder);
  const hasKey = manifestFile !== undefined && keyOf(manifestFile) !== undefined;
  return hasKey ? [...configFiles, manifestFile] : configFiles;
}
