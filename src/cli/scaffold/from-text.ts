// Reads every outline that is not YAML: saved reports, Markdown, RDoc, and lists as people type them.
import { linesOf, type OutlineLine } from './lines.js';
import { MAX_DEPTH, type Outline, OutlineError, type OutlineItem, TOO_DEEP } from './outline.js';
import { type Section, sectionsOf } from './sections.js';

interface Node extends OutlineLine {
  children: Node[];
  /** The indent of the first bullet among the children. */
  bulletIndent?: number;
}

const MARK =
  / \((?:(?:FAILED|ERROR) - \d+|disabled|pending|empty|not run|flaky|expected failure)\)$/;
/** Unlike `(empty)` or `(disabled)`, these seldom end a title that somebody typed. */
const SURE_MARK = / \((?:(?:FAILED|ERROR) - \d+|pending|not run)\)$/;
const RDOC_ESCAPE = /\\(?=<\/?[a-z]|([*_+`])\S+?\1|\{[^{}]*\}\[)|^\\(?=[*-] |[=[])/gi;
const MARKDOWN_ESCAPE = /\\([!-/:-@[-`{-~])/g;

const endsInColon = ({ text }: OutlineLine): boolean => text.endsWith(':');

/** At equal indent, a line contains lines of a higher rank: `1.` contains `1.1`, which contains `-` and `--`. */
function rankOf({ kind, sign }: OutlineLine): number {
  if (kind === 'plain') return 0;
  if (/\d/.test(sign)) return sign.match(/\d+/g)?.length ?? 1;
  if (/[a-z][.)]/.test(sign)) return MAX_DEPTH;
  return MAX_DEPTH + (/^[*-]+/.exec(sign)?.[0].length ?? 1);
}

/** Whether `line` belongs inside `node`. `outer` are the ancestors of `node`. */
function holds(node: Node, line: OutlineLine, outer: Node[]): boolean {
  const deeper = line.indent - node.indent;
  if (line.kind === 'heading') {
    return node.kind === 'heading' && node.sign.trim().length < line.sign.trim().length;
  }
  if (node.kind === 'heading') return true;
  const isInPlain = outer.some(({ kind }) => kind === 'plain');
  if (node.kind === 'plain') {
    if (line.kind === 'plain') return deeper > 0;
    // A spec stands at its context's indent, or at that of the specs before it.
    const first = isInPlain ? node.bulletIndent : undefined;
    return first === undefined ? deeper >= 0 : deeper > 0 || line.indent >= first;
  }
  // In a report, a context is indented further than the spec above it, and yet is not inside it.
  if (line.kind === 'plain') return deeper > 0 && (!isInPlain || endsInColon(node));
  // One extra space is more often a typo than a new level.
  return deeper > 1 || (deeper >= 0 && rankOf(line) > rankOf(node));
}

class SectionReader {
  readonly #lines: OutlineLine[];
  readonly #hasBullets: boolean;
  /** `#` in Markdown and `=` in RDoc. */
  readonly #headingSign: string | undefined;
  readonly #hasMarks: boolean;

  constructor(
    private readonly section: Section,
    private readonly outline: Outline,
  ) {
    const lines = (this.#lines = linesOf(section));
    this.#hasBullets = lines.some(({ kind }) => kind === 'bullet');
    this.#headingSign = lines.find(({ kind }) => kind === 'heading')?.sign[0];
    const marked = section.report ? undefined : lines.find(({ text }) => SURE_MARK.test(text));
    if (marked)
      this.#warn(marked, 'this looks like a report, so its marks were left out of the titles.');
    this.#hasMarks = Boolean(section.report ?? marked);
  }

  read(): OutlineItem[] {
    const top: Node[] = [];
    const open: Node[] = [];
    for (const [index, line] of this.#lines.entries()) {
      const last = open.at(-1);
      if (last && this.#continues(last, index)) {
        last.text += ` ${line.text}`;
        if (!this.#headingSign)
          this.#warn(line, 'this line was read as the rest of the title above it.');
      } else if (line.kind === 'comment' || (this.#isProse(line) && /[.!?]$/.test(line.text))) {
        this.#comment(line);
      } else {
        let parent;
        while ((parent = open.pop()) && !this.#holds(parent, line, open));
        if (open.length >= MAX_DEPTH) throw new OutlineError(line.number, TOO_DEEP);
        const node = { ...line, children: [] };
        (parent?.children ?? top).push(node);
        if (parent && line.kind === 'bullet') parent.bulletIndent ??= line.indent;
        open.push(...(parent ? [parent] : []), node);
      }
    }
    return top.flatMap((node) => this.#itemsOf(node, true));
  }

  #holds(node: Node, line: OutlineLine, outer: Node[]): boolean {
    // With neither bullets nor indents, only a colon tells a context from its specs.
    const isLevel = !this.#hasBullets && line.kind === 'plain' && line.indent === node.indent;
    return (isLevel && endsInColon(node) && !endsInColon(line)) || holds(node, line, outer);
  }

  /** Whether the line at `index` continues a wrapped bullet: it starts right below the bullet's text. */
  #continues(bullet: Node, index: number): boolean {
    const [above, line, next] = [-1, 0, 1].map((step) => this.#lines[index + step]);
    if (this.section.report || bullet.kind !== 'bullet' || line?.kind !== 'plain') return false;
    const isBelow =
      above?.number === line.number - 1 && line.indent === bullet.indent + bullet.sign.length;
    const isContext =
      next &&
      next.kind !== 'heading' &&
      next.indent >= line.indent + Number(next.kind !== 'bullet');
    return isBelow && !isContext && !endsInColon(bullet);
  }

  /** In a document with headings and lists, a plain line may be a paragraph and not a title. */
  #isProse({ kind }: OutlineLine): boolean {
    return kind === 'plain' && this.#hasBullets && this.#headingSign !== undefined;
  }

  #itemsOf(node: Node, isAtTop: boolean): OutlineItem[] {
    const { kind, children, number: line } = node;
    const isAlone = children.length === 0 && (kind !== 'heading' || !(this.#hasBullets || isAtTop));
    if (isAlone && this.#isProse(node)) return this.#comment(node);
    const isEmptyContext = kind === 'plain' && this.#hasBullets && (isAtTop || this.section.report);
    if (isAlone && !isEmptyContext) return [{ title: this.#titleOf(node.text), line }];
    const text = this.section.report ? node.text : node.text.replace(/(?<=[^:]):$/, '');
    const items = children.flatMap((child) => this.#itemsOf(child, false));
    return [{ title: this.#titleOf(text), line, items }];
  }

  #titleOf(text: string): string {
    let title = this.#hasMarks ? text.replace(MARK, '') : text;
    if (!this.section.report) title = title.replace(/^\*\*([^*]+?):?\*\*$/, '$1');
    if (this.#headingSign === '=') return title.replace(RDOC_ESCAPE, '');
    return this.#headingSign ? title.replace(MARKDOWN_ESCAPE, '$1') : title;
  }

  #comment({ text, number }: OutlineLine): [] {
    this.outline.comments.push({ text, line: number });
    return [];
  }

  #warn({ number }: OutlineLine, text: string): void {
    this.outline.warnings.push({ text, line: number });
  }
}

export function fromText(text: string): Outline {
  const outline: Outline = { items: [], comments: [], warnings: [] };
  outline.items = sectionsOf(text).flatMap((section) => new SectionReader(section, outline).read());
  outline.comments.sort((one, other) => one.line - other.line);
  return outline;
}
