// What a script imports and calls, as far as its syntax tells without running it.
import { sourceOf } from './files.js';
import { type SyntaxNode, syntaxOf, walkSyntax } from './syntax.js';

export interface Script {
  /** Every module specifier, including those of `require`, `import()` and type-only imports. */
  specifiers: string[];
  /** The specifiers that are loaded at run time: all but the type-only imports. */
  loaded: string[];
  /** By local name. `name` is `*` for a whole module or its default export. */
  imported: Map<string, { specifier: string; name: string }>;
  declared: Set<string>;
  calls: ScriptCall[];
  /** Set if the script has a syntax error. Then `specifiers` and `calls` are guessed from its text. */
  isBroken?: true;
}

export interface ScriptCall {
  /** The names in the callee: `['it', 'each']` for `it.each(rows)('title')`. */
  words: string[];
  /** Whether the call runs as the script loads: at the top level, or in a callback of such a call, as of `forEach`. */
  runsAtLoad: boolean;
}

/** This also matches in comments and strings, so it only tells which files are worth parsing. */
const IMPORT_TEXT =
  /\b(?:from|import|require|getBuiltinModule)\s*(?:\(\s*)?['"\x60]([^'"\x60\n]{1,500})['"\x60]/g;
/** Functions that store their callback for later, so that it does not run at load. */
const DEFERS = /^(describe_?shared|shared_?context|defMatchers?|extend)$/i;

export const mentionedIn = (source: string): string[] =>
  Array.from(source.matchAll(IMPORT_TEXT), ([, specifier = '']) => specifier);

function wordsOf(callee: SyntaxNode): string[] {
  const words: string[] = [];
  for (let node = callee; ;) {
    if (node.type === 'Identifier') return [node.name, ...words];
    if (node.type === 'CallExpression') node = node.callee;
    else if (node.type === 'TaggedTemplateExpression') node = node.tag;
    else if (node.type === 'MemberExpression') {
      if (node.property.type === 'Identifier') words.unshift(node.property.name);
      node = node.object;
    } else return ['', ...words];
  }
}

function textOf(node: SyntaxNode | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  const isPlain = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlain ? node.quasis[0]?.value.raw : undefined;
}

/** The module that a declaration or an expression loads. */
function specifierOf(node: SyntaxNode | null): string | undefined {
  if (node?.type === 'AwaitExpression') return specifierOf(node.argument);
  if (node?.type === 'TSExternalModuleReference') return node.expression.value;
  if (node?.type !== 'CallExpression')
    return node && 'source' in node ? textOf(node.source) : undefined;
  const loads = /^(require|getBuiltinModule)$/.test(wordsOf(node.callee).at(-1) ?? '');
  return loads ? textOf(node.arguments[0]) : undefined;
}

const nameOf = (node: SyntaxNode): string => (node.type === 'Identifier' ? node.name : '');

/** Each name that `node` declares, with the name of the member that it takes its value from. */
function bindingsOf(node: SyntaxNode): [local: string, name: string][] {
  if (node.type === 'ImportDeclaration') {
    return node.specifiers.map((each) => [
      each.local.name,
      each.type === 'ImportSpecifier' ? nameOf(each.imported) : '*',
    ]);
  }
  if (!('id' in node) || !node.id) return [];
  if (node.id.type !== 'ObjectPattern') return [[nameOf(node.id), '*']];
  return node.id.properties.flatMap((each) =>
    each.type === 'Property' ? [[nameOf(each.value), nameOf(each.key)] as const] : [],
  );
}

function read(file: string, source: string): Script {
  const { program, comments } = syntaxOf(file, source);
  const script: Script = {
    specifiers: [],
    loaded: [],
    imported: new Map(),
    declared: new Set(),
    calls: [],
  };
  const commented = comments.map(({ start, end }) => source.slice(start, end)).join('');
  if (program.body.length === 0 && source.replace(/\s/g, '') !== commented.replace(/\s/g, '')) {
    // A spec file with a syntax error must fail, not be left out, so guess its imports and calls from the text.
    const words = Array.from(source.matchAll(/(\w+)\s*\(/g), ([, word = '']) => [word]);
    const calls = words.map((each) => ({ words: each, runsAtLoad: true }));
    return { ...script, specifiers: mentionedIn(source), calls, isBroken: true };
  }
  const calledAtLoad = new Set<SyntaxNode>();
  let deferredUntil = 0;
  walkSyntax(program, (node) => {
    const specifier = specifierOf(node);
    if (specifier !== undefined) script.specifiers.push(specifier);
    if (specifier !== undefined && Reflect.get(node, 'importKind') !== 'type')
      script.loaded.push(specifier);
    const from = node.type === 'VariableDeclarator' ? specifierOf(node.init) : specifier;
    for (const [local, name] of bindingsOf(node)) {
      if (from === undefined) script.declared.add(local);
      else script.imported.set(local, { specifier: from, name });
    }
    if (/Function(Declaration|Expression)$/.test(node.type) && !calledAtLoad.has(node))
      deferredUntil = Math.max(deferredUntil, node.end);
    if (node.type !== 'CallExpression') return;
    const words = wordsOf(node.callee);
    script.calls.push({ words, runsAtLoad: node.start >= deferredUntil });
    if (words.some((word) => DEFERS.test(word))) return;
    for (const part of [node.callee, ...node.arguments]) calledAtLoad.add(part);
  });
  return script;
}

const known = new Map<string, { source: string; script: Script }>();

export function scriptOf(file: string): Script {
  const source = sourceOf(file);
  const last = known.get(file);
  if (last?.source === source) return last.script;
  const script = read(file, source);
  known.set(file, { source, script });
  return script;
}

const LIBRARY = /^(?:node:)?(?:assert|chai|earl|expect|should|supertest|unexpected)(?:\/|$)/;
/** A quick text search, so that most files need not be parsed. */
const HINT_OF_LIBRARY = /\b(?:assert|chai|earl|expect|supertest|unexpected)\b|['"]should\b/;

/**
 * Whether a file loads another assertion library, or calls an `assert` or an `expect`. node:assert
 * and chai count nothing, so only the code can tell that a file makes checks with them.
 */
export function checksByOtherMeans(file: string, isExpectCounted = false): boolean {
  if (!HINT_OF_LIBRARY.test(sourceOf(file))) return false;
  const { isBroken, loaded, calls } = scriptOf(file);
  const isCheck = (word: string): boolean =>
    word === 'assert' || (word === 'expect' && !isExpectCounted);
  // Assume that a file which cannot be parsed does make checks.
  return (
    isBroken ??
    (loaded.some((each) => LIBRARY.test(each)) || calls.some(({ words }) => words.some(isCheck)))
  );
}
