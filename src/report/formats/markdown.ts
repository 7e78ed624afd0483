import { createCol } from '../../col/index.js';
import { defFormat } from '../define.js';
import { inDocumentOrder, outlineOf } from '../text/document.js';
import type { Syntax } from '../text/document.js';
import { escapeLine } from '../text/escape.js';
import { bodyOf, titleOf } from '../text/failure.js';
import { coverageTable, rerunsOf, slowestIn, untestedIn } from '../text/lists.js';
import { flakeLead, flakesIn, type Trouble, troublesIn } from '../text/troubles.js';
import { asText, noticesIn, spaced, summaryOf } from '../text/words.js';

/** An underscore inside a word is not markup, and escaping it would only spoil the source. */
const INLINE_MARKUP = /[\\`*[\]<>|~$#]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

const escapeMarkup = (text: string): string =>
  text
    .trim()
    .replace(INLINE_MARKUP, '\\$&')
    .replace(/^[-+]/, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');

const markdown: Syntax = {
  heading: (text, depth) => `${'#'.repeat(Math.min(depth + 2, 6))} ${text}`,
  item: (text) => `- ${text}`,
  escape: (text) => escapeMarkup(escapeLine(text)),
};

/** The fence is longer than any run of backticks inside it. */
function fenced(lines: string[]): string[] {
  const runs = lines.flatMap((line) => line.match(/`+/g) ?? []);
  const fence = '`'.repeat(runs.reduce((longest, run) => Math.max(longest, run.length + 1), 3));
  return [`${fence}text`, ...lines, fence];
}

const section = (heading: string, lines: string[]): string[] =>
  lines.length > 0 ? [`## ${heading}`, '', ...fenced(lines)] : [];

function detailed(
  heading: string,
  troubles: Trouble[],
  lead: (trouble: Trouble, index: number) => string,
): string[] {
  const col = createCol({ enabled: false });
  const lines = troubles.flatMap((trouble, index) => [
    '',
    `### ${lead(trouble, index)}${escapeMarkup(titleOf(trouble))}`,
    '',
    ...fenced(bodyOf(trouble, col)),
  ]);
  return lines.length > 0 ? [`## ${heading}`, ...lines] : [];
}

/** Prints the specification and its failures in Markdown, for docs and CI job summaries. */
export default defFormat('markdown', {
  end(unordered) {
    const report = inDocumentOrder(unordered);
    const troubles = troublesIn(report);
    return asText(
      spaced(
        outlineOf(report, markdown),
        detailed('Failures', troubles, (_, index) => `${index + 1}) `),
        detailed('Flaky', flakesIn(report), flakeLead),
        section('To run again', rerunsOf(troubles)),
        section('Untested', untestedIn(report)),
        section('Slowest', slowestIn(report)),
        section('Coverage', coverageTable(report.coverage)),
        ...noticesIn(report).map((line) => [escapeMarkup(line)]),
        [summaryOf(report.totals)],
      ),
    );
  },
});
