import { type SyntaxNode, syntaxOf, walkSyntax } from '../../base/index.js';

/** A call of `matchInlineSnapshot`, by offsets in its source. */
export interface SnapshotCall {
  /** Where the method name starts, which is the place that a stack trace gives for the call. */
  start: number;
  end: number;
  /** `text` is set for a literal string. */
  args: { start: number; end: number; text: string | undefined }[];
}

function literalIn(node: SyntaxNode): string | undefined {
  if (node.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node.type !== 'TemplateLiteral' || node.quasis.length > 1) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** Finds the calls of `matchInlineSnapshot`, in source order. */
export function findCalls(source: string, path: string): SnapshotCall[] {
  const calls: SnapshotCall[] = [];
  walkSyntax(syntaxOf(path, source).program, (node) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const word = node.callee.property;
    const name = word.type === 'Identifier' ? word.name : literalIn(word);
    if (name !== 'matchInlineSnapshot') return;
    const args = node.arguments.map((arg) => ({
      start: arg.start,
      end: arg.end,
      text: literalIn(arg),
    }));
    calls.push({ start: word.start, end: node.end, args });
  });
  return calls.sort((one, other) => one.start - other.start);
}

/** The titles in every call that looks like a spec or a context: a literal, and later a function. */
export function findTitles(path: string): Set<string> {
  const titles = new Set<string>();
  walkSyntax(syntaxOf(path).program, (node) => {
    if (node.type !== 'CallExpression') return;
    const [first, ...rest] = node.arguments;
    const title = first && literalIn(first);
    if (title !== undefined && rest.some(({ type }) => type.endsWith('FunctionExpression')))
      titles.add(title);
  });
  return titles;
}
