// The parts of the command that src/compat may use in a spec process, without loading the rest.
export { statOf } from '../base/index.js';
export { type Config, definitionOf, flagOf, type OptionKey, KEYS } from './config/table.js';
export { didYouMean, messageOf, Misuse } from './exit.js';
export { isInstalled, resolveFrom, specifierFor } from './project-modules.js';
export { readText } from './read-text.js';
