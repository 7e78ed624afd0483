import { findUp, readJson } from '../../base/index.js';
import type { Runner } from '../../cli/index.js';
import { CONFIG_FILES } from './settings.js';

interface Manifest {
  jest?: unknown;
  scripts?: { test?: string };
}

export const jest: Runner = {
  name: 'jest',
  isUsedIn(folder) {
    const nearest = findUp([...CONFIG_FILES, 'package.json'], folder);
    if (!nearest?.endsWith('package.json')) return nearest !== undefined;
    try {
      const manifest = readJson(nearest) as Manifest;
      return manifest.jest !== undefined || /\bjest\b/.test(manifest.scripts?.test ?? '');
    } catch {
      return false;
    }
  },
  translate: async (...args) => (await import('./command/translate.js')).translate(...args),
};
