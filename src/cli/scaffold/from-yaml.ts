import { CST, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseAllDocuments } from 'yaml';
import type { Node, Pair } from 'yaml';
import { MAX_DEPTH, MAX_LINES, OutlineError, TOO_DEEP, TOO_LONG } from './outline.js';
import type { Outline, OutlineItem } from './outline.js';

const QUOTE_IT = 'If it is part of a title, put the title in quotes.';
const SIGN = `YAML gives a meaning to a leading * & ! ? [ or {. ${QUOTE_IT}`;
const HASH = `YAML reads # as the start of a comment. ${QUOTE_IT}`;

/** Whether the comment on a line of its own is a context such as `#pop:`, with specs below it. */
function isContext(line: string, next = ''): boolean {
  const indentOf = (text: string): number => text.search(/\S/);
  const least = indentOf(line) + (/^\s*- /.test(next) ? 0 : 1);
  return /^\s*#[^\s#].*:\s*$/.test(line) && !/^\s*#/.test(next) && indentOf(next) >= least;
}

/** Collects the comments, which the parser would scatter over its nodes, and limits the titles before parsing. */
function scan(text: string): Outline {
  const outline: Outline = { items: [], comments: [], warnings: [] };
  const lines = text.split('\n');
  let [line, titles, isScalarNext] = [1, 0, false];
  for (const token of new Lexer().lex(text)) {
    const type: string | null = isScalarNext ? null : CST.tokenType(token);
    isScalarNext = type === 'scalar';
    if (/scalar|-start/.test(type ?? '') && ++titles > MAX_LINES)
      throw new OutlineError(line, TOO_LONG);
    if (/^(anchor|tag|explicit-key-ind)$/.test(type ?? '')) throw new OutlineError(line, SIGN);
    if (type === 'comment') {
      const whole = lines[line - 1] ?? '';
      const before = whole.slice(0, whole.length - token.length);
      const isGlued = /^#[^\s#]/.test(token);
      const mayBeTitle = /[^\s:'"\]}|>] $/.test(before) && !/^(\s*-|---) $/.test(before);
      const isTitle = isGlued && (mayBeTitle || /^\s*-\s+$/.test(before));
      if (isTitle || isContext(whole, lines[line]?.trim() ? lines[line] : lines[line + 1]))
        throw new OutlineError(line, HASH);
      if (mayBeTitle) outline.warnings.push({ text: HASH, line });
      const kept = mayBeTitle ? whole.replace(/^\s*(- +)?/, '') : token.replace(/^#+\s*/, '');
      if (kept !== '') outline.comments.push({ text: kept, line });
    }
    line += token.split('\n').length - 1;
  }
  return outline;
}

export function fromYaml(text: string): Outline {
  const outline = scan(text);
  const lineCounter = new LineCounter();
  const lineOf = (node: Node): number => lineCounter.linePos(node.range?.[0] ?? 0).line;
  const refuse = (node: Node, reason: string): never => {
    throw new OutlineError(lineOf(node), reason);
  };
  const isBlank = (node: unknown): boolean =>
    !isNode(node) || (isScalar(node) && node.type === 'PLAIN' && node.value === '');

  /** Refuses whatever YAML would silently drop from a title, or add to it. */
  function specOf(node: Node): OutlineItem {
    if (!isScalar(node)) {
      return refuse(node, SIGN);
    }
    if (
      node.type === 'PLAIN' &&
      /\n[ \t]*[-*+] /.test(text.slice(node.range?.[0], node.range?.[1]))
    ) {
      refuse(
        node,
        'YAML would join the list below this line to its title. End the line with a colon.',
      );
    }
    const title = String(node.value).trim() || refuse(node, 'a title cannot be empty.');
    return { title, line: lineOf(node) };
  }

  function itemOf({ key, value }: Pair, map: Node, depth: number): OutlineItem {
    const item = isNode(key) ? specOf(key) : refuse(map, 'a title cannot be empty.');
    if (isBlank(value)) return item;
    if (isScalar(value)) {
      const advice = 'Put one title in quotes, or list the specs of a context below it.';
      refuse(value, `'${item.title}: ${String(value.value)}' can be read in two ways. ${advice}`);
    }
    return { ...item, items: itemsOf(value, depth + 1) };
  }

  function itemsOf(node: unknown, depth: number): OutlineItem[] {
    if (!isNode(node) || isBlank(node)) return [];
    if (depth > MAX_DEPTH) refuse(node, TOO_DEEP);
    if (isMap(node)) return node.items.map((pair) => itemOf(pair, node, depth));
    if (!isSeq(node)) return [specOf(node)];
    return node.items.flatMap((item) => (isSeq(item) ? [specOf(item)] : itemsOf(item, depth)));
  }

  // The failsafe schema has only strings, so 404 and yes stay as they were typed.
  const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter };
  outline.items = parseAllDocuments(text, options).flatMap(({ errors, warnings, contents }) => {
    const error = errors[0] ?? warnings.find(({ code }) => code === 'BAD_DIRECTIVE');
    if (error) {
      const { line } = lineCounter.linePos(error.pos[0]);
      throw new OutlineError(line, `this is not valid YAML. ${error.message}.`);
    }
    if (isScalar(contents) && !isBlank(contents)) {
      refuse(contents, 'an outline is a list of titles, or contexts that end in a colon.');
    }
    return itemsOf(contents, 0);
  });
  return outline;
}
