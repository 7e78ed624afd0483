import { defFormat } from '../define.js';
import { endingOf } from '../text/ending.js';
import { escapeLines } from '../text/escape.js';
import { COLOUR_OF } from '../text/words.js';
import { statusOf } from '../totals.js';
import { type Mark, markOf } from '../walk.js';

const WIDTH = 80;
const MARKS: Record<Mark, string> = {
  passed: '.',
  empty: '.',
  failed: 'F',
  error: 'E',
  pending: 'P',
  disabled: 'D',
  'not-run': 'N',
  flaky: 'R',
  'expected-failure': 'X',
};

/** Prints a character for each spec, and then the failures and the summary. */
export default defFormat('dots', ({ col }) => {
  let column = 0;
  const endLine = (): string => {
    const text = column > 0 ? '\n' : '';
    column = 0;
    return text;
  };
  const mark = (status: Mark): string =>
    col(MARKS[status]).fmt(COLOUR_OF[status]) + (++column === WIDTH ? endLine() : '');

  return {
    spec: (spec) => mark(markOf(spec)),
    incident: (incident) => mark(statusOf(incident)),
    output: ({ text, held }) => (held ? '' : endLine() + escapeLines(text).join('\n')),
    end: (report) => `${endLine()}\n${endingOf(report, col)}`,
  };
});
