// Works out a report's coverage gates (minimums) and the files of each gate. report/gates.ts checks them.
import { path } from '../../base/index.js';
import type { CoverageGate, CoverageParts, FileCoverage } from '../../report/index.js';
import { picomatch } from '../glob.js';
import { withPlainParentheses } from '../paths.js';

const keyOf = ({ measure, glob, perFile }: CoverageGate): string =>
  JSON.stringify([measure, glob, perFile]);

/** The `given` gates, plus each `earlier` gate that no given gate replaces. */
export function overriding(earlier: CoverageGate[], given: CoverageGate[]): CoverageGate[] {
  const replaced = new Set(given.map(keyOf));
  return [...earlier.filter((gate) => !replaced.has(keyOf(gate))), ...given];
}

/** Removes overridden gates: a command-line gate replaces an earlier one with the same measure and scope. */
export const gatesAmong = (gates: CoverageGate[]): CoverageGate[] =>
  gates.reduce<CoverageGate[]>(
    (kept, gate) => (gate.wholeRunsOnly ? [...kept, gate] : overriding(kept, [gate])),
    [],
  );

/** Only the paths are compared, since `merge` may run where the files are not. */
function matcherOf(glob: string): (file: string) => boolean {
  const below = (folder: string, file: string): string | undefined => {
    const relative = path.relative(folder, file).replaceAll(path.sep, '/');
    return /^\.\.(\/|$)/.test(relative) ? undefined : relative;
  };
  const {
    base,
    glob: rest,
    negated,
  } = picomatch.scan(withPlainParentheses(glob), { unescape: true });
  const matches = rest === '' ? () => false : picomatch([rest, `${rest}/**`], { dot: true });
  return (file) =>
    negated !== (below(glob, file) !== undefined || matches(below(base, file) ?? ''));
}

function withPaths(gate: CoverageGate, measured: string[]): CoverageGate {
  if (gate.glob === undefined && !gate.except) return gate;
  const matched = gate.glob === undefined ? measured : measured.filter(matcherOf(gate.glob));
  const exceptions = (gate.except ?? []).map(matcherOf);
  const left = matched.filter((file) => !exceptions.some((matches) => matches(file)));
  // As in jest, ignore the exceptions if they would leave the gate with no file.
  return { ...gate, paths: left.length > 0 ? left : matched };
}

/** The fields of a report that say what its `coverage` must meet. */
export function gateParts(gates: CoverageGate[], coverage: FileCoverage[] = []): CoverageParts {
  if (gates.length === 0) return {};
  const measured = coverage.map((file) => file.path);
  const completed = gates.map((gate) => withPaths(gate, measured));
  const distinct = [...new Map(completed.map((gate) => [JSON.stringify(gate), gate])).values()];
  const ofAllLines = distinct
    .filter(({ measure, paths, perFile }) => measure === 'lines' && !paths && !perFile)
    .map(({ minimum }) => minimum);
  const highest = Math.max(...ofAllLines);
  return { coverageGates: distinct, ...(highest >= 0 && { coverageMinimum: highest }) };
}
