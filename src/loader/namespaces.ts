// Rewrites the two uses of a TypeScript namespace that oxc does not compile: an exported variable,
// and a name that an earlier block of the same namespace has exported. No line moves.
import type { Statement } from 'oxc-parser';
import { entryIn, type SyntaxNode, syntaxOf, walkSyntax } from '../base/index.js';

/** The values that a statement declares. */
function namesDeclaredBy(node: SyntaxNode | null): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ExportNamedDeclaration':
      return namesDeclaredBy(node.declaration);
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesDeclaredBy(id));
    case 'ObjectPattern':
      return node.properties.flatMap((each) =>
        namesDeclaredBy(each.type === 'Property' ? each.value : each),
      );
    case 'ArrayPattern':
      return node.elements.flatMap(namesDeclaredBy);
    case 'AssignmentPattern':
      return namesDeclaredBy(node.left);
    case 'RestElement':
      return namesDeclaredBy(node.argument);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
      return namesDeclaredBy(node.id);
    default:
      return [];
  }
}

type Edit = [start: number, end: number, text: string];

/** `export let a` becomes a local variable, which the namespace reads and writes. */
function exportingVariables(statement: Statement, self: string): Edit[] {
  if (statement.type !== 'ExportNamedDeclaration') return [];
  const { declaration, start, end } = statement;
  if (declaration?.type !== 'VariableDeclaration' || declaration.kind === 'const') return [];
  const members = namesDeclaredBy(declaration).map(
    (name) => `${name}: { enumerable: true, get: () => ${name}, set: (_) => { ${name} = _; } }`,
  );
  return [
    [start, start + 'export'.length, ' '.repeat('export'.length)],
    [end, end, `;Object.defineProperties(${self}, { ${members.join()} });`],
  ];
}

export function withPlainNamespaces(file: string, source: string): string {
  if (!/^\s*(export\s+)?namespace\s+[\w$.]+\s*\{/m.test(source)) return source;
  const edits: Edit[] = [];
  walkSyntax(syntaxOf(file, source).program, (parent) => {
    if (parent.type === 'TSModuleDeclaration' && parent.declare) return false;
    if (parent.type !== 'Program' && parent.type !== 'TSModuleBlock') return true;
    const exported = new Map<string, Set<string>>();
    for (const each of parent.body) {
      const node = each.type === 'ExportNamedDeclaration' ? each.declaration : each;
      if (node?.type !== 'TSModuleDeclaration' || node.declare || !node.body) continue;
      const name = source.slice(node.id.start, node.id.end);
      const self = name.replace(/.*\./, '');
      const { body: statements, start } = node.body;
      const earlier = entryIn(exported, name, () => new Set());
      const own = statements.flatMap(namesDeclaredBy);
      const taken = [...earlier].filter((other) => !own.includes(other));
      if (taken.length > 0)
        edits.push([start + 1, start + 1, `const { ${taken.join()} } = ${self};`]);
      for (const statement of statements) {
        edits.push(...exportingVariables(statement, self));
        if (statement.type === 'ExportNamedDeclaration')
          for (const declared of namesDeclaredBy(statement)) earlier.add(declared);
      }
    }
    return true;
  });
  return edits
    .sort(([a, aEnd], [b, bEnd]) => b - a || bEnd - aEnd)
    .reduce((text, [start, end, put]) => text.slice(0, start) + put + text.slice(end), source);
}
