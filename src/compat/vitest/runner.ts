// vitest's half in the command. Every run loads this file, so the work is imported on first need.
import { findUp, fs, path, readJson } from '../../base/index.js';
import type { Runner } from '../../cli/index.js';

const ENDINGS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'];
export const namesOf = (...stems: string[]): string[] =>
  stems.flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`));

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
    namesOf('vitest.config').some((name) => fs.existsSync(path.join(folder, name))),
  translate: async (argv) => (await import('./command/translate.js')).translate(argv),
};
