// What XML cannot hold is written as \uXXXX. So that this can be undone, a backslash of the user's
// that would read as such an escape is itself written as \u005c. No other backslash changes.

// eslint-disable-next-line no-control-regex
const FORBIDDEN = /[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]|\\(?=u[\da-fA-F]{4})/gu;

/** Characters that an XML parser would turn into line feeds, or that a terminal would obey. */
const FRAGILE = '\\r\\x7f-\\x9f\\u2028';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const asEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
const asReference = (unit: string): string => ENTITIES[unit] ?? `&#${unit.charCodeAt(0)};`;
const legal = (text: string): string => text.replace(FORBIDDEN, asEscape);

export type Escapes = Record<'attribute' | 'text' | 'cdata' | 'comment', (text: string) => string>;

export function escapesFor({ oneLine }: { oneLine: boolean }): Escapes {
  const fragile = oneLine ? `${FRAGILE}\\n` : FRAGILE;
  const inAttribute = new RegExp(`[&<>"\\t\\n${FRAGILE}]`, 'g');
  const inText = new RegExp(`[&<>${fragile}]`, 'g');
  const inCdata = new RegExp(`[${fragile}]`, 'g');
  const inComment = new RegExp(`(?<=-)-|[${fragile}]`, 'g');
  return {
    attribute: (text) => legal(text).replace(inAttribute, asReference),
    text: (text) => legal(text).replace(inText, asReference),
    cdata: (text) =>
      legal(text)
        .replaceAll(']]>', ']]]]><![CDATA[>')
        .replace(inCdata, (unit) => `]]>${asReference(unit)}<![CDATA[`),
    comment: (text) => legal(text).replace(inComment, asEscape),
  };
}

const NAME_START =
  'A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f' +
  '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const NAME_PART = `[${NAME_START}][\\u0300-\\u036f${NAME_START}\\d.\\xb7\\u203f\\u2040-]*`;
const NAME = new RegExp(`^(?:${NAME_PART}:)?${NAME_PART}$`, 'u');

export const isXmlName = (name: string): boolean => NAME.test(name);
