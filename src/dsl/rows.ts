// The tables of `.each`: their rows, and the title of each.
import { util } from '../base/index.js';
import { isIterable } from '../should/index.js';
import { isObject, show } from '../values/index.js';
import { refuse } from './refuse.js';

/** A template's first line names the fields, and each further line holds one `${value}` for each. */
function rowsOfTemplate(word: string, [head = '', ...gaps]: string[], cells: unknown[]): object[] {
  const names = head.split('|').map((name) => name.trim());
  if (names.some((name) => name === '' || name.includes('\n')))
    refuse(`the first line of a ${word}.each table must name its columns, as in: a | b | sum`);
  const rows: object[] = [];
  for (let start = 0; start < cells.length; start += names.length) {
    const between = gaps.slice(start, start + names.length).map((gap) => gap.trim());
    const isWhole =
      between.length === names.length &&
      between.every((gap, index) => gap === (index < names.length - 1 ? '|' : ''));
    if (!isWhole)
      refuse(
        `row ${rows.length + 1} of this ${word}.each table must hold one \${value} for each of ${names.join(' | ')}, with | between them`,
      );
    rows.push(Object.fromEntries(names.map((name, index) => [name, cells[start + index]])));
  }
  return rows;
}

/** The arguments for each call of the body. */
export function rowsOf(word: string, table: unknown, cells: unknown[]): unknown[][] {
  if (!isIterable(table)) refuse(`${word}.each needs an array of rows, but got ${show(table)}`);
  const rows = 'raw' in table ? rowsOfTemplate(word, [...table] as string[], cells) : [...table];
  if (rows.length === 0)
    refuse(`${word}.each was given no rows, so nothing would be checked: add a row`);
  return rows.every(Array.isArray) ? (rows as unknown[][]) : rows.map((row) => [row]);
}

const asText = (value: unknown): string => (typeof value === 'string' ? value : show(value));

// A string, since a RegExp literal would load Unicode tables whenever specdox is imported.
const TOKEN = String.raw`%[%#sdifjoOp]|\$#|\$([\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}\p{N}_]+)*)`;

/** Follows `$user.name` as far as the row has such fields; the rest is ordinary text. */
function field(row: unknown, path: string): string | undefined {
  const keys = path.split('.');
  let value = row;
  let used = 0;
  for (const key of keys) {
    if (!isObject(value) || !(key in value)) break;
    value = Reflect.get(value, key);
    used++;
  }
  return used === 0 ? undefined : [asText(value), ...keys.slice(used)].join('.');
}

function formatted(token: string, value: unknown): string {
  if (token === '%s') return asText(value);
  return /[oOp]/.test(token) ? show(value) : util.format(token, value);
}

/** Fills in a title of `.each`. One pass, so that a `%` or `$` inside a value stays as it is. */
export function titleOfRow(title: string, row: readonly unknown[], index: number): string {
  let next = 0;
  return title.replace(new RegExp(TOKEN, 'gu'), (token, path?: string) => {
    if (token === '%%') return '%';
    if (token.endsWith('#')) return String(index);
    if (path === undefined && next >= row.length) return token;
    const value = row[path === undefined ? next++ : 0];
    try {
      return path === undefined ? formatted(token, value) : (field(value, path) ?? token);
    } catch {
      // JSON has no BigInt, and a getter, a `toJSON` or a `valueOf` may throw.
      return path === undefined ? show(value) : token;
    }
  });
}
