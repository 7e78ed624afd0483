import type { Status, Totals } from '../tree.js';

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The line that stands for what a cap left out. */
export const more = (count: number, noun: string): string[] =>
  count > 0 ? [`… ${counted(count, `more ${noun}`)}`] : [];

export const indented = (lines: string[], by: number): string[] =>
  lines.map((line) => (line === '' ? line : ' '.repeat(by) + line));

/** Joins the blocks that have lines, with a blank line between them. */
export const spaced = (...blocks: string[][]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, at) => (at ? ['', ...block] : block));

export const asText = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');

export const COLOUR_OF = {
  passed: 'green',
  failed: 'red',
  error: 'red',
  disabled: 'cyan',
  pending: 'yellow',
  empty: 'yellow',
  'not-run': 'yellow',
} as const satisfies Record<Status, string>;

/** Returns what gives the mark after each title. It numbers failures and errors as they come. */
export function marker(): (status: Status | undefined) => string {
  let number = 0;
  return (status = 'passed') => {
    if (status === 'failed') return ` (FAILED - ${++number})`;
    if (status === 'error') return ` (ERROR - ${++number})`;
    return status === 'passed' ? '' : ` (${status.replace('-', ' ')})`;
  };
}

export function summaryOf(totals: Totals): string {
  const { specifications, disabled, pending, empty, notRun, requirements, errors } = totals;
  const kinds = Object.entries({ disabled, pending, empty, 'not run': notRun })
    .filter(([, count]) => count > 0)
    .map(([word, count]) => `, ${count} ${word}`);
  return [
    counted(specifications, 'specification'),
    ...kinds,
    requirements > 0 ? ` (${counted(requirements, 'requirement')})` : '',
    `, ${counted(totals.failures, 'failure')}`,
    errors > 0 ? `, ${counted(errors, 'error')}` : '',
  ].join('');
}
