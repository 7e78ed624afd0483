// What a script imports and calls, as far as its syntax tells without running it.
import { path, sourceOf, type SyntaxNode, syntaxOf, walkSyntax } from '../base/index.js';
import { resolveFrom } from './project-modules.js';
import { isScript, statOf } from './walk.js';

export interface Script {
  /** Also those of `require` and `import()`, and of types. */
  specifiers: string[];
  /** By local name. `name` is `*` for a whole module or its default export. */
  imported: Map<string, { specifier: string; name: string }>;
  declared: Set<string>;
  calls: Call[];
}

export interface Call {
  /** For `it.each(rows)('title')`, it and each. */
  words: string[];
  /** False inside a function, unless that is given to a call which runs at load, as to `forEach`. */
  runsAtLoad: boolean;
}

/** It also matches in comments and strings, so it only tells which files are worth parsing. */
const IMPORT_TEXT =
  /\b(?:from|import|require|getBuiltinModule)\s*(?:\(\s*)?['"\x60]([^'"\x60\n]{1,500})['"\x60]/g;
const ENDINGS = ['', '.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs', '/index.js', '/index.ts'];
/** These keep their function for later. */
const DEFERS = /^(describe_?shared|shared_?context|defMatchers?|extend)$/i;

const mentionedIn = (source: string): string[] =>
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
  const script: Script = { specifiers: [], imported: new Map(), declared: new Set(), calls: [] };
  const commented = comments.map(({ start, end }) => source.slice(start, end)).join('');
  if (program.body.length === 0 && source.replace(/\s/g, '') !== commented.replace(/\s/g, '')) {
    // A spec file with a syntax error must fail, not vanish, so its text has to do.
    const words = Array.from(source.matchAll(/(\w+)\s*\(/g), ([, word = '']) => [word]);
    const calls = words.map((each) => ({ words: each, runsAtLoad: true }));
    return { ...script, specifiers: mentionedIn(source), calls };
  }
  const calledAtLoad = new Set<SyntaxNode>();
  let deferredUntil = 0;
  walkSyntax(program, (node) => {
    const specifier = specifierOf(node);
    if (specifier !== undefined) script.specifiers.push(specifier);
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

/** Whether the file itself loads a module whose specifier matches. */
export function loads(file: string, pattern: RegExp): boolean {
  const matches = (specifier: string): boolean => pattern.test(specifier);
  return mentionedIn(sourceOf(file)).some(matches) && scriptOf(file).specifiers.some(matches);
}

/** The project's own script that a specifier names. A linked workspace package is the project's. */
export function ownScriptFor(specifier: string, importer: string): string | undefined {
  if (/^(node:|specdox($|\/))/.test(specifier)) return undefined;
  const base = path.resolve(importer, '..', specifier);
  const names = [...ENDINGS.map((ending) => base + ending), base.replace(/js(x?)$/, 'ts$1')];
  const file = specifier.startsWith('.')
    ? names.find((name) => statOf(name)?.isFile())
    : resolveFrom(path.dirname(importer), specifier);
  return file && isScript(file) && !file.split(path.sep).includes('node_modules')
    ? file
    : undefined;
}

const ownScriptsFor = (specifiers: string[], importer: string): string[] =>
  [...new Set(specifiers)].flatMap((specifier) => ownScriptFor(specifier, importer) ?? []);

const mentionedScripts = (file: string): string[] =>
  ownScriptsFor(mentionedIn(sourceOf(file)), file);

/** The project's own scripts that `file` imports, and that `isWanted`. */
export function importsOf(file: string, isWanted = (each: string) => each !== file): string[] {
  if (!mentionedScripts(file).some(isWanted)) return [];
  return ownScriptsFor(scriptOf(file).specifiers, file).filter(isWanted);
}

type FileTest = (file: string) => boolean;

function searchBy(test: FileTest, nextOf: (file: string) => string[]): FileTest {
  const known = new Map<string, true | string[]>();
  return (start) => {
    const reached = new Set([start]);
    for (const file of reached) {
      const next = known.get(file) ?? (test(file) || nextOf(file));
      known.set(file, next);
      if (next === true) return true;
      for (const each of next) reached.add(each);
    }
    // None of these leads anywhere, so no later search need follow them.
    for (const file of reached) known.set(file, []);
    return false;
  };
}

/**
 * Returns what tells whether a script, or one that it leads to, passes `test`. The text of such a
 * script must match `hint`, which spares most files the parser.
 */
export function searchImports(hint: RegExp, test: FileTest): FileTest {
  const hasHint = (file: string): boolean => hint.test(sourceOf(file));
  const mayLead = searchBy(hasHint, mentionedScripts);
  return searchBy(
    (file) => hasHint(file) && test(file),
    (file) => importsOf(file, mayLead),
  );
}
