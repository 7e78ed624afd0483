import type { Item } from './outline.js';

const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\\': '\\\\' };

/** Escapes what would end the string, and what an editor would hide or reorder. */
function literal(title: string): string {
  const quote = title.includes("'") && !title.includes('"') ? '"' : "'";
  const escaped = title.replace(
    /[\\\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu,
    (sign) => SHORT_ESCAPES[sign] ?? `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

function block(items: Item[], indent: string): string {
  const parts = items.map(({ title, items: inner }, index) => {
    const gap = index > 0 && (inner ?? items[index - 1]?.items) ? '\n' : '';
    if (!inner) return `${gap}${indent}specify(${literal(title)});\n`;
    const body = block(inner, `${indent}  `);
    return `${gap}${indent}context(${literal(title)}, () => {\n${body}${indent}});\n`;
  });
  return parts.join('');
}

/** A spec file in which every spec is pending. */
export function sourceOf(outline: Item[], system: 'module' | 'commonjs'): string {
  const names = outline.some(({ items }) => items) ? '{ context, specify }' : '{ specify }';
  const header =
    system === 'module'
      ? `import ${names} from 'specdox';`
      : `const ${names} = require('specdox');`;
  return `${header}\n\n${block(outline, '')}`;
}
