// What the checks of a real suite cost the compiler. Hono's tests are compiled as they are, with
// vitest's `expect`; with each check rewritten to `should`; and with each check untyped, as a base.
// Needs the declarations: `npm run build`. HONO names a checkout of the commit, or else it is fetched.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const COMMIT = '28a9c128912de19f3fb28b00ae289c9b93f6f392';
const modules = join(import.meta.dirname, 'node_modules');

const WORDS = {
  toBe: 'be',
  toEqual: 'resemble',
  toStrictEqual: 'equal',
  toBeNull: 'be.null',
  toBeUndefined: 'be.undefined',
  toBeDefined: 'be.defined',
  toBeTruthy: 'be.truthy',
  toBeFalsy: 'be.falsy',
  toBeInstanceOf: 'be.instanceOf',
  toBeGreaterThan: 'be.above',
  toBeGreaterThanOrEqual: 'be.atLeast',
  toBeLessThan: 'be.below',
  toBeLessThanOrEqual: 'be.atMost',
  toMatch: 'match',
  toMatchObject: 'match',
  toContain: 'include',
  toHaveLength: 'have.length',
  toHaveProperty: 'have.property',
  toThrow: 'raise',
  toThrowError: 'raise',
  toBeCalled: 'be.called',
  toHaveBeenCalled: 'be.called',
  toBeCalledTimes: 'be.calledTimes',
  toHaveBeenCalledTimes: 'be.calledTimes',
  toBeCalledWith: 'be.calledWith',
  toHaveBeenCalledWith: 'be.calledWith',
  toHaveBeenLastCalledWith: 'be.lastCalledWith',
  toHaveBeenNthCalledWith: 'be.nthCalledWith',
};

function checkout() {
  const folder = process.env.HONO ?? join(modules, '.hono');
  if (existsSync(join(folder, 'src'))) return folder;
  execFileSync('git', ['init', '-q', folder]);
  const git = (...args) => execFileSync('git', args, { cwd: folder });
  git('fetch', '-q', '--depth=1', 'https://github.com/honojs/hono', COMMIT);
  git('checkout', '-q', 'FETCH_HEAD');
  return folder;
}

/** Each `expect(x).toBe(y)` and `expect(x).not.toBe(y)` whose word has a spelling here. */
function checksIn(node, found = []) {
  if (ts.isPropertyAccessExpression(node) && Object.hasOwn(WORDS, node.name.text)) {
    const start =
      node.expression.name?.text === 'not' ? node.expression.expression : node.expression;
    if (start.expression?.text === 'expect' && start.arguments?.length === 1)
      found.push({ start: start.expression, word: node.name });
  }
  ts.forEachChild(node, (child) => void checksIn(child, found));
  return found;
}

function rewrite(source, start) {
  const checks = checksIn(source);
  if (start === 'expect' || checks.length === 0) return { text: source.text, count: checks.length };
  const edits = checks.flatMap((check) => [
    [check.start, 'should'],
    [check.word, WORDS[check.word.text]],
  ]);
  let { text } = source;
  for (const [node, word] of edits.sort(([one], [other]) => other.end - one.end))
    text = text.slice(0, node.getStart()) + word + text.slice(node.end);
  return { text: `${text}\n${start}`, count: checks.length };
}

/** `start` is the line that declares `should`, or 'expect' to leave the checks as they are. */
export function compile(start, extra = []) {
  const src = join(checkout(), 'src');
  const options = {
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    jsx: ts.JsxEmit.ReactJSX,
    jsxImportSource: 'hono/jsx',
    types: [join(modules, 'vitest/globals'), 'node'],
    typeRoots: [join(import.meta.dirname, '../node_modules/@types')],
    paths: {
      specdox: [join(import.meta.dirname, '../dist/index.d.ts')],
      vitest: [join(modules, 'vitest/dist/index.d.ts')],
      'hono/jsx/*': [join(src, 'jsx/*')],
    },
  };
  const tests = ts.sys.readDirectory(src, ['.ts', '.tsx'], [], ['**/*.test.*']);
  const host = ts.createCompilerHost(options, true);
  const { readFile } = host;
  let checks = 0;
  host.readFile = (name) => {
    if (!tests.includes(name)) return readFile(name);
    const source = ts.createSourceFile(name, readFile(name), options.target, true);
    const { text, count } = rewrite(source, start);
    checks += count;
    return text;
  };
  const program = ts.createProgram([...tests, ...extra], options, host);
  const errors = tests.flatMap((name) =>
    program.getSemanticDiagnostics(program.getSourceFile(name)),
  );
  return { checks, errors, instantiations: program.getInstantiationCount() };
}

export function types() {
  const base = compile('declare const should: any;');
  const should = "import { should } from 'specdox';";
  const words = join(import.meta.dirname, '../test/types/matchers-of/words.ts');
  const tools = {
    vitest: ['expect'],
    specdox: [should],
    'specdox, with jest-dom and jest-extended': [should, [words]],
  };
  const lineOf = ({ file, start }) =>
    `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line}`;
  const known = new Set(base.errors.map(lineOf));
  return [
    ['types of', 'checks', 'refused', 'instantiations'],
    ...Object.entries(tools).map(([name, args]) => {
      const { checks, errors, instantiations } = compile(...args);
      const refused = new Set(errors.map(lineOf).filter((line) => !known.has(line)));
      return [name, checks, refused.size, instantiations - base.instantiations];
    }),
  ];
}
