// The counts of a run, and the one place that decides whether it passed.
import { judgeCoverage, type UnjudgedReport } from './gates.js';
import type { Incident, Report, Status, Totals } from './tree.js';
import { type Mark, markOf, walk } from './walk.js';

const COUNTED_AS = {
  passed: 'passed',
  failed: 'failures',
  error: 'errors',
  disabled: 'disabled',
  pending: 'pending',
  empty: 'empty',
  'not-run': 'notRun',
} as const satisfies Record<Status, keyof Totals>;

const STOPPED_BY_BAIL = 'The run was stopped by --bail before all its specs had run.';
export const INTERRUPTED = 'The run was interrupted.';

/** The status of a spec or incident that has these problems: the first one decides. */
export const statusOf = ({ problems }: Pick<Incident, 'problems'>): 'failed' | 'error' =>
  problems[0]?.kind === 'failure' ? 'failed' : 'error';

/** The totals, and the same results counted by mark. An incident's mark is its status. */
export function countsOf({ files, incidents }: Pick<Report, 'files' | 'incidents'>): {
  totals: Totals;
  marks: Partial<Record<Mark, number>>;
} {
  const marks: Partial<Record<Mark, number>> = {};
  const totals: Totals = {
    specifications: 0,
    passed: 0,
    disabled: 0,
    pending: 0,
    empty: 0,
    notRun: 0,
    requirements: 0,
    failures: 0,
    errors: 0,
  };
  const count = (status: Status, mark: Mark = status): void => {
    totals[COUNTED_AS[status]]++;
    marks[mark] = (marks[mark] ?? 0) + 1;
  };
  walk(files, {
    file({ requirements }) {
      totals.requirements += requirements;
    },
    spec(spec) {
      totals.specifications++;
      totals.requirements += spec.requirements;
      count(spec.status, markOf(spec));
    },
    incident(incident) {
      count(statusOf(incident));
    },
  });
  for (const incident of incidents) count(statusOf(incident));
  if (marks.flaky) totals.flaky = marks.flaky;
  if (marks['expected-failure']) totals.expectedFailures = marks['expected-failure'];
  return { totals, marks };
}

/** The lines with which Node's own formats end, such as `pass 3`. An incident counts as a test. */
export function nodeCountersOf({ totals, duration }: Report): string[] {
  const counters = {
    pass: totals.passed + totals.empty,
    fail: totals.failures + totals.errors,
    skipped: totals.disabled + totals.notRun,
    todo: totals.pending,
  };
  const tests = Object.values(counters).reduce((sum, count) => sum + count);
  return Object.entries({ tests, ...counters, duration_ms: duration }).map((pair) =>
    pair.join(' '),
  );
}

/** Why a run is incomplete, unless one of its failures or errors already explains that. */
function unexplainedGap(
  { stopped }: UnjudgedReport,
  { failures, errors, notRun }: Totals,
): string[] {
  if (failures + errors > 0) return [];
  if (stopped) return [stopped === 'bail' ? STOPPED_BY_BAIL : INTERRUPTED];
  if (notRun === 0) return [];
  return [`${notRun === 1 ? 'One spec has' : `${notRun} specs have`} no result.`];
}

/** An error that belongs to no file, and that nothing threw. */
export const errorOfRun = (message: string): Incident => ({
  type: 'incident',
  titles: [],
  problems: [{ kind: 'error', name: 'Error', message, stack: [] }],
});

/**
 * Builds a full report from its parts, for a run or a merge. The exit code and every format follow `ok`.
 * Any other reason to fail the run, such as low coverage, is added as an incident, so that all formats show it.
 */
export function withTotals(parts: UnjudgedReport): Report {
  const incidents = parts.incidents.filter(({ derived }) => !derived);
  const { totals } = countsOf({ files: parts.files, incidents });
  const coverage = judgeCoverage(parts);
  const reasons = [...unexplainedGap(parts, totals), ...coverage.complaints];
  const notices = [...new Set([...(parts.notices ?? []), ...coverage.notices])];
  totals.errors += reasons.length;
  const verdict = { version: 1, ok: totals.failures + totals.errors === 0, totals };
  // `verdict` is spread twice: to come first in the JSON, and to override any old verdict in `parts`.
  const fields = Object.entries<unknown>({
    ...verdict,
    ...parts,
    ...verdict,
    incidents: [...incidents, ...reasons.map((text) => ({ ...errorOfRun(text), derived: true }))],
    notices: notices.length > 0 ? notices : undefined,
  });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as unknown as Report;
}
