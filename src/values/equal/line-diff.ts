// Line diffs: the window of two multi-line texts that is worth showing, and its diff as plain text.
import type { Comparison, TextPair } from '../../protocol/index.js';
import { escapeInvisible } from '../show/text.js';
import { align } from './align.js';
import { around, firstDifference } from './text-contrast.js';

const CONTEXT_LINES = 3;
const MAX_LINES = 40;
const MAX_LINE_LENGTH = 200;

function countLines(text: string, from: number, to = text.length): number {
  let count = 0;
  for (let at = from; at < to; count++) at = text.indexOf('\n', at) + 1 || text.length;
  return count;
}

/** Up to `count` lines, each with its line ending. */
function linesFrom(text: string, from: number, count: number): string[] {
  const lines: string[] = [];
  for (let at = from; at < text.length && lines.length < count;) {
    lines.push(text.slice(at, (at = text.indexOf('\n', at) + 1 || text.length)));
  }
  return lines;
}

const startOfLine = (text: string, index: number): number =>
  index > 0 ? text.lastIndexOf('\n', index - 1) + 1 : 0;

/** Trims both windows to end on a line that they share, or else the cut would look like a difference. */
function endTogether(actual: string[], expected: string[], firstDiffering: number): void {
  for (let back = 0; back < MAX_LINES / 2; back++) {
    for (const [one, other] of [
      [actual, expected],
      [expected, actual],
    ] as const) {
      const last = one.length - 1 - back;
      const partner = other.lastIndexOf(one[last] ?? '');
      if (Math.min(last, partner) <= firstDiffering || !one[last]?.trim()) continue;
      one.length = last + 1;
      other.length = partner + 1;
      return;
    }
  }
}

function dropSharedEnd(actual: string[], expected: string[], firstDiffering: number): void {
  const limit = Math.min(actual.length, expected.length) - firstDiffering;
  let shared = 0;
  while (shared < limit && actual.at(-1 - shared) === expected.at(-1 - shared)) shared++;
  for (const lines of [actual, expected]) lines.length -= Math.max(0, shared - CONTEXT_LINES);
}

function shorten(line: string, column: number): string {
  const ending = /\r?\n$/.exec(line.slice(-2))?.[0] ?? '';
  const body = line.slice(0, line.length - ending.length);
  const before = column < MAX_LINE_LENGTH ? column : MAX_LINE_LENGTH / 2;
  return around(body, column, before, MAX_LINE_LENGTH - before) + ending;
}

/** The part of both texts to show in a line diff. Undefined unless one text has more than one line. */
export function windowsOf(actual: string, expected: string): Omit<TextPair, 'path'> | undefined {
  const hasLines = [actual, expected].some((text) => text.slice(0, -1).includes('\n'));
  return hasLines ? cutToWindows(actual, expected) : undefined;
}

/** A line diff of two texts, even if each is a single line. */
export function compareLines(actual: string, expected: string): Comparison {
  const texts = [{ path: '', ...cutToWindows(actual, expected) }];
  return { differences: [], omittedDifferences: 0, texts };
}

function cutToWindows(actual: string, expected: string): Omit<TextPair, 'path'> {
  const index = firstDifference(actual, expected);
  let from = startOfLine(actual, index);
  const column = index - from;
  let context = 0;
  for (; context < CONTEXT_LINES && from > 0; context++) from = startOfLine(actual, from - 1);

  const [got, wanted] = [linesFrom(actual, from, MAX_LINES), linesFrom(expected, from, MAX_LINES)];
  const [gotTotal, wantedTotal] = [countLines(actual, from), countLines(expected, from)];
  if (Math.max(gotTotal, wantedTotal) > MAX_LINES) endTogether(got, wanted, context);
  dropSharedEnd(got, wanted, context);
  const join = (lines: string[]): string =>
    lines.map((line, number) => shorten(line, number === context ? column : 0)).join('');
  return {
    actual: join(got),
    expected: join(wanted),
    firstLine: countLines(actual, 0, from) + 1,
    omittedLines: { actual: gotTotal - got.length, expected: wantedTotal - wanted.length },
  };
}

/** A line diff for reporters that show nothing but an error's message, as Node's own do. */
export function plainDiff({
  path,
  actual,
  expected,
}: Pick<TextPair, 'path' | 'actual' | 'expected'>): string {
  const linesOf = (text: string): string[] => text.replace(/\n$/, '').split('\n');
  const [got, wanted] = [linesOf(actual), linesOf(expected)];
  const rows = [`- expected + actual${path && ` at ${path}`}`];
  const put = (sign: string, lines: string[]): void => {
    rows.push(...lines.map((line) => `${sign} ${escapeInvisible(line)}`));
  };
  const gaps = align(got.length, wanted.length, (left, right) => got[left] === wanted[right]);
  let done = 0;
  for (const gap of gaps) {
    put(' ', got.slice(done, gap.actualFrom));
    done = gap.actualTo;
    const added = got.slice(gap.actualFrom, done);
    const removed = wanted.slice(gap.expectedFrom, gap.expectedTo);
    // Inside a gap, lines are compared by position, and some may be equal.
    for (let at = 0; at < Math.max(added.length, removed.length); at++) {
      const isSame = added[at] === removed[at];
      if (!isSame) put('-', removed.slice(at, at + 1));
      put(isSame ? ' ' : '+', added.slice(at, at + 1));
    }
  }
  put(' ', got.slice(done));
  return rows.join('\n');
}
