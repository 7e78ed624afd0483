import { path } from '../base/index.js';

/** Taken now, since a spec may change it. */
export const workingFolder = process.cwd();

export const shortPath = (file: string): string => path.relative(workingFolder, file);
