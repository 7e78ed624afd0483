import { isObject, show } from '../values/index.js';

const { format } = process.getBuiltinModule('node:util');

const asText = (value: unknown): string => (typeof value === 'string' ? value : show(value));

// Text, since a literal would load Unicode tables whenever specdox is imported.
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

/** Fills in a title of `.each`. One pass, so that a `%` or `$` inside a value stays as it is. */
export function titleOfRow(title: string, row: readonly unknown[], index: number): string {
  let next = 0;
  return title.replace(new RegExp(TOKEN, 'gu'), (token, path?: string) => {
    if (path !== undefined) return field(row[0], path) ?? token;
    if (token === '%%') return '%';
    if (token.endsWith('#')) return String(index);
    if (next >= row.length) return token;
    const value = row[next++];
    if (token === '%s') return asText(value);
    return /[oOp]/.test(token) ? show(value) : format(token, value);
  });
}
