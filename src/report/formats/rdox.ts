import { describePlace } from '../../failure/index.js';
import { defFormat } from '../define.js';
import { inDocumentOrder, outlineOf } from '../text/document.js';
import type { Notation } from '../text/document.js';
import { escapeLine } from '../text/escape.js';
import { headingOf } from '../text/failure.js';
import { coverageTable, untestedIn } from '../text/ending.js';
import { troublesIn } from '../text/troubles.js';
import { asText, indented, noticesIn, spaced, summaryOf } from '../text/words.js';

/** Tags, `*bold*`, `_italic_`, `+code+`, links, and what would begin a list or a heading. */
const MARKUP = /<(?=\/?[a-z])|(?<![\w\\])([*_+`])(?=\S+\1)|\{(?=[^{}]*\}\[)|^(?:[*-] |[=[])/gi;
const escapeMarkup = (text: string): string => text.replace(MARKUP, '\\$&');

const rdoc: Notation = {
  heading: (text, depth) => `${'='.repeat(depth + 2)} ${text}`,
  item: (text) => `* ${text}`,
  escape: (text) => escapeMarkup(escapeLine(text)),
};

const section = (heading: string, lines: string[]): string[] =>
  lines.length > 0 ? [heading, '', ...lines] : [];

/** Prints the specification in RDoc. It holds no times, so it can be committed. */
export default defFormat('rdox', {
  end(report) {
    // A blank line follows a list, but not a heading.
    const outline = outlineOf(inDocumentOrder(report), rdoc).filter(
      (line, at, lines) => line !== '' || !lines[at + 1]?.startsWith('*'),
    );
    const untested = untestedIn(report).map((text) => rdoc.item(escapeMarkup(text)));
    const causes = troublesIn(report).flatMap((trouble) =>
      (trouble.spec ? [] : trouble.problems).map((problem) => {
        const where = problem.place ? ` (${describePlace(problem.place)})` : '';
        return `${headingOf(trouble, problem)}: ${escapeLine(problem.message + where)}`;
      }),
    );
    return asText(
      spaced([
        outline,
        section('Untested:', untested),
        section('Coverage:', indented(coverageTable(report.coverage), 2)),
        section(
          'Errors of the run:',
          causes.map((text) => rdoc.item(escapeMarkup(text))),
        ),
        ...noticesIn(report).map((line) => [escapeMarkup(line)]),
        [summaryOf(report.totals)],
      ]),
    );
  },
});
