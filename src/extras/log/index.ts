export { openLog } from './open-log.js';
export { DURATION, type Log, type LogOptions, RESCUE, TIMESTAMP } from './types.js';
