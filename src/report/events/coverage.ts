import { shownPath } from '../paths.js';
import type { Covered, FileCoverage, Hits, Report } from '../tree.js';

type Counts = Record<`${'covered' | 'total'}${'Line' | 'Branch' | 'Function'}Count`, number>;

interface Line {
  line: number;
  count: number;
}

export type CoverageParts = Pick<Report, Extract<keyof Report, `coverage${string}`>>;

interface Summary {
  files: (Counts & { path: string; lines: Line[] })[];
  /** The specdox command adds its own form of the coverage. */
  specdox?: CoverageParts;
}

function uncoveredIn(lines: Line[]): FileCoverage['uncovered'] {
  const uncovered: FileCoverage['uncovered'] = [];
  for (const { line, count } of lines) {
    if (count > 0) continue;
    const last = uncovered.at(-1);
    if (last?.[1] === line - 1) last[1] = line;
    else uncovered.push([line, line]);
  }
  return uncovered;
}

const coveredOf = (counts: number[]): Covered => ({
  covered: counts.filter((count) => count > 0).length,
  total: counts.length,
});

/** The `hash` of a file's coverage. Ignores line endings, which Git may change on checkout. */
export function hashOfSource(text: string): string {
  const lines = text.replace(/^\ufeff/, '').replace(/\r\n|[\r\u2028\u2029]/g, '\n');
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(lines).digest('hex').slice(0, 16);
}

export function fileCoverageOf(path: string, hits: Hits, hash?: string): FileCoverage {
  return {
    path,
    lines: coveredOf(hits.lines),
    branches: coveredOf(hits.branches.map(([, count]) => count)),
    functions: coveredOf(hits.functions.map(([, count]) => count)),
    uncovered: uncoveredIn(hits.lines.map((count, index) => ({ line: index + 1, count }))),
    hits,
    ...(hash !== undefined && { hash }),
  };
}

/** The tree's form of the summary in a `test:coverage` event. */
function coverageOf(summary: unknown): FileCoverage[] {
  return (summary as Summary).files.map((file) => ({
    path: shownPath(file.path),
    lines: { covered: file.coveredLineCount, total: file.totalLineCount },
    branches: { covered: file.coveredBranchCount, total: file.totalBranchCount },
    functions: { covered: file.coveredFunctionCount, total: file.totalFunctionCount },
    uncovered: uncoveredIn(file.lines),
  }));
}

/** The fields of the report that the summary in a `test:coverage` event gives. */
export const coveragePartsOf = (summary: unknown): CoverageParts =>
  (summary as Summary).specdox ?? { coverage: coverageOf(summary) };
