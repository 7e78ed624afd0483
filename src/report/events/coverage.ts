import { shownPath } from '../paths.js';
import type { FileCoverage } from '../tree.js';

type Counts = Record<`${'covered' | 'total'}${'Line' | 'Branch' | 'Function'}Count`, number>;

interface Summary {
  files: (Counts & { path: string; lines: { line: number; count: number }[] })[];
}

/** The tree's form of the summary in a `test:coverage` event. */
export function coverageOf(summary: unknown): FileCoverage[] {
  return (summary as Summary).files.map((file) => {
    const uncovered: FileCoverage['uncovered'] = [];
    for (const { line, count } of file.lines) {
      if (count > 0) continue;
      const last = uncovered.at(-1);
      if (last?.[1] === line - 1) last[1] = line;
      else uncovered.push([line, line]);
    }
    return {
      path: shownPath(file.path),
      lines: { covered: file.coveredLineCount, total: file.totalLineCount },
      branches: { covered: file.coveredBranchCount, total: file.totalBranchCount },
      functions: { covered: file.coveredFunctionCount, total: file.totalFunctionCount },
      uncovered,
    };
  });
}
