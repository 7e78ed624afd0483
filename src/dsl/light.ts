// What specdox/inline loads in production, without the core.
export { callAt } from './at-place.js';
export { currentEntry, hostedEntry } from './entry.js';
export type { NodeTest } from './node-versions.js';
