// A user's text must stay text: it may not move a terminal's cursor or command a CI service.

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A character as JavaScript would spell it in a string. */
export function spelt(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const hex = code.toString(16);
  if (code > 0xffff) return `\\u{${hex}}`;
  return (
    NAMED[character] ?? (code < 0xa0 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`)
  );
}

/** Control characters, lone surrogates, line separators and bidirectional controls. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

export const withoutColour = (text: string): string => text.replace(COLOUR, '');

/** GitHub obeys `::name` at the start of a line; it and Azure obey `##[` or `##vso[` anywhere. */
export const withoutCommands = (line: string): string =>
  line.replace(/^(\s*)::/, '$1\\x3a:').replace(/##(vso)?\[/g, '##$1\\x5b');

export const withoutControls = (text: string): string => text.replace(UNSAFE, spelt);

/** Any text as one harmless line. */
export const escapeLine = (text: string): string => withoutCommands(withoutControls(text));

/** Any text as harmless lines. Keeps tabs, and strips colour codes, which Node turns on in spec processes. */
export function escapeLines(text: string): string[] {
  const keepingTabs = (character: string): string =>
    character === '\t' ? character : spelt(character);
  return withoutColour(text)
    .split(/\r?\n/)
    .map((line) => withoutCommands(line.replace(UNSAFE, keepingTabs)));
}

/** Escapes unsafe characters as `\u`, which loses nothing in JSON or YAML whose strings are all double-quoted. */
export const escapeQuoted = (document: string): string =>
  document.replace(
    /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]|\[(?<=##(?:vso)?\[)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
