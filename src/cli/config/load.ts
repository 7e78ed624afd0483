// Finds the configuration and gets its value. validate.ts says what the value means.
import { path, readJson, sourceOf } from '../../base/index.js';
import { messageOf, Misuse } from '../misuse.js';
import { findProject } from './find.js';
import type { Configuration } from './validate.js';

function keyOf(manifestFile: string): unknown {
  try {
    if (!sourceOf(manifestFile).includes('"specdox"')) return undefined;
    return (readJson(manifestFile) as { specdox?: unknown } | null)?.specdox;
  } catch (error) {
    throw new Misuse(`Cannot read ${path.relative('.', manifestFile)}: ${messageOf(error)}`);
  }
}

export async function loadConfiguration(): Promise<Configuration> {
  const { configFiles, manifestFile } = findProject();
  const key = manifestFile === undefined ? undefined : keyOf(manifestFile);
  const [file, second] =
    key === undefined || !manifestFile ? configFiles : [...configFiles, manifestFile];
  if (file === undefined) return { paths: [], settings: [] };
  if (second !== undefined) {
    const both = [file, second].map((each) => path.relative('.', each)).join(' and ');
    throw new Misuse(`${both} both configure specdox. Keep one of them.`);
  }
  const value = key === undefined ? await (await import('./import.js')).importConfig(file) : key;
  return (await import('./validate.js')).validate(value, file);
}
