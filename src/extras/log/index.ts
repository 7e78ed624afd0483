export { DURATION, RESCUE, TIMESTAMP } from './arguments.js';
export { openLog } from './open-log.js';
export type { Log, LogOptions } from './types.js';
