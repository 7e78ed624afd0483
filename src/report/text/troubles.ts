import type { Incident, Report, SpecResult } from '../tree.js';
import { hasFailed, markOf, titlesOf, walk } from '../walk.js';
import type { Position } from '../walk.js';

/** A failed spec or an incident: what a report gives a number. */
export interface Trouble extends Pick<Incident, 'titles' | 'problems'> {
  spec?: SpecResult;
  /** None if it belongs to the whole run. */
  position?: Position;
}

/** In the order of their numbers. */
export function troublesIn(report: Report): Trouble[] {
  const troubles: Trouble[] = [];
  walk(report.files, {
    spec(spec, position) {
      if (!hasFailed(spec)) return;
      troubles.push({ titles: titlesOf(spec, position), problems: spec.problems, spec, position });
    },
    incident({ titles, problems }, position) {
      troubles.push({ titles, problems, position });
    },
  });
  return [...troubles, ...report.incidents];
}

/** The first failure of each spec that passed only on a retry. */
export function flakesIn(report: Report): Trouble[] {
  const flakes: Trouble[] = [];
  walk(report.files, {
    spec(spec, position) {
      if (!spec.flaky || markOf(spec) !== 'flaky') return;
      const { problems } = spec.flaky;
      flakes.push({ titles: titlesOf(spec, position), problems, spec, position });
    },
  });
  return flakes;
}

export const flakeLead = ({ spec }: Trouble): string =>
  `Flaky, passed on try ${spec?.flaky?.tries ?? 2}: `;
