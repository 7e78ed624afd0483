export { isReplayable, replay, startLive } from './define.js';
export type {
  EventData,
  KillReason,
  ProcessEnd,
  RunnerError,
  RunnerEvent,
  TaskNews,
} from './events/event.js';
export { type CoverageParts, fileCoverageOf, hashOfSource } from './events/coverage.js';
export { listAsJson, listAsText, listErrors, specsIn } from './listing.js';
export { LiveReport } from './live.js';
export { isAppendedTo } from './output/destination.js';
export { type Follower, type Progress, startProgress } from './output/progress.js';
export { isFile } from './paths.js';
export type { RunSettings } from './settings.js';
export { incidentLabel } from './text/failure.js';
export { noticesIn } from './text/words.js';
export { coveredIn, gatesOf } from './gates.js';
export { countsOf, errorOfRun, nodeCountersOf, withTotals } from './totals.js';
export type * from './tree.js';
export { hasFailed } from './walk.js';
export { FORMATS, loadMainFormat, loadSupplement } from './format-table.js';
