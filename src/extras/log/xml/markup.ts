import { escapesFor, type Escapes } from './escape.js';

export interface Tag {
  tag: string;
  /** An undefined attribute is left out. */
  attributes?: Record<string, string | number | undefined>;
}

export interface LogElement extends Tag {
  text?: string | undefined;
  cdata?: string;
  children?: LogEntry[];
}

/** Something that is written all at once. */
export type LogEntry = LogElement | { comment: string };

/** Indentation stops growing at this depth, so that deep recursion does not fill the disk with spaces. */
const DEEPEST_INDENT = 50;

/** Turns entries into XML, laid out by the `indent` option. */
export class XmlFormatter {
  readonly #escape: Escapes;

  constructor(private readonly indent: number) {
    this.#escape = escapesFor({ oneLine: indent < 0 });
  }

  newLine(depth: number): string {
    return this.indent < 0 ? '' : `\n${' '.repeat(this.indent * Math.min(depth, DEEPEST_INDENT))}`;
  }

  /** A start tag, all but its `>`. */
  opening({ tag, attributes = {} }: Tag): string {
    let text = `<${tag}`;
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined) text += ` ${name}="${this.#escape.attribute(String(value))}"`;
    }
    return text;
  }

  entry(entry: LogEntry, depth: number): string {
    const line = this.newLine(depth);
    if ('comment' in entry) return `${line}<!-- ${this.#escape.comment(entry.comment)} -->`;
    const content = this.#content(entry, depth);
    return line + this.opening(entry) + (content === '' ? '/>' : `>${content}</${entry.tag}>`);
  }

  #content({ text = '', cdata, children = [] }: LogElement, depth: number): string {
    if (cdata !== undefined) return `<![CDATA[${this.#escape.cdata(cdata)}]]>`;
    if (children.length === 0) return this.#escape.text(text);
    return children.map((child) => this.entry(child, depth + 1)).join('') + this.newLine(depth);
  }
}
