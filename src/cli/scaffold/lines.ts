// Classifies each line of an outline by its leading marker.
import { OutlineError } from './outline.js';
import { FAILED_MARK, type Section } from './sections.js';

export interface OutlineLine {
  kind: 'heading' | 'plain' | 'bullet' | 'comment';
  /** The line without its marker. */
  text: string;
  number: number;
  indent: number;
  /** The signs that start a heading or a bullet, with the space after them. */
  sign: string;
}

const REPORT_BULLET = /^[-*•](?:\s+|$)/;
/** Also `**` for a second level, the `o` of a word processor, and the branches of a drawn tree. */
const BULLET = /^(?:(?:\*+|-+|[+•◦▪▫●○■‣⁃·–—→✓✔✗✖☐☑]|[├└]─+)(?:\s+|$)|o\t\s*|[-•](?=\p{L}{2}))/u;
const NUMBER = /^(?:\d{1,3}(?:\.\d{1,3})*[.)]|\(?[a-z]\)|[a-z]\.|\(\d+\))\s+/;
/** Without a final dot, `1.5` may be part of a title. It counts as numbering only below an item numbered 1. */
const SUBNUMBER = /^(\d{1,3})(?:\.\d{1,3})+\s+/;
const CHECKBOX = /^\[[ xX]\]\s+/;
const MARKDOWN_HEADING = /^(?:#+\s+|#{2,}(?=\p{L}))/u;
const RDOC_HEADING = /^=+\s+/;
const COMMENT = /^(?:# |\/\/|<!--|> |\|.*\|$)/;
const RULE = /^(?:-{3,}|={3,}|\*{3,}|_{3,})$/;
const FENCE = /^(?:```|~~~)[`~]* ?\w*$/;

/** A tab counts as four spaces. */
function indentOf(line: string): [indent: number, content: string] {
  const [space = ''] = /^[\s│]*/.exec(line) ?? [];
  return [space.replaceAll('\t', '    ').length, line.slice(space.length)];
}

export function linesOf({ lines, start, report }: Section): OutlineLine[] {
  const written = lines.map(indentOf);
  const margin = written.reduce((least, [at, text]) => (text ? Math.min(least, at) : least), 1e9);
  const opening = written.find(([, text]) => /^[^*-]/.test(text))?.[1] ?? '';
  const headings = RDOC_HEADING.test(opening) ? RDOC_HEADING : MARKDOWN_HEADING;
  // In a list that has a context and a bullet before any `#`, and no `##`, a `#` starts a comment.
  const first = written.find(([, text]) => text.startsWith('# ') || BULLET.test(text))?.[1] ?? '';
  const isTypedList =
    opening !== '' &&
    !opening.startsWith('#') &&
    BULLET.test(first) &&
    !written.some(([, text]) => text.startsWith('##'));
  const read: OutlineLine[] = [];
  const fence = { isOpen: false };
  let lastNumber: number | undefined;

  function bulletOf(content: string): string | undefined {
    if (report) return REPORT_BULLET.exec(content)?.[0];
    const [subnumber, major] = SUBNUMBER.exec(content) ?? [];
    if (Number(major) === lastNumber) return subnumber;
    const number = NUMBER.exec(content)?.[0];
    if (number && /^\d/.test(number)) lastNumber = Number.parseInt(number);
    return number ?? BULLET.exec(content)?.[0] ?? (CHECKBOX.test(content) ? '' : undefined);
  }

  /** Undefined for a line that holds no text of the outline. */
  function kindOf(
    content: string,
    indent: number,
  ): [OutlineLine['kind'], sign?: string] | undefined {
    if (report) {
      // Skip notes, and failures outside any spec: they describe one run, not the outline.
      if (indent > 0 && content.startsWith('# ')) return undefined;
      if (content.startsWith('! ') && FAILED_MARK.test(content)) return undefined;
    } else if (FENCE.test(content)) {
      fence.isOpen = !fence.isOpen;
      return undefined;
    }
    if (fence.isOpen) return ['comment'];
    const heading = report === 'terminal' ? undefined : headings.exec(content)?.[0];
    const isComment = !report && COMMENT.test(content);
    if (heading && !(isComment && (indent > 0 || isTypedList))) return ['heading', heading];
    if (isComment) return ['comment', /^(?:#|\/\/)\s+/.exec(content)?.[0]];
    const bullet = bulletOf(content);
    return bullet === undefined ? ['plain'] : ['bullet', bullet];
  }

  for (const [index, [column, content]] of written.entries()) {
    const [number, indent] = [start + index, column - margin];
    if (!report && !fence.isOpen && RULE.test(content)) {
      const above = read.at(-1);
      const isUnderline = above?.kind === 'plain' && above.number === number - 1 && indent === 0;
      const sign = content.startsWith('=') ? '# ' : '## ';
      if (isUnderline) Object.assign(above, { kind: 'heading', sign });
      continue;
    }
    const [kind, sign = ''] = (content === '' ? undefined : kindOf(content, indent)) ?? [];
    if (kind === undefined) continue;
    const rest = content.slice(sign.length);
    const text = kind === 'bullet' && !report ? rest.replace(CHECKBOX, '') : rest;
    if (text === '') throw new OutlineError(number, 'a title cannot be empty.');
    read.push({ kind, text, number, indent, sign });
  }
  return read;
}
