// The only parser in specdox. It is loaded on first use, since most runs parse nothing.
import type { Node, Program } from 'oxc-parser';
import { createRequire } from './built-ins.js';
import { sourceOf } from './files.js';

export type { Node as SyntaxNode };

export interface Syntax {
  /** ESTree, with offsets in UTF-16 units. It is empty if the source has a syntax error. */
  program: Program;
  comments: { value: string; start: number; end: number }[];
}

type Parse = (file: string, source: string) => Syntax;

let parse: Parse | undefined;

export function withoutWarnings<Result>(work: () => Result): Result {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { emitWarning } = process;
  process.emitWarning = () => undefined;
  try {
    return work();
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Loads one of our dependencies, without Node 22.12's warning about `require` of an ES module. */
export const requireLibrary = (name: string): unknown =>
  withoutWarnings((): unknown => createRequire(import.meta.url)(name));

function loadParser(): Parse {
  try {
    const { parseSync } = requireLibrary('oxc-parser') as typeof import('oxc-parser');
    return (file, source) => {
      const lang = /\.[cm]?ts$/.test(file) ? 'ts' : file.endsWith('.tsx') ? 'tsx' : 'jsx';
      return parseSync(file, source, { lang, preserveParens: false });
    };
  } catch {
    // Plain JavaScript must still be read where oxc has no native binary.
    const acorn = requireLibrary('acorn') as typeof import('acorn');
    return (_, source) => {
      for (const sourceType of ['module', 'commonjs'] as const) {
        const comments: import('acorn').Comment[] = [];
        try {
          const options = { ecmaVersion: 'latest', sourceType, onComment: comments } as const;
          return { program: acorn.parse(source, options) as unknown as Program, comments };
        } catch {
          // Try the other source type.
        }
      }
      return { program: { type: 'Program', body: [] } as unknown as Program, comments: [] };
    };
  }
}

export const syntaxOf = (file: string, source = sourceOf(file)): Syntax =>
  (parse ??= loadParser())(file, source);

/** Visits `root` and each node in it, in source order. If `visit` returns false, the node's children are skipped. */
export function walkSyntax(root: Node, visit: (node: Node) => unknown): void {
  // No recursion: a long chain of calls or operators would overflow the stack.
  const waiting: unknown[] = [root];
  while (waiting.length > 0) {
    const next = waiting.pop();
    if (typeof next !== 'object' || next === null) continue;
    if ('type' in next && visit(next as Node) === false) continue;
    for (const inner of Object.values(next).reverse()) waiting.push(inner);
  }
}
