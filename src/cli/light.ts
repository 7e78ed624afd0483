// What another runner may use inside a spec process, where the rest of the command must not load.
export { statOf } from '../base/index.js';
export { type Config, definitionOf, flagOf, type OptionKey, KEYS } from './config/table.js';
export { didYouMean, messageOf, Misuse } from './exit.js';
export { isInstalled, resolveFrom, specifierFor } from './project-modules.js';
export { readText } from './read-text.js';
