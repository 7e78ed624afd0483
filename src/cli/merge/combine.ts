import { type Covered, type FileCoverage, type Report, withTotals } from '../../report/index.js';

const APPROXIMATE =
  'Where shards ran the same file, branches and functions are those of the best one.';

const byPath = (a: { path: string }, b: { path: string }): number =>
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

/** The report that one run of all the files would have given. */
export function combine(shards: Report[]): Report {
  const measured = shards.flatMap(({ coverage = [] }) => coverage);
  const coverage = new Map<string, FileCoverage>();
  for (const file of measured) {
    const known = coverage.get(file.path);
    coverage.set(file.path, known ? either(known, file) : file);
  }
  const notes = shards.flatMap(({ notes }) => notes);
  if (coverage.size < measured.length) notes.push(APPROXIMATE);
  return withTotals({
    duration: shards.reduce((longest, { duration }) => Math.max(longest, duration), 0),
    files: shards.flatMap(({ files }) => files).sort(byPath),
    incidents: shards.flatMap(({ incidents }) => incidents),
    notes,
    ...(shards.some((shard) => shard.coverage) && {
      coverage: [...coverage.values()].sort(byPath),
    }),
  });
}
