// jest's half in the command. Every run loads this file, so the work is imported on first need.
import { findUp } from '../../base/index.js';
import type { Runner } from '../../cli/index.js';
import { readPackageJson } from '../common/command.js';
import { CONFIG_FILES } from './settings.js';

export const jest: Runner = {
  name: 'jest',
  isUsedIn(folder) {
    const nearest = findUp([...CONFIG_FILES, 'package.json'], folder);
    if (!nearest?.endsWith('package.json')) return nearest !== undefined;
    const manifest = readPackageJson(nearest);
    return manifest.jest !== undefined || /\bjest\b/.test(manifest.scripts?.test ?? '');
  },
  translate: async (...args) => (await import('./command/translate.js')).translate(...args),
};
