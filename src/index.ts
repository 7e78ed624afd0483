export { DefinitionError, UsageError } from './should/errors.js';
