import { diffArrays } from 'diff';
import type { Col } from '../../col/index.js';
import type { TextPair } from '../tree.js';
import { escapeLine, spelt, withoutCommands } from './escape.js';
import { more } from './words.js';

const CONTEXT = 2;
const MAX_ROWS = 30;
const MAX_WIDTH = 160;
/** The time to find the shortest diff grows with the square of this. Beyond it, lines are paired by number. */
const MAX_EDITS = 200;

interface Row {
  sign: '-' | '+' | ' ';
  /** The line's number in the expected text, or for an added line in the actual text. */
  number: number;
  /** Includes the line break, so that a missing line break is a difference. */
  text: string;
  /** For a changed line, the line that stands in its place on the other side. */
  twin?: string | undefined;
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Yields runs of expected and actual lines, in order. The two sides of an unchanged run are the same. */
function* partsOf(expected: string[], actual: string[]): Generator<[string[], string[]]> {
  const changes = diffArrays(expected, actual, { maxEditLength: MAX_EDITS });
  if (!changes) {
    for (let at = 0; at < Math.max(expected.length, actual.length); at++) {
      yield [expected.slice(at, at + 1), actual.slice(at, at + 1)];
    }
    return;
  }
  for (const [at, { value, added, removed }] of changes.entries()) {
    const next = changes[at + 1];
    if (removed) yield [value, next?.added ? next.value : []];
    else if (!added) yield [value, value];
    else if (!changes[at - 1]?.removed) yield [[], value];
  }
}

function rowsOf({ expected, actual, firstLine }: TextPair): Row[] {
  const rows: Row[] = [];
  let [left, right] = [firstLine, firstLine];
  for (const [before, after] of partsOf(linesOf(expected), linesOf(actual))) {
    const isSame = before.length === after.length && before[0] === after[0];
    const put = (sign: Row['sign'], own: string[], first: number, other: string[] = []): void => {
      own.forEach((text, at) => rows.push({ sign, number: first + at, text, twin: other[at] }));
    };
    if (isSame) put(' ', before, left);
    // Interleave a long replacement ten lines at a time, so that MAX_ROWS does not hide one side.
    for (let at = 0; !isSame && at < Math.max(before.length, after.length); at += 10) {
      const [removed, added] = [before.slice(at, at + 10), after.slice(at, at + 10)];
      put('-', removed, left + at, added);
      put('+', added, right + at, removed);
    }
    left += before.length;
    right += after.length;
  }
  return rows;
}

/** Characters that are invisible, or look like a plain space. */
const INVISIBLE = /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;

function shown({ sign, text, twin }: Row, col: Col): string {
  const line = text.replace(/\n$/, '');
  const other = twin?.replace(/\n$/, '');
  let same = 0;
  while (same < line.length && line[same] === other?.[same]) same++;
  const from = same > MAX_WIDTH - 40 ? same - 40 : 0;
  const end = Math.min(line.length, from + MAX_WIDTH);
  const [lead, trail] = [from > 0 ? '…' : '', end < line.length ? '…' : ''];
  if (sign === ' ') return escapeLine(line.slice(0, end).replace(/\r$/, '')) + trail;

  const looksAlike = other !== line && other?.normalize() === line.normalize();
  const kept = line.slice(from, end);
  const bare = trail ? kept.length : kept.trimEnd().length;
  const visible = (start: number, stop: number): string =>
    (
      kept.slice(start, Math.min(stop, bare)) +
      kept.slice(Math.max(start, bare), stop).replaceAll(' ', '·')
    ).replace(looksAlike ? /[^ -~·]/gu : INVISIBLE, spelt);
  const ending = other === line && !text.endsWith('\n') ? ' (no line break at the end)' : '';
  const whole = visible(0, kept.length);
  if (
    other === undefined ||
    withoutCommands(whole) !== whole ||
    /\p{Cs}|[^\0-\uffff]/u.test(kept)
  ) {
    return lead + withoutCommands(whole) + trail + ending;
  }
  let tail = 0;
  const room = trail ? 0 : Math.min(line.length, other.length) - same;
  while (tail < room && line.at(-1 - tail) === other.at(-1 - tail)) tail++;
  const [start, stop] = [same - from, kept.length - tail];
  const changed = col(visible(start, stop)).negative.toString();
  return lead + visible(0, start) + changed + visible(stop, kept.length) + trail + ending;
}

/** The lines that differ between two texts, with a little of what is around them. */
export function lineDiff(pair: TextPair, col: Col): string[] {
  const rows = rowsOf(pair);
  const isChanged = ({ sign }: Row): boolean => sign !== ' ';
  // An outline was cut to size when it was made, and its lines have no numbers.
  const isNear = (at: number): boolean =>
    pair.outline ?? rows.slice(Math.max(0, at - CONTEXT), at + CONTEXT + 1).some(isChanged);
  const width = String(pair.firstLine + rows.length).length;
  const where = pair.path === '' ? '' : ` at ${escapeLine(pair.path)}`;
  const lines = [`${col('- expected').g} ${col('+ actual').r}${where}`];
  let [at, last] = [0, -1];
  for (let row; (row = rows[at]) && lines.length <= MAX_ROWS; at++) {
    if (!isNear(at)) continue;
    if (last >= 0 && at > last + 1) lines.push(col(`  ${'…'.padStart(width)}`).fmt('dark'));
    last = at;
    const number = pair.outline ? '' : `${String(row.number).padStart(width)} | `;
    const text = `${row.sign} ${number}${shown(row, col)}`;
    lines.push(col(text.trimEnd()).fmt({ '-': 'green', '+': 'red', ' ': 'dark' }[row.sign]));
  }
  const { actual, expected } = pair.omittedLines;
  const unseen = more(Math.max(actual, expected), 'line').map((line) => `${line} after these`);
  return [...lines, ...more(rows.slice(at).filter(isChanged).length, 'changed line'), ...unseen];
}
