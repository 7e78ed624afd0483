// Node's own report of coverage differs on each version, and leaves out files that nothing loaded.
// So the command reads V8's counts itself.
import { fs, path } from '../../base/index.js';
import { coveredIn, fileCoverageOf, hashOfSource } from '../../report/index.js';
import type { CoverageParts, FileCoverage, RunnerEvent } from '../../report/index.js';
import type { Options } from '../options.js';
import { shortPath } from '../spec-files.js';
import { gateParts, gatesAmong } from './gates.js';
import { Measurement } from './measure.js';
import { scopeOf } from './scope.js';

const UNITS = { Line: 'lines', Branch: 'branches', Function: 'functions' } as const;

function nodeTotalsOf(files: FileCoverage[]): Record<string, number> {
  const entries = Object.entries(UNITS).flatMap(([unit, measure]): [string, number][] => {
    const { covered, total } = coveredIn(files, measure);
    return [
      [`total${unit}Count`, total],
      [`covered${unit}Count`, covered],
      [`covered${unit}Percent`, total === 0 ? 100 : (100 * covered) / total],
    ];
  });
  return Object.fromEntries(entries);
}

/** The form in which node:test hands coverage to reporters, so that any reporter can show ours. */
const nodeSummaryOf = (files: FileCoverage[]): object => ({
  workingDirectory: process.cwd(),
  files: files.map((file) => ({
    path: path.resolve(file.path),
    ...nodeTotalsOf([file]),
    lines: file.hits?.lines.map((count, index) => ({ line: index + 1, count })),
    functions: file.hits?.functions.map(([line, count, name]) => ({ name, count, line })),
    branches: file.hits?.branches.map(([line, count]) => ({ line, count })),
  })),
  totals: nodeTotalsOf(files),
});

const diagnostic = (message: string, failsRun?: true): RunnerEvent => ({
  type: 'test:diagnostic',
  data: { name: '', nesting: 0, message, failsRun },
});

/**
 * What to report, once every process that had `folder` in NODE_V8_COVERAGE has ended. `narrowed`
 * says which part of the suite was chosen, unless all of it was.
 */
export async function coverageEvents(
  folder: string,
  options: Options,
  specFiles: string[],
  narrowed?: string,
): Promise<RunnerEvent[]> {
  const scope = await scopeOf(options, specFiles);
  const measurement = new Measurement(scope);
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    if (name.startsWith('coverage-')) measurement.addProcess(path.join(folder, name));
  }
  const { sources, notes } = measurement.finish();
  const coverage = sources
    .map(([file, source]) =>
      fileCoverageOf(shortPath(file), source.hits(), hashOfSource(source.text)),
    )
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  // The gate on the command line of a watch was not meant for each of its rounds.
  const gates = gatesAmong(options.coverageGates).map((gate) =>
    options.watch ? { ...gate, wholeRunsOnly: true as const } : gate,
  );
  const specdox: CoverageParts = {
    coverage,
    ...gateParts(gates, coverage),
    coveragePartial: narrowed,
  };
  const complaints = scope.unmatched.map(
    (pattern) =>
      `--coverage-include ${pattern} matches no file to measure. ` +
      'Spec files, test/, spec/ and excluded files are never measured.',
  );
  const summary = { ...nodeSummaryOf(coverage), specdox };
  return [
    ...notes.map((note) => diagnostic(note)),
    ...complaints.map((complaint) => diagnostic(complaint, true)),
    { type: 'test:coverage', data: { name: '', nesting: 0, message: '', summary } },
  ];
}
