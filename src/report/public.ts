export { defReporter } from './define.js';
export type { Reporter } from './define.js';
export type { ReporterCallbacks, ReporterDefinition, ReporterTools } from './printer.js';
export type * from './tree.js';
export type { Position } from './walk.js';
