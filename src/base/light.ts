// What specdox/inline loads in production.
export { callAt } from './at-place.js';
export { fs, path, types } from './built-ins.js';
export { DefinitionError, UsageError } from './errors.js';
export { pathOf, realPathOf } from './files.js';
