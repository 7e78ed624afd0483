// Moves the calls that mock modules above a file's imports. The compiler has given each statement
// lines of its own, so whole lines are moved, together with their mappings.
import type { CallExpression } from 'oxc-parser';
import { type SyntaxNode, syntaxOf, walkSyntax } from '../../base/index.js';
import type { ModuleBody } from '../compile.js';
import { withLinesFirst } from '../source-maps.js';

const OWN_ENTRY = 'specdox/mock';
const OWN_WORDS = ['mockModule', 'hoisted'];
/** Imports that are hoisted too, so that a mock's factory can use them. No mock can change them. */
const EARLY_IMPORTS = /^(specdox(\/mock)?|node:test)$/;

/** Whether a source is worth parsing. `hoists` are another runner's calls, such as `vi.mock`. */
export const mayHoist = (source: string, hoists: string[]): boolean =>
  source.includes(OWN_ENTRY) ||
  (hoists.length > 0 && /\.\s*(\w*[Mm]ock|hoisted)\s*[(<]/.test(source));

function callIn(node: SyntaxNode | null): CallExpression | undefined {
  const isVoid = node?.type === 'UnaryExpression' && node.operator === 'void';
  if (node?.type === 'AwaitExpression' || isVoid) return callIn(node.argument);
  return node?.type === 'CallExpression' ? node : undefined;
}

/** Such as `['vi', 'mock']`. The compiler calls an imported function as `(0, module.name)()`. */
function namesIn(node: SyntaxNode | undefined): string[] {
  if (node?.type === 'Identifier') return [node.name];
  if (node?.type === 'SequenceExpression') return namesIn(node.expressions.at(-1));
  if (node?.type !== 'MemberExpression' || node.computed) return [''];
  return [...namesIn(node.object), node.property.name];
}

interface Binding {
  statement: SyntaxNode;
  specifier: string;
  /** The export that the variable holds, unless it holds the whole module. */
  path: string[];
}

/** The variables that the top level takes from an import or a `require`. */
function bindingsIn(statements: SyntaxNode[]): Map<string, Binding> {
  const bindings = new Map<string, Binding>();
  for (const statement of statements) {
    if (statement.type !== 'VariableDeclaration') continue;
    for (const { id, init } of statement.declarations) {
      const call = callIn(init);
      const [first] = call?.arguments ?? [];
      const isImport = /^(require|__vite_ssr_import__)$/.test(namesIn(call?.callee).join());
      if (!isImport || first?.type !== 'Literal') continue;
      const specifier = String(first.value);
      if (id.type === 'Identifier') bindings.set(id.name, { statement, specifier, path: [] });
      for (const each of id.type === 'ObjectPattern' ? id.properties : []) {
        if (each.type === 'Property' && each.value.type === 'Identifier')
          bindings.set(each.value.name, { statement, specifier, path: namesIn(each.key) });
      }
    }
  }
  return bindings;
}

function lineFinder(code: string): (offset: number) => number {
  const breaks = Array.from(code.matchAll(/[\n\u2028\u2029]|\r(?!\n)/g), ({ index }) => index);
  let line = 0;
  return (offset) => {
    while (line > 0 && (breaks[line - 1] ?? 0) >= offset) line--;
    while ((breaks[line] ?? Infinity) < offset) line++;
    return line;
  };
}

/** Undefined if the body has nothing to move. */
export function hoisted(body: ModuleBody, hoists: string[]): ModuleBody | undefined {
  const { program } = syntaxOf('body.js', body.code);
  const bindings = bindingsIn(program.body);
  const receivers = new Set(hoists.map((name) => name.replace(/\..*/, '')));
  const early = new Set<string>();
  const moved: SyntaxNode[] = [];
  let { code } = body;

  /** The name under which a function was exported, such as `mockModule` or `vi.mock`. */
  const calleeOf = (call: CallExpression | undefined) => {
    const [first = '', ...rest] = namesIn(call?.callee);
    const binding = bindings.get(first);
    const names = binding ? [...binding.path, ...rest] : [first, ...rest];
    const name = names.join('.');
    const isOwn = binding?.specifier === OWN_ENTRY && OWN_WORDS.includes(name);
    return { names, isOwn, isForeign: hoists.includes(name), specifier: binding?.specifier };
  };

  const move = (statement: SyntaxNode, isTopLevel: boolean): void => {
    const calls =
      statement.type === 'ExpressionStatement'
        ? [callIn(statement.expression)]
        : statement.type === 'VariableDeclaration' && isTopLevel
          ? statement.declarations.map(({ init }) => callIn(init))
          : [];
    for (const { isOwn, isForeign, specifier } of calls.map(calleeOf)) {
      if (!isForeign && !(isOwn && isTopLevel)) continue;
      moved.push(statement);
      if (specifier !== undefined) early.add(specifier);
    }
  };

  walkSyntax(program, (node) => {
    if (node.type === 'Program' || node.type === 'BlockStatement')
      for (const statement of node.body) move(statement, node === program);
    if (node.type !== 'CallExpression') return;
    // `import('./x')` as the first argument only gives the factory its types.
    const { isOwn, names } = calleeOf(node);
    const inner = callIn(node.arguments[0] ?? null);
    const [text] = inner?.arguments ?? [];
    const isMocking = isOwn || (receivers.has(names[0] ?? '') && /mock$/i.test(names[1] ?? ''));
    if (!isMocking || !text || namesIn(inner?.callee)[0] !== '__vite_ssr_dynamic_import__') return;
    const { start, end } = node.arguments[0] as SyntaxNode;
    const blank = (from: number, to: number): string => code.slice(from, to).replace(/./g, ' ');
    const kept = blank(start, text.start) + code.slice(text.start, text.end) + blank(text.end, end);
    code = code.slice(0, start) + kept + code.slice(end);
  });

  if (moved.length === 0) return code === body.code ? undefined : { ...body, code };
  const imports = [...bindings.values()]
    .filter(({ specifier }) => early.has(specifier) || EARLY_IMPORTS.test(specifier))
    .map(({ statement }) => statement);
  const directives = program.body.filter((node) => 'directive' in node && node.directive);
  const lineOf = lineFinder(code);
  const inOrder = [...directives, ...imports, ...moved.sort((a, b) => a.start - b.start)];
  const lines = inOrder.flatMap(({ start, end }) => {
    const [first, last] = [lineOf(start), lineOf(end - 1)];
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
  return { ...body, ...withLinesFirst({ ...body, code }, lines) };
}
