import type { Outline, OutlineItem } from './outline.js';

const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t' };

/** Escapes what would end the line, and what an editor would hide or reorder. */
const visible = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu,
    (sign) => SHORT_ESCAPES[sign] ?? `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function literal(title: string): string {
  const quote = title.includes("'") && !title.includes('"') ? '"' : "'";
  return quote + visible(title.replaceAll('\\', '\\\\')).replaceAll(quote, `\\${quote}`) + quote;
}

/** A spec file in which every spec is pending. */
export function specFileFor({ items, comments }: Outline, system: 'module' | 'commonjs'): string {
  const waiting = comments.toReversed();

  function commentsUpTo(line: number, indent: string): string {
    const due = waiting.splice(waiting.findLastIndex((comment) => comment.line > line) + 1);
    return due
      .reverse()
      .map(({ text }) => `${indent}// ${visible(text)}\n`)
      .join('');
  }

  function block(siblings: OutlineItem[], indent: string): string {
    const parts = siblings.map(({ title, line, items: inner }, index) => {
      const gap = index > 0 && (inner ?? siblings[index - 1]?.items) ? '\n' : '';
      const start = gap + commentsUpTo(line, indent) + indent;
      if (!inner) return `${start}specify(${literal(title)});\n`;
      const body = block(inner, `${indent}  `);
      return `${start}context(${literal(title)}, () => {\n${body}${indent}});\n`;
    });
    return parts.join('');
  }

  const names = items.some((item) => item.items) ? '{ context, specify }' : '{ specify }';
  const header =
    system === 'module'
      ? `import ${names} from 'specdox';`
      : `const ${names} = require('specdox');`;
  return `${header}\n\n${block(items, '')}${commentsUpTo(Infinity, '')}`;
}
