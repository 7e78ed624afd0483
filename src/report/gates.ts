// The figures of coverage, and whether they meet a report's gates.
import { counted, listUpTo } from '../base/index.js';
import type { CoverageGate, Covered, FileCoverage, Measure, Report } from './tree.js';

const MOST_NAMED = 20;

export const MEASURES: Measure[] = ['lines', 'branches', 'functions'];

/** A report before its verdict has been worked out. */
export type UnjudgedReport = Omit<Report, 'version' | 'ok' | 'totals'>;

/** One measure of coverage, over all of `files`. */
export const coveredIn = (files: FileCoverage[], measure: Measure): Covered => ({
  covered: files.reduce((sum, file) => sum + file[measure].covered, 0),
  total: files.reduce((sum, file) => sum + file[measure].total, 0),
});

/** Rounded down, so that only full coverage reads 100. */
export const percentOf = ({ covered, total }: Covered): string =>
  (total > 0 ? Math.floor((1000 * covered) / total) / 10 : 100).toFixed(1);

/** A result file from specdox 0.2 has only `coverageMinimum`. */
export const gatesOf = ({ coverageGates, coverageMinimum }: Partial<Report>): CoverageGate[] =>
  coverageGates ?? (coverageMinimum ? [{ measure: 'lines', minimum: coverageMinimum }] : []);

/** Such as `90% of branches in each file of src/**`. */
export function describeGate({ measure, minimum, perFile, glob }: CoverageGate): string {
  const amount =
    minimum < 0 ? `all but ${-minimum} of the ${measure}` : `${minimum}% of ${measure}`;
  if (perFile) return `${amount} in each file${glob === undefined ? '' : ` of ${glob}`}`;
  return glob === undefined ? amount : `${amount} in ${glob}`;
}

const meets = ({ covered, total }: Covered, minimum: number): boolean =>
  minimum < 0 ? total - covered <= -minimum : total === 0 || (100 * covered) / total >= minimum;

/** What to say if the coverage does not meet the gate. */
function complaintOf(gate: CoverageGate, coverage: FileCoverage[]): string[] {
  const { measure, minimum, perFile, glob, paths } = gate;
  const selected = paths && new Set(paths);
  const files = selected ? coverage.filter(({ path }) => selected.has(path)) : coverage;
  if (glob !== undefined && files.length === 0) {
    return [
      `The coverage minimum for ${glob} matches no file that was measured. ` +
        'A file is measured if a spec loads it, or if --coverage-include names it.',
    ];
  }
  if (minimum !== 0 && coveredIn(files, 'lines').total === 0) {
    return ['No line was measured, so coverage does not meet the minimum.'];
  }
  const all = coveredIn(files, measure);
  if (!perFile && meets(all, minimum)) return [];
  // A negative minimum is an allowance shared by all files, so list every file that is not fully covered.
  const under = files
    .filter((file) => !meets(file[measure], minimum < 0 && !perFile ? 100 : minimum))
    .sort((a, b) => Number(percentOf(a[measure])) - Number(percentOf(b[measure])));
  if (under.length === 0) return [];
  const share = (part: Covered): string =>
    `${percentOf(part)}% (${part.covered} of ${part.total} ${measure})`;
  const named = listUpTo(MOST_NAMED, under, (file) => `${file.path} ${percentOf(file[measure])}%`);
  const limit = `the minimum of ${minimum < 0 || perFile ? describeGate(gate) : `${minimum}%`}`;
  if (perFile) return [`Coverage of ${counted(under.length, 'file')} is under ${limit}.\n${named}`];
  const subject = glob === undefined ? 'Coverage' : `Coverage of ${glob}`;
  return [`${subject} is ${share(all)}, which is under ${limit}.\nFiles below it: ${named}`];
}

/** The gates that were missed, each as a sentence, and a notice of those that were not applied. */
export function judgeCoverage(report: UnjudgedReport): {
  complaints: string[];
  notices: string[];
} {
  const { coverage = [], shard, stopped, files } = report;
  // A shard leaves its gates to the merge, and a run that stopped has failed already.
  const gates = stopped || (shard && shard.total > 1) ? [] : gatesOf(report);
  const part = report.coveragePartial ?? report.partial;
  const applied = gates.filter(
    ({ wholeRunsOnly }) => part === undefined || (!wholeRunsOnly && files.length > 0),
  );
  // `report.partial` has its own notice, so do not repeat its text here.
  const which = part === report.partial ? '' : ` (${part})`;
  const notice = `The coverage minimum was not applied, since this was a partial run${which}.`;
  return {
    complaints: [...new Set(applied.flatMap((gate) => complaintOf(gate, coverage)))],
    notices: applied.length < gates.length ? [notice] : [],
  };
}
