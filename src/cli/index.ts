// What the folders of compat/ use of the command.
export type { Config } from './config/table.js';
export { didYouMean, messageOf, Misuse } from './misuse.js';
export { isInstalled, resolveFrom } from './project-modules.js';
export type { Runner, TranslatedProject, Translation } from './runner.js';
export { tellUser } from './tell-user.js';
