// vitest's half in the command. Every run loads this file, so the work is imported on first need.
import { findUp, fs } from '../../base/index.js';
import type { Runner } from '../../cli/index.js';
import { readPackageJson } from '../common/command.js';

export const vitest: Runner = {
  name: 'vitest',
  isUsedIn(folder) {
    const { dependencies, devDependencies } = readPackageJson(findUp('package.json', folder));
    if ('vitest' in { ...dependencies, ...devDependencies }) return true;
    return fs.readdirSync(folder).some((name) => name.startsWith('vitest.config.'));
  },
  translate: async (argv) => (await import('./command/translate.js')).translate(argv),
};
