export { announce, announceNoFile, isHeard, messageReader, send } from './channel.js';
export * from './messages.js';
export { isFiltering, type Plan, type Task } from './plan.js';
export * from './worker.js';
export type { Caught, Comparison, Problem, TextPair } from './problem.js';
export { importFromProject } from './import-from-project.js';
export { parseDuration } from './duration.js';
export type { MochaHost, MochaSettings } from './mocha.js';
export { makeTemporaryFolder } from './temporary-folder.js';
