import {
  type Covered,
  type FileCoverage,
  fileCoverageOf,
  type Hits,
  type Report,
} from '../../report/index.js';
import { Misuse } from '../exit.js';

const APPROXIMATE =
  'Where shards ran the same file, branches and functions are those of the best one.';

export const byPath = (a: { path: string }, b: { path: string }): number =>
  Number(a.path > b.path) - Number(a.path < b.path);

function sum({ path, hash }: FileCoverage, one: Hits, other: Hits, otherHash = hash): FileCoverage {
  const partsOf = ({ lines, functions, branches }: Hits): string =>
    JSON.stringify([lines.length, functions.map(([line]) => line), branches.map(([line]) => line)]);
  if (partsOf(one) !== partsOf(other) || (hash ?? otherHash) !== otherHash) {
    throw new Misuse(`The shards measured different versions of ${path}. Run them on one commit.`);
  }
  const hits: Hits = {
    lines: one.lines.map((count, at) => count + (other.lines[at] ?? 0)),
    functions: one.functions.map(([line, count, name], at) => [
      line,
      count + (other.functions[at]?.[1] ?? 0),
      name,
    ]),
    branches: one.branches.map(([line, count], at) => [
      line,
      count + (other.branches[at]?.[1] ?? 0),
    ]),
  };
  return fileCoverageOf(path, hits, hash);
}

/** For reports from specdox 0.1, which have no hit counts. A line ran if it ran in either shard. */
function either(one: FileCoverage, other: FileCoverage): FileCoverage {
  const uncovered = one.uncovered.flatMap(([first, last]) =>
    other.uncovered
      .filter(([from, to]) => from <= last && to >= first)
      .map(([from, to]): [number, number] => [Math.max(first, from), Math.min(last, to)]),
  );
  const missed = uncovered.reduce((all, [first, last]) => all + last - first + 1, 0);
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
  let isExact = true;
  for (const file of measured) {
    const known = coverage.get(file.path);
    if (!known) coverage.set(file.path, file);
    else if (known.hits && file.hits)
      coverage.set(file.path, sum(known, known.hits, file.hits, file.hash));
    else {
      coverage.set(file.path, either(known, file));
      isExact = false;
    }
  }
  return {
    coverage: [...coverage.values()].sort(byPath),
    notes: isExact ? [] : [APPROXIMATE],
  };
}
