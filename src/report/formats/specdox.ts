import { defFormat } from '../define.js';
import { endingOf } from '../text/ending.js';
import { escapeLines } from '../text/escape.js';
import { incidentLabel } from '../text/failure.js';
import { COLOUR_OF, asText, inProject, marker } from '../text/words.js';
import { statusOf } from '../totals.js';
import { type Mark, markOf, type Position } from '../walk.js';

/** Prints the run as a specification, a line as each result arrives. */
export default defFormat('specdox', ({ col, escape }) => {
  const mark = marker();
  let isUnderFileHeading = false;

  const indentAt = ({ contexts }: Position): string =>
    '  '.repeat(Math.max(0, contexts.length - 1));

  function item(text: string, status: Mark, position: Position): string {
    const needsHeading = position.contexts.length === 0 && !isUnderFileHeading;
    const { file } = position;
    const heading = needsHeading
      ? `\n${col(escape(inProject(file, file.path))).fmt('bold')}\n`
      : '';
    isUnderFileHeading ||= needsHeading;
    const line = status === 'passed' ? text : col(text + mark(status)).fmt(COLOUR_OF[status]);
    return `${heading}${indentAt(position)}${line}\n`;
  }

  return {
    file() {
      isUnderFileHeading = false;
    },
    context({ title, status }, { file, contexts }) {
      isUnderFileHeading = false;
      const [lead, text] =
        contexts.length === 0
          ? ['\n', inProject(file, title)]
          : ['  '.repeat(contexts.length), title];
      return `${lead}${col(escape(text)).fmt('bold')}${mark(status)}\n`;
    },
    spec(spec, position) {
      const status = markOf(spec);
      return spec.own && status === 'passed'
        ? ''
        : item(`- ${escape(spec.title)}`, status, position);
    },
    incident(incident, position) {
      return item(`! ${incidentLabel(incident)}`, statusOf(incident), position);
    },
    note: (note, position) =>
      asText(
        escapeLines(note).map((line) => `${indentAt(position)}  ${col(`# ${line}`).fmt('dark')}`),
      ),
    output: ({ text, held }) => (held ? '' : escapeLines(text).join('\n')),
    end: (report) => `\n${endingOf(report, col)}`,
  };
});
