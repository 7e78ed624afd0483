// The form in which node:test hands coverage to reporters, so that any reporter can show ours.
import { coveredIn, type FileCoverage, fileCoverageOf, type Hits } from '../../report/index.js';

const UNITS = { Line: 'lines', Branch: 'branches', Function: 'functions' } as const;

function totalsOf(files: FileCoverage[]): Record<string, number> {
  const entries = Object.entries(UNITS).flatMap(([unit, key]): [string, number][] => {
    const { covered, total } = coveredIn(files, key);
    return [
      [`total${unit}Count`, total],
      [`covered${unit}Count`, covered],
      [`covered${unit}Percent`, total === 0 ? 100 : (100 * covered) / total],
    ];
  });
  return Object.fromEntries(entries);
}

export function summaryOf(files: { path: string; hits: Hits }[]): object {
  const counted = files.map(({ path, hits }) => fileCoverageOf(path, hits));
  return {
    workingDirectory: process.cwd(),
    files: files.map(({ path, hits }, at) => ({
      path,
      ...totalsOf(counted.slice(at, at + 1)),
      lines: hits.lines.map((count, index) => ({ line: index + 1, count })),
      functions: hits.functions.map(([line, count, name]) => ({ name, count, line })),
      branches: hits.branches.map(([line, count]) => ({ line, count })),
      hits,
    })),
    totals: totalsOf(counted),
  };
}
