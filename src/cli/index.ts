// The parts of the command that src/compat uses.
export { discover, hasTestsFor } from './discover.js';
export { tellUser } from './exit.js';
export { searchImports } from './imports.js';
export * from './light.js';
export { type Format, type Options, readOptions } from './options.js';
export { shortPath } from './paths.js';
export type { Runner, TranslatedProject, Translation } from './runner.js';
export { globalWordsTest, notImported, ourWordsTest, supportFiles } from './spec-files.js';

/** The libraries for globs, which load on first need. */
export const loadGlob = (): Promise<typeof import('./glob.js')> => import('./glob.js');
