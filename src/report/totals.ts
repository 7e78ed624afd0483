import type { Incident, Report, Status, Totals } from './tree.js';
import { walk } from './walk.js';

const COUNTED_AS: Record<Status, keyof Totals> = {
  passed: 'passed',
  failed: 'failures',
  error: 'errors',
  disabled: 'disabled',
  pending: 'pending',
  empty: 'empty',
  'not-run': 'notRun',
};

/** The status of a spec or incident that has these problems: the first one decides. */
export const statusOf = ({ problems }: Pick<Incident, 'problems'>): 'failed' | 'error' =>
  problems[0]?.kind === 'failure' ? 'failed' : 'error';

/** Makes a whole report of its parts. All totals come from here, for a run and for a merge. */
export function withTotals(parts: Omit<Report, 'version' | 'ok' | 'totals'>): Report {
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
  const countIncident = (incident: Incident): void => {
    totals[COUNTED_AS[statusOf(incident)]]++;
  };
  walk(parts.files, {
    file({ requirements }) {
      totals.requirements += requirements;
    },
    spec({ status, requirements }) {
      totals.specifications++;
      totals[COUNTED_AS[status]]++;
      totals.requirements += requirements;
    },
    incident: countIncident,
  });
  parts.incidents.forEach(countIncident);
  const verdict = { version: 1 as const, ok: totals.failures + totals.errors === 0, totals };
  // The verdict comes first in the JSON, and replaces any that `parts` brought along.
  return Object.assign({ ...verdict }, parts, verdict);
}
