// Node's own report of coverage differs on each version, and leaves out files that nothing loaded.
// So the command reads V8's counts itself.
import { fs, path } from '../../base/index.js';
import { makeTemporaryFolder } from '../../protocol/index.js';
import { coveredIn, fileCoverageOf, hashOfSource } from '../../report/index.js';
import type { CoverageGate, CoverageParts, FileCoverage, RunnerEvent } from '../../report/index.js';
import { discover, type SpecFile, type Suite } from '../discover.js';
import { isFiltered, type Options } from '../options.js';
import { shortPath } from '../paths.js';
import { gateParts, gatesAmong } from './gates.js';
import { Measurement } from './measure.js';
import { scopeOf } from './scope.js';

/** A folder for NODE_V8_COVERAGE. It is removed when the command exits. */
export function makeCoverageFolder(): string {
  const folder = makeTemporaryFolder();
  process.on('exit', () => {
    fs.rmSync(folder, { recursive: true, force: true });
  });
  return path.join(folder, 'coverage');
}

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

/** Says how a run chose fewer specs than the suite has, if it did. */
async function narrowingOf(
  options: Options,
  { lines, specFiles }: Suite,
): Promise<string | undefined> {
  if (Object.keys(lines).length > 0 || specFiles.some(({ project }) => isFiltered(project))) {
    return 'only some specs were chosen';
  }
  if (options.hasOwnExcludes) return '--exclude left files out';
  if (options.paths.length + options.projectNames.length === 0) return undefined;
  // The paths may still cover the whole suite, as in `specdox test`.
  const whole = await discover({ ...options, paths: [], projectNames: [] }).catch(() => undefined);
  const keyOf = ({ file, project }: SpecFile): string => `${project.projectName}\0${file}`;
  const given = new Set(specFiles.map(keyOf));
  const missing = whole?.specFiles.filter((each) => !given.has(keyOf(each))).length;
  return missing ? `${given.size} of ${given.size + missing} spec files` : undefined;
}

/** A project's gates are for the files in its folder. */
function projectGates(project: Options, root: Options): CoverageGate[] {
  const fromRoot = (glob: string): string => shortPath(path.resolve(project.folder, glob)) || '.';
  return gatesAmong(project.coverageGates).map((gate) => ({
    ...gate,
    ...(project.folder !== root.folder && {
      glob: fromRoot(gate.glob ?? '.'),
      except: gate.except?.map(fromRoot),
    }),
    // A watch round often runs only some files, so under --watch every gate applies to whole runs only.
    ...(root.watch && { wholeRunsOnly: true }),
  }));
}

/** What to report, once every process that had `folder` in NODE_V8_COVERAGE has ended. */
export async function coverageEvents(
  folder: string,
  options: Options,
  suite: Suite,
  hasRunFiles: boolean,
): Promise<RunnerEvent[]> {
  const projects = [...new Set([options, ...suite.specFiles.map(({ project }) => project)])];
  const scope = await scopeOf(projects, suite);
  const measurement = new Measurement(scope);
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    if (name.startsWith('coverage-')) measurement.addProcess(path.join(folder, name));
  }
  // If no file ran, as can happen with `--changed`, 0% for each included file would mislead.
  const { sources, notes } = hasRunFiles ? measurement.finish() : { sources: [], notes: [] };
  const coverage = sources
    .map(([file, source]) =>
      fileCoverageOf(shortPath(file), source.hits(), hashOfSource(source.text)),
    )
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const gates = projects.flatMap((project) => projectGates(project, options));
  const coveragePartial = gates.length > 0 ? await narrowingOf(options, suite) : undefined;
  const specdox: CoverageParts = { coverage, ...gateParts(gates, coverage), coveragePartial };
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
