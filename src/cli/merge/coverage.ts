import type { Covered, FileCoverage, Report } from '../../report/index.js';

const APPROXIMATE =
  'Where shards ran the same file, branches and functions are those of the best one.';

export const byPath = (a: { path: string }, b: { path: string }): number =>
  Number(a.path > b.path) - Number(a.path < b.path);

/** A line ran if it ran in either. Of branches and functions, a report holds only the count. */
function either(one: FileCoverage, other: FileCoverage): FileCoverage {
  const uncovered = one.uncovered.flatMap(([first, last]) =>
    other.uncovered
      .filter(([from, to]) => from <= last && to >= first)
      .map(([from, to]): [number, number] => [Math.max(first, from), Math.min(last, to)]),
  );
  const missed = uncovered.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  const best = (a: Covered, b: Covered): Covered => (b.covered > a.covered ? b : a);
  return {
    path: one.path,
    lines: { covered: one.lines.total - missed, total: one.lines.total },
    branches: best(one.branches, other.branches),
    functions: best(one.functions, other.functions),
    uncovered,
  };
}

/** The coverage of all the shards together, if any measured it, and what to say about it. */
export function mergedCoverage(shards: Report[]): Pick<Report, 'coverage' | 'notes'> {
  if (!shards.some((shard) => shard.coverage)) return { notes: [] };
  const measured = shards.flatMap(({ coverage = [] }) => coverage);
  const coverage = new Map<string, FileCoverage>();
  for (const file of measured) {
    const known = coverage.get(file.path);
    coverage.set(file.path, known ? either(known, file) : file);
  }
  return {
    coverage: [...coverage.values()].sort(byPath),
    notes: coverage.size < measured.length ? [APPROXIMATE] : [],
  };
}
