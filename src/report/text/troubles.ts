import { entryIn } from '../../base/index.js';
import type { Incident, Output, Report, SpecResult } from '../tree.js';
import { fromSpecs, hasFailed, markOf, titlesOf, walk } from '../walk.js';
import type { Position, Visitor } from '../walk.js';

/** A failed spec or an incident. Reports list and number these. */
export interface Trouble extends Pick<Incident, 'titles' | 'problems'> {
  spec?: SpecResult;
  /** Undefined if the trouble belongs to the whole run. */
  position?: Position;
  /** What the spec printed, if `--silent=passed` kept that for its failure. */
  printed?: Output[];
}

/** Calls `found` for each trouble in the files that it visits. */
export function troubleVisitor(
  found: (trouble: Trouble) => void,
): Required<Omit<Visitor, 'context' | 'note'>> {
  const held = new Map<number | undefined, Output[]>();
  const heldFor = (id: number | undefined): Output[] => entryIn(held, id, () => []);
  return {
    file() {
      held.clear();
    },
    output(output) {
      if (output.held) heldFor(output.spec).push(output);
    },
    spec(spec, position) {
      if (!hasFailed(spec)) return;
      const { problems, id } = spec;
      found({ titles: titlesOf(spec, position), problems, spec, position, printed: heldFor(id) });
    },
    incident({ titles, problems }, position) {
      found({ titles, problems, position });
    },
  };
}

/** Every trouble of a report, in the order in which reports number them. */
export function troublesIn(report: Report): Trouble[] {
  const troubles: Trouble[] = [];
  walk(
    report.files,
    troubleVisitor((trouble) => troubles.push(trouble)),
  );
  return [...troubles, ...report.incidents];
}

/** The first failure of each spec that passed only on a retry. */
export const flakesIn = ({ files }: Report): Trouble[] =>
  fromSpecs(files, (spec, position) => {
    if (!spec.flaky || markOf(spec) !== 'flaky') return undefined;
    return { titles: titlesOf(spec, position), problems: spec.flaky.problems, spec, position };
  });

export const flakeLead = ({ spec }: Trouble): string =>
  `Flaky, passed on try ${spec?.flaky?.tries ?? 2}: `;
