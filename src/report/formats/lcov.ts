import { defFormat } from '../define.js';
import type { FileCoverage, Hits } from '../tree.js';

/** Makes up hit counts for an older result file, which says only which lines did not run. */
function hitsOf({ lines, uncovered }: FileCoverage): Hits {
  const counts = new Array<number>(lines.total).fill(1);
  for (const [first, last] of uncovered) counts.fill(0, first - 1, last);
  return { lines: counts, functions: [], branches: [] };
}

function recordOf(file: FileCoverage): string[] {
  const { lines, functions, branches } = file.hits ?? hitsOf(file);
  // Readers of lcov tell functions apart by name alone.
  const taken = new Set<string>();
  const named = functions.map(([line, count, name], index) => {
    const unique = taken.has(name) ? `${name}.${index}` : name;
    taken.add(name);
    return { line, count, unique };
  });
  return [
    'TN:',
    `SF:${file.path.replace(/[\r\n]/g, '?')}`,
    ...named.map(({ line, unique }) => `FN:${line},${unique}`),
    ...named.map(({ count, unique }) => `FNDA:${count},${unique}`),
    `FNF:${file.functions.total}`,
    `FNH:${file.functions.covered}`,
    ...branches.map(([line, count], index) => `BRDA:${line},0,${index},${count}`),
    `BRF:${file.branches.total}`,
    `BRH:${file.branches.covered}`,
    ...lines.map((count, index) => `DA:${index + 1},${count}`),
    `LF:${file.lines.total}`,
    `LH:${file.lines.covered}`,
    'end_of_record\n',
  ];
}

export default defFormat('lcov', {
  end: ({ coverage = [] }) => coverage.map((file) => recordOf(file).join('\n')).join(''),
});
