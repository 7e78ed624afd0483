import type { Col } from '../../col/index.js';
import type { Report } from '../tree.js';
import { escapeLines } from './escape.js';
import { bodyOf, titleOf } from './failure.js';
import { coverageTable, rerunsOf, slowestIn, untestedIn } from './lists.js';
import { flakeLead, flakesIn, troublesIn } from './troubles.js';
import { asText, indented, noticesIn, spaced, summaryOf } from './words.js';

/** How the formats for a terminal end: the failures, the lists, the time and the summary. */
export function endingOf(report: Report, col: Col): string {
  const troubles = troublesIn(report);
  const failures = troubles.map((trouble, index) => {
    const number = `${index + 1}) `;
    const body = indented(bodyOf(trouble, col), number.length);
    return asText([col(number + titleOf(trouble)).rb, ...body, '']);
  });
  const flakes = flakesIn(report).map((flake) =>
    asText([col(flakeLead(flake) + titleOf(flake)).yb, ...indented(bodyOf(flake, col), 3), '']),
  );
  const list = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [col(heading).fmt('bold'), ...indented(lines, 2)] : [];
  const rest = spaced([
    list('To run again:', rerunsOf(troubles)),
    list('Untested:', untestedIn(report)),
    list('Slowest:', slowestIn(report)),
    list('Coverage:', coverageTable(report.coverage)),
    report.notes.flatMap(escapeLines),
    noticesIn(report).map((line) => col(line).y),
    [`Finished in ${(report.duration / 1000).toFixed(3)} seconds.`],
    [col(summaryOf(report.totals)).fmt(report.ok ? 'green' : 'red')],
  ]);
  return flakes.join('') + failures.join('') + asText(rest);
}
