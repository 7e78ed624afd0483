export { isReplayable, replay, startLive } from './define.js';
export type { EventData, RunnerError, RunnerEvent } from './events/event.js';
export { fileCoverageOf } from './events/coverage.js';
export { LiveReport } from './live.js';
export { isAppendedTo } from './output/destination.js';
export { isFile } from './paths.js';
export type { RunSettings } from './settings.js';
export { incidentLabel } from './text/failure.js';
export { noticesIn } from './text/words.js';
export { coveredIn, nodeCountersOf, totalsOf, withTotals } from './totals.js';
export type {
  ContextResult,
  Covered,
  FileCoverage,
  Hits,
  Incident,
  Problem,
  Report,
  Result,
  SpecResult,
  Totals,
} from './tree.js';
export { hasFailed } from './walk.js';
export { FORMATS, loadMainFormat, loadSupplement } from './format-table.js';
