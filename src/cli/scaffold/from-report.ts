// Reads the SpecDox and RDox formats, as the reporters print them or as people type them.
import { util } from '../builtins.js';
import { DEEPEST, type Item, type Refuse, TOO_DEEP } from './outline.js';

interface Heading {
  /** Its indent in SpecDox, its number of `=` in RDox. */
  level: number;
  /** The indent of its first spec. */
  specIndent?: number;
  items: Item[];
}

const RDOX_HEADING = /^(=+)\s+(.*)/;
const RDOX_ESCAPE = /\\(?=<\/?[a-z]|([*_+`])\S+\1|\{[^{}]*\}\[)|^\\(?=[*-] |[=[])/gi;
const SPEC = /^[-*•](?:\s+(.*)|$)/;
const MARK = / \((?:(?:FAILED|ERROR) - \d+|disabled|pending|empty|not run)\)$/;
/** A note, and what failed outside any spec. */
const ASIDE = /^(# |! .* \((FAILED|ERROR) - \d+\)$)/;
const SUMMARY = /^\d+ specifications?\b.*, \d+ failures?\b/;
const AFTER_OUTLINE = /^(1\) |Finished in [\d.]+ seconds|(Untested|Slowest|Coverage):$)/;

/** A whole report goes on with failures and totals, which are no part of the outline. */
function outlineLines(text: string): string[] {
  const lines = util.stripVTControlCharacters(text).split('\n');
  const summary = lines.findLastIndex((line) => SUMMARY.test(line));
  if (summary === -1) return lines;
  const end = lines.findIndex((line) => AFTER_OUTLINE.test(line));
  return lines.slice(0, end === -1 ? summary : end);
}

export function fromReport(text: string, refuse: Refuse): Item[] {
  const lines = outlineLines(text);
  const isRdox = RDOX_HEADING.test(lines.find((line) => /^\s*[^\s*-]/.test(line))?.trim() ?? '');
  const top: Heading = { level: -1, items: [] };
  const open: Heading[] = [];
  const titleOf = (text: string): string =>
    (isRdox ? text.replace(RDOX_ESCAPE, '') : text).replace(MARK, '');
  const innermost = (): Heading => open.at(-1) ?? top;

  function addSpec(title: string, indent: number): void {
    // A spec stands at its heading's indent, or at that of the specs before it.
    while (!isRdox && open.length > 0 && (innermost().specIndent ?? innermost().level) > indent) {
      if (open.length === 1 && innermost().level <= indent) break;
      open.pop();
    }
    innermost().specIndent ??= indent;
    innermost().items.push({ title });
  }

  function addHeading(title: string, level: number): void {
    while (innermost().level >= level) open.pop();
    const items: Item[] = [];
    innermost().items.push({ title, items });
    open.push({ level, items });
  }

  for (const [index, line] of lines.entries()) {
    const content = line.trim();
    if (content === '' || ASIDE.test(content)) continue;
    const indent = line.slice(0, line.indexOf(content)).replaceAll('\t', '    ').length;
    const spec = SPEC.exec(content);
    if (spec) {
      addSpec(titleOf(spec[1] ?? refuse(index + 1, 'a title cannot be empty.')), indent);
    } else if (isRdox) {
      const [, signs = '', title = ''] =
        RDOX_HEADING.exec(content) ?? refuse(index + 1, "expected '== heading' or '* spec'.");
      addHeading(titleOf(title), signs.length);
    } else {
      addHeading(titleOf(content), indent);
    }
    if (open.length > DEEPEST) refuse(index + 1, TOO_DEEP);
  }
  return top.items;
}
