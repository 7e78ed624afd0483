import { counted } from '../../base/index.js';
import type { FileResult, Report, Totals } from '../tree.js';
import type { Mark } from '../walk.js';
import { escapeLines } from './escape.js';

/** The `… 3 more lines` marker for what a limit left out. Empty if nothing was left out. */
export const more = (count: number, noun: string): string[] =>
  count > 0 ? [`… ${counted(count, `more ${noun}`)}`] : [];

export const indented = (lines: string[], by: number): string[] =>
  lines.map((line) => (line === '' ? line : ' '.repeat(by) + line));

/** Joins the blocks that have lines, with a blank line between them. */
export const spaced = (blocks: string[][]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, at) => (at ? ['', ...block] : block));

export const asText = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');

/** A title or a path, after the name of its file's project if the run has projects. */
export const inProject = (file: Pick<FileResult, 'project'> | undefined, text: string): string =>
  file?.project === undefined ? text : `[${file.project}] ${text}`;

export const COLOUR_OF = {
  passed: 'green',
  failed: 'red',
  error: 'red',
  disabled: 'cyan',
  pending: 'yellow',
  empty: 'yellow',
  'not-run': 'yellow',
  flaky: 'yellow',
  'expected-failure': 'cyan',
} as const satisfies Record<Mark, string>;

export const wordFor = (mark: Mark): string => mark.replace('-', ' ');

/** Returns a function that gives the text after each title. It numbers failures as they come. */
export function marker(): (mark: Mark | undefined) => string {
  let number = 0;
  return (mark = 'passed') => {
    if (mark === 'failed') return ` (FAILED - ${++number})`;
    if (mark === 'error') return ` (ERROR - ${++number})`;
    return mark === 'passed' ? '' : ` (${wordFor(mark)})`;
  };
}

/** The lines that are printed just before the summary. */
export function noticesIn({ notices = [], partial }: Report): string[] {
  const all = partial ? [...notices, `This was a partial run: ${partial}.`] : notices;
  return all.flatMap(escapeLines);
}

export function summaryOf(totals: Totals): string {
  const { specifications, disabled, pending, empty, notRun, requirements, errors } = totals;
  const { flaky = 0, expectedFailures = 0 } = totals;
  const kinds = { disabled, pending, empty, 'not run': notRun, flaky };
  return [
    counted(specifications, 'specification'),
    ...Object.entries(kinds).map(([word, count]) => (count > 0 ? `, ${count} ${word}` : '')),
    expectedFailures > 0 ? `, ${expectedFailures} expected to fail` : '',
    requirements > 0 ? ` (${counted(requirements, 'requirement')})` : '',
    `, ${counted(totals.failures, 'failure')}`,
    errors > 0 ? `, ${counted(errors, 'error')}` : '',
  ].join('');
}
