import { spelt } from './escape.js';

export interface XmlElement {
  /** `!--` makes a comment. */
  tag: string;
  attributes: Record<string, string | number | undefined>;
  content: XmlElement[] | string;
}

export const element = (
  tag: string,
  attributes: XmlElement['attributes'],
  content: XmlElement['content'] = [],
): XmlElement => ({ tag, attributes, content });

/** Characters that XML cannot hold, even as references. They are written as JavaScript escapes. */
// eslint-disable-next-line no-control-regex
const ILLEGAL = /[\0-\x08\v\f\x0e-\x1f\p{Cs}\ufffe\uffff]/gu;
/** Markup, and what a terminal or a CI service would obey if the document were printed. */
const SPECIAL = /[&<>"\r\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]|\[(?<=##(?:vso)?\[)/g;
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const reference = (character: string): string =>
  NAMED[character] ?? `&#${character.charCodeAt(0)};`;

/** Any text as the content of an element, in XML or HTML. */
export const escapeContent = (text: string): string =>
  text.replace(ILLEGAL, spelt).replace(SPECIAL, reference);

/** A parser would turn a raw tab or line break in an attribute into a space. */
const escapeAttribute = (text: string): string => escapeContent(text).replace(/[\t\n]/g, reference);

function textOf({ tag, attributes, content }: XmlElement, indent: string): string {
  if (tag === '!--') return `${indent}<!-- ${content as string} -->\n`;
  const pairs = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? '' : ` ${name}="${escapeAttribute(String(value))}"`,
  );
  const start = `${indent}<${tag}${pairs.join('')}`;
  if (content.length === 0) return `${start}/>\n`;
  if (typeof content === 'string') return `${start}>${escapeContent(content)}</${tag}>\n`;
  const children = content.map((child) => textOf(child, `${indent}\t`));
  return `${start}>\n${children.join('')}${indent}</${tag}>\n`;
}

export const xmlOf = (root: XmlElement): string =>
  `<?xml version="1.0" encoding="utf-8"?>\n${textOf(root, '')}`;
