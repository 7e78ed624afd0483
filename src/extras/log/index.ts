export { openLog } from './open-log.js';
export { DURATION, RESCUE, TIMESTAMP } from './switches.js';
export type { Log, LogOptions } from './types.js';
