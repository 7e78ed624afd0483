export * from './front-end.js';
export * from './public.js';
export * as publicNames from './public.js';

// For the workers.
export { configureSpecs } from './configure.js';
export { isTestResource } from './internals.js';
export { isSpecWaiting } from './process-events.js';
export { inFile } from './scope.js';
export { select } from './selection.js';
