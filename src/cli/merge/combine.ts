import { type Report, withTotals } from '../../report/index.js';
import { byPath, mergedCoverage } from './coverage.js';

const highest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

/** The report that one run of all the files would have given. */
export function combine(shards: Report[], minimum?: number): Report {
  const { coverage, notes } = mergedCoverage(shards);
  const minimums = shards.flatMap(({ coverageMinimum }) => coverageMinimum ?? []);
  return withTotals({
    duration: highest(shards.map(({ duration }) => duration)),
    files: shards.flatMap(({ files }) => files).sort(byPath),
    incidents: shards.flatMap(({ incidents }) => incidents),
    notes: [...shards.flatMap((shard) => shard.notes), ...notes],
    notices: [...new Set(shards.flatMap(({ notices = [] }) => notices))],
    partial: shards.find(({ partial }) => partial)?.partial,
    stopped: shards.find(({ stopped }) => stopped)?.stopped,
    coverage,
    coverageMinimum: minimum ?? (minimums.length > 0 ? highest(minimums) : undefined),
  });
}
