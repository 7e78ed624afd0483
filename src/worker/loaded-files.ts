import { takeLoadedFiles as take } from '../loader/loaded-files.js';

export { trackLoads } from '../loader/loaded-files.js';
export const takeLoadedFiles: (isKnown?: boolean) => string[] = take;
