// Strings as they would be written in code, with nothing in them left invisible.
import { counted } from '../../base/index.js';

// A string, not a RegExp literal, so that V8 does not look up these Unicode properties on every import.
const INVISIBLE = String.raw`(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]`;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeOf(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const digits = code.toString(16);
  return (
    SHORT_ESCAPES[character] ?? (code > 0xffff ? `\\u{${digits}}` : `\\u${digits.padStart(4, '0')}`)
  );
}

export const escapeInvisible = (text: string): string =>
  text.replace(new RegExp(INVISIBLE, 'gu'), escapeOf);

export const isName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/** `2 more items`, for what a limit left out. */
export const countedMore = (count: number, noun: string): string => counted(count, `more ${noun}`);

/** The start of `text`, not ending in half a character. */
export const head = (text: string, length: number): string =>
  text.slice(0, (text.codePointAt(length - 1) ?? 0) > 0xffff ? length - 1 : length);

function literal(text: string): string {
  const mark = ["'", '"', '`'].find((candidate) => !text.includes(candidate)) ?? "'";
  return mark + escapeInvisible(text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`)) + mark;
}

/** The text in quotes, cut to about `width` columns. */
export function quote(text: string, width: number): string {
  let kept = head(text, width);
  while (literal(kept).length > width + 2) kept = head(kept, Math.floor(kept.length * 0.9));
  const rest = text.length - kept.length;
  return literal(kept) + (rest > 0 ? `... ${countedMore(rest, 'character')}` : '');
}

/** In quotes, with all but ASCII as escapes, which tells apart letters that look the same. */
export const escapeAll = (text: string): string => literal(text).replace(/[^ -~]/gu, escapeOf);

/** Unquoted text on one line. */
export function clip(text: string, width: number): string {
  const escaped = escapeInvisible(head(text, width + 2));
  return escaped.length > width ? `${head(escaped, width - 3)}...` : escaped;
}
