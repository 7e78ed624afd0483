// Says what each line of an outline is, by the signs that it starts with.
import { OutlineError } from './outline.js';
import { FAILED_MARK, type Part } from './parts.js';

export interface Line {
  kind: 'heading' | 'plain' | 'bullet' | 'comment';
  /** What is left without the signs. */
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
/** Without a last dot, `1.5` may begin a title. It numbers one only below a `1` or a `1.`. */
const SUBNUMBER = /^(\d{1,3})(?:\.\d{1,3})+\s+/;
const CHECKBOX = /^\[[ xX]\]\s+/;
const MARKDOWN_HEADING = /^(?:#+\s+|#{2,}(?=\p{L}))/u;
const RDOC_HEADING = /^=+\s+/;
const COMMENT = /^(?:# |\/\/|<!--|> |\|.*\|$)/;
const RULE = /^(?:-{3,}|={3,}|\*{3,}|_{3,})$/;
const FENCE = /^(?:```|~~~)[^`]*$/;

/** A tab counts as four spaces. */
function indentOf(line: string): [indent: number, content: string] {
  const [space = ''] = /^[\s│]*/.exec(line) ?? [];
  return [space.replaceAll('\t', '    ').length, line.slice(space.length)];
}

export function linesOf({ lines, start, report }: Part): Line[] {
  const written = lines.map(indentOf);
  const margin = written.reduce((least, [at, text]) => (text ? Math.min(least, at) : least), 1e9);
  const opening = written.find(([, text]) => /^[^*-]/.test(text))?.[1] ?? '';
  const headings = RDOC_HEADING.test(opening) ? RDOC_HEADING : MARKDOWN_HEADING;
  const read: Line[] = [];
  let isInFence = false;
  let lastNumber: number | undefined;

  function bulletOf(content: string): string | undefined {
    if (report) return REPORT_BULLET.exec(content)?.[0];
    const [subnumber, first] = SUBNUMBER.exec(content) ?? [];
    if (Number(first) === lastNumber) return subnumber;
    const number = NUMBER.exec(content)?.[0];
    if (number && /^\d/.test(number)) lastNumber = Number.parseInt(number);
    return number ?? BULLET.exec(content)?.[0] ?? (CHECKBOX.test(content) ? '' : undefined);
  }

  for (const [index, [column, content]] of written.entries()) {
    const [number, indent] = [start + index, column - margin];
    const add = (kind: Line['kind'], sign = '', text = content.slice(sign.length)): void => {
      if (text === '') throw new OutlineError(number, 'a title cannot be empty.');
      read.push({ kind, text, number, indent, sign });
    };
    const above = read.at(-1);
    if (content === '') continue;
    if (!report && FENCE.test(content)) isInFence = !isInFence;
    else if (isInFence) add('comment');
    else if (!report && RULE.test(content)) {
      const isUnderline = above?.kind === 'plain' && above.number === number - 1 && indent === 0;
      if (isUnderline)
        Object.assign(above, { kind: 'heading', sign: content[0] === '=' ? '# ' : '## ' });
    } else if (
      report !== 'terminal' &&
      headings.test(content) &&
      (indent === 0 || !COMMENT.test(content))
    ) {
      add('heading', headings.exec(content)?.[0]);
    } else if (content.startsWith('! ') && FAILED_MARK.test(content)) {
      // A report's line for what failed outside any spec.
    } else if (report ? indent > 0 && content.startsWith('# ') : COMMENT.test(content)) {
      // In a report it is a note, which tells of one run only.
      if (!report) add('comment', /^(?:#|\/\/)\s+/.exec(content)?.[0]);
    } else {
      const sign = bulletOf(content);
      const text = content.slice(sign?.length);
      add(
        sign === undefined ? 'plain' : 'bullet',
        sign,
        report ? text : text.replace(CHECKBOX, ''),
      );
    }
  }
  return read;
}
