// vitest's half in the command. Every run loads this file, so the work is imported on first need.
import { findUp, fs, readJson } from '../../base/index.js';
import type { Runner } from '../../cli/index.js';

function dependsOnVitest(folder: string): boolean {
  try {
    const manifest = readJson(findUp('package.json', folder) ?? '') as Record<
      string,
      object | undefined
    >;
    return 'vitest' in { ...manifest.dependencies, ...manifest.devDependencies };
  } catch {
    return false;
  }
}

export const vitest: Runner = {
  name: 'vitest',
  isUsedIn: (folder) =>
    dependsOnVitest(folder) ||
    fs.readdirSync(folder).some((name) => name.startsWith('vitest.config.')),
  translate: async (argv) => (await import('./command/translate.js')).translate(argv),
};
