// Finds a project's mocha configuration. Every run loads this file, so it imports little.
import { findUp, readJson } from '../../../base/index.js';

const RC_FILES = ['cjs', 'js', 'mjs', 'yaml', 'yml', 'jsonc', 'json'].map(
  (end) => `.mocharc.${end}`,
);

interface Manifest {
  mocha?: unknown;
  scripts?: Record<string, unknown>;
  dependencies?: Record<string, unknown>;
  devDependencies?: Record<string, unknown>;
}

export const findRcFile = (): string | undefined => findUp(RC_FILES);
export const findManifest = (): string | undefined => findUp('package.json');

/** The nearest package.json, or an empty one if it cannot be read. */
export function manifest(): Manifest {
  try {
    return Object(readJson(findManifest() ?? 'package.json')) as Manifest;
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
