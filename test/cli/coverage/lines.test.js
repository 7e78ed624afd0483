// Runs on every Node: each release writes V8's counts and source maps in its own way.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import ts from 'typescript';
import { project } from '../../support/project.js';
import { specFile } from '../support.js';

// The lines that end in `// no` are those that `run` does not reach.
const TYPED = `// Größe 😀
interface Shape {
  sides: number;
}

export class Counter<T> {
  static start = 0;
  #items: T[] = [];
  add(item: T): this {
    this.#items.push(item);
    return this;
  }
  get size(): number { return this.#items.length; } // no
  async clear(): Promise<void> { // no
    this.#items = []; // no
  } // no
}

class Never {
  field = 1;
  method(): void {} // no
}

function pick(shape: Shape, fallback?: () => string): string {
  if (shape.sides < 0)
    throw new RangeError('negative'); // no
  switch (shape.sides) {
    case 3:
      return 'triangle';
    case 4: // no
      return 'square'; // no
  }
  const name =
    fallback ??
    (() =>
      'other');
  return shape.sides > 9
    ? 'many' // no
    : name();
}

const curried = (a: number) => (b: number) =>
  a + b; // no

export async function run(): Promise<unknown> {
  new Counter<number>().add(1);
  curried(zero());
  for (const each of [] as string[]) {
    console.log(each); // no
  } // no
  try {
    await pick({ sides: 3 } as Shape);
  } catch {
    return Never; // no
  } // no
  /* node:coverage ignore next 3 */
  if (!Counter) {
    return 1;
  }
  /* c8 ignore start */
  if (!Counter)
    return 2;
  /* c8 ignore stop */
  if (!Counter)
    return 3; /* v8 ignore next */
  if (pick({ sides: 5 })) {
    return true;
  } else {
    pick({ sides: 4 }); // no
  } // no
  // no
  return false; // no
  // Hoisted.
  function zero(): number {
    return 0;
  }
}
`;

const notRunIn = (source) =>
  source.split('\n').flatMap((line, at) => (/\/\/ no\r?$/.test(line) ? at + 1 : []));

async function measure(files, { main, packages, args = [] }) {
  const spec = specFile(
    `import { run } from './${main}'; specify('runs', async () => { should(await run()).be.true(); });`,
  );
  const specName = main.endsWith('ts') ? 'a.spec.ts' : 'a.spec.js';
  const measured = project({ ...files, [specName]: spec }, { packages });
  const { code, stdout, stderr } = await measured.specdox(['--coverage', '-f', 'json', ...args]);
  assert.equal(code, 0, stdout + stderr);
  return JSON.parse(stdout);
}

function assertTrue({ coverage }, paths) {
  const figures = coverage.map(({ path, hits, functions, branches }) => ({
    path,
    notRun: hits.lines.flatMap((count, at) => (count === 0 ? at + 1 : [])),
    functions,
    branches,
  }));
  const expected = {
    notRun: notRunIn(TYPED),
    functions: { covered: 6, total: 10 },
    branches: { covered: 6, total: 10 },
  };
  assert.deepEqual(
    figures,
    paths.map((path) => ({ path, ...expected })),
  );
}

const compiled = (target) =>
  ts.transpileModule(TYPED, {
    fileName: '../src/a.ts',
    compilerOptions: { target, module: 'esnext', sourceMap: true, inlineSources: true },
  });
const built = (target, source = TYPED) => ({
  'src/a.ts': source,
  'dist/a.js': compiled(target).outputText,
  'dist/a.js.map': compiled(target).sourceMapText.replace('"a.ts"', '"../src/a.ts"'),
});
const BOTH = `import * as a from './a.ts'; import * as b from './b.ts';
  export const run = async () => (await a.run()) && b.run();`;
const fromWindows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;

describe('The lines, branches and functions that count as run', { concurrency: 2 }, () => {
  for (const loader of ['auto', 'tsx']) {
    it(`are the true ones with --loader ${loader}, as ES module and as CommonJS`, async () => {
      const main = `import { createRequire } from 'node:module'; import * as a from './a.ts';
        const b = createRequire(import.meta.url)('./b.cts');
        export const run = async () => (await a.run()) && b.run();`;
      const files = { 'a.ts': fromWindows(TYPED), 'b.cts': TYPED, 'main.ts': main };
      const args = ['--coverage-exclude=main.ts', `--loader=${loader}`];
      const report = await measure(files, { main: 'main.ts', packages: ['tsx'], args });
      assertTrue(report, ['a.ts', 'b.cts']);
    });
  }

  it('are the same in the registry of module mocks, and add up over fresh copies', async () => {
    const { specdox } = project({
      'a.ts': TYPED,
      'a.css': 'a {}',
      'mocked.js': 'export const f = () => 1;',
      '1.spec.ts': specFile(`import { mockModule, resetModules } from 'specdox/mock';
        import './mocked.js'; import './a.css'; import { run } from './a.ts';
        mockModule('./mocked.js', () => ({}));
        specify('runs twice', async () => { await run(); resetModules(); await (await import('./a.ts')).run(); });`),
      '2.spec.ts': specFile(
        "import { run } from './a.ts'; import './a.css'; specify('runs', async () => { await run(); });",
      ),
      '3.spec.ts': specFile(
        "import { run } from './a.ts'; specify('runs', async () => { await run(); });",
      ),
    });
    const { stdout } = await specdox(['--coverage', '--isolate=modules', '-j1', '-fjson']);
    const report = JSON.parse(stdout);
    assertTrue(report, ['a.ts']);
    const [, calls] = report.coverage[0].hits.functions.find(([, , name]) => name === 'run');
    assert.deepEqual([report.ok, calls, report.notes], [true, 4, []]);
  });

  it("are the same under --vitest, and through each of jest's transformers", async () => {
    const test = `test('runs', async () => { for (const each of all) expect(await each.run()).toBe(true); });`;
    const importing = (...names) =>
      `${names.map((name) => `import * as ${name} from './${name}';`).join('')} const all = [${names}];`;
    const vitest = project(
      {
        'a.ts': TYPED,
        'a.test.ts': `import { expect, test } from 'vitest'; ${importing('a')} ${test}`,
      },
      { packages: ['vitest'] },
    );
    assertTrue(JSON.parse((await vitest.specdox(['--vitest', '--coverage', '-fjson'])).stdout), [
      'a.ts',
    ]);

    const tsconfig = { target: 'es2022', module: 'commonjs', isolatedModules: true };
    const transform = {
      'tsc\\.ts$': ['ts-jest', { tsconfig, diagnostics: false }],
      '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }],
    };
    const jest = project(
      {
        'package.json': JSON.stringify({ jest: { transform, cacheDirectory: '<rootDir>/.cache' } }),
        'swc.ts': TYPED,
        'tsc.ts': TYPED,
        'a.test.ts': importing('swc', 'tsc') + test,
      },
      { packages: ['jest', 'ts-jest', 'typescript', '@swc/jest', '@swc/core'] },
    );
    assertTrue(JSON.parse((await jest.specdox(['--jest', '--coverage', '--format=json'])).stdout), [
      'swc.ts',
      'tsc.ts',
    ]);
  });

  const skip = !process.features.typescript && 'this Node does not strip types';
  it('are the same where Node strips the types', { skip }, async () => {
    const files = { 'a.ts': TYPED, 'b.ts': fromWindows(TYPED), 'main.ts': BOTH };
    const args = ['--loader=node', '--coverage-exclude=main.ts'];
    assertTrue(await measure(files, { main: 'main.ts', args }), ['a.ts', 'b.ts']);
  });

  it('are those of the source, for build output with any form of source map', async () => {
    const { outputText, sourceMapText } = compiled('es2022');
    const code = outputText.replace(/\/\/# sourceMappingURL.*/, '');
    const plain = JSON.parse(sourceMapText);
    const inline = (map) =>
      `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
    const section = { offset: { line: 2, column: 0 }, map: { ...plain, sources: ['../src/c.ts'] } };
    const files = {
      ...built('es2022'),
      ...Object.fromEntries([...'bcd'].map((name) => [`src/${name}.ts`, TYPED])),
      'dist/b.js': `${code}//# sourceMappingURL=maps/b.map`,
      'dist/maps/b.map': JSON.stringify({ ...plain, sourceRoot: '../../src', sources: ['b.ts'] }),
      'dist/c.js': `// A banner.\n\n${code}//# sourceMappingURL=c.map`,
      'dist/c.map': JSON.stringify({ version: 3, sections: [section] }),
      'dist/d.js': `${code}//# sourceMappingURL=${inline({ ...plain, sourceRoot: '../src', sources: ['d.ts'] })}`,
      'main.js': `export async function run() {
        for (const name of 'abcd') await (await import('./dist/' + name + '.js')).run();
        return true;
      }`,
    };
    const report = await measure(files, { main: 'main.js', args: ['--coverage-exclude=main.js'] });
    assertTrue(
      report,
      [...'abcd'].map((name) => `src/${name}.ts`),
    );
  });

  it('are none, with a note, if the build is older than the source', async () => {
    const { coverage, notes } = await measure(built('es2022', `\n${TYPED}`), { main: 'dist/a.js' });
    assert.equal(coverage[0].lines.covered, 0);
    assert.match(notes.join(), /src\/a\.ts counts as not run/);
  });

  it('stay true under --vars, and are none if a debugger has dropped the counts', async () => {
    const module = (first) => ({
      'a.js': `import { Session } from 'node:inspector'; import { should } from 'specdox';
        export function run() { ${first}
          if (!run)
            return false;
          return true;
        }`,
    });
    const checking = module('should(() => should(1).equal(2)).raise(Error);');
    const { coverage } = await measure(checking, { main: 'a.js', args: ['--vars'] });
    assert.deepEqual(coverage[0].uncovered, [[4, 4]]);
    const debugging =
      "const s = new Session(); s.connect(); s.post('Debugger.enable'); s.disconnect();";
    const dropped = await measure(module(debugging), { main: 'a.js' });
    assert.equal(dropped.coverage[0].lines.covered, 0);
    assert.match(dropped.notes.join(), /used a debugger/);
  });

  it('are the same compiled as not, for arrow functions that begin with others', async () => {
    const source = `const never = () => () => () => 1;
      const once = () => () => () => 1;
      const twice = (a) => (b) => (c) => a + b + c;
      const choose = (a) => (a ? () => () => 1 : () => 2);
      function unused(a) {
        return a ?? (() => 1);
      }
      export const run = () => [never, unused, once(), twice(1)(2), choose(1)].length > 0;`;
    const main =
      "import * as a from './a.js'; import * as b from './b.ts'; export const run = () => a.run() && b.run();";
    const { coverage } = await measure(
      { 'a.js': source, 'b.ts': source, 'main.js': main },
      { main: 'main.js' },
    );
    assert.deepEqual(coverage[1].hits, coverage[0].hits);
    assert.deepEqual(coverage[0].functions, { covered: 5, total: 16 });
  });

  it('allow for a byte order mark and CRLF in JavaScript', async () => {
    const body = '() => {\n  if (!run) {\n    return 1; // no\n  } // no\n  return true;\n};\n';
    const files = {
      'a.cjs': fromWindows(`const run = exports.run = ${body}`),
      'b.js': fromWindows(`import a from './a.cjs'; a.run(); export const run = ${body}`),
    };
    const { coverage } = await measure(files, { main: 'b.js' });
    assert.deepEqual(
      coverage.map(({ uncovered }) => uncovered),
      [[[3, 4]], [[3, 4]]],
    );
  });
});

describe('A hint in a comment', () => {
  const FUNCTION = 'export function f() {\n  return 1; // no\n} // no\n';
  const EXEMPT = FUNCTION.replaceAll(' // no', '');
  // For each source: the totals of its functions and of its branches.
  const CASES = {
    'istanbul-next.js': [
      `/* istanbul ignore next: why */\n${EXEMPT}f.a = () => {\n  f(); // no\n}; // no\n`,
      1,
      0,
    ],
    'v8-next.js': [`/* v8 ignore next -- @preserve */\n${EXEMPT}`, 0, 0],
    'v8-count.js': [`/* v8 ignore next 2 */\n${FUNCTION.replace(' // no', '')}`, 0, 0],
    'c8-next.js': [`/* c8 ignore next */\n${FUNCTION}`, 0, 0],
    'node-next.js': [`/* node:coverage ignore next */\n${FUNCTION}`, 0, 0],
    'in-a-string.js': [`export const s = '/* istanbul ignore file */';\n${FUNCTION}`, 1, 0],
    'if.js': ['// istanbul ignore if\nif (!process) {\n  process.exit();\n}\n', 0, 1],
    'no-else.js': ['/* istanbul ignore else */\nif (process) {\n  void 0;\n}\n', 0, 1],
    'else-if.js': [
      `if (!process) {
        void 0; // no
      } /* v8 ignore else */ else if (process) {
        void 0;
      } else {
        void 0;
      }`,
      0,
      3,
    ],
    'operand.js': ['export default process ||\n  /* istanbul ignore next */ (() => 1);\n', 0, 1],
    'members.js': [
      `export class A {
        /* istanbul ignore next */
        one() {
          return this ? 1 : 2;
        }
        two() {} // no
      }
      switch (1) {
        // istanbul ignore next
        case 2:
          break;
        default:
      }`,
      1,
      1,
    ],
    'last-in-block.js': [`{\n  void 0;\n  /* istanbul ignore next */\n}\n${FUNCTION}`, 1, 0],
  };

  it('means what it means in its own tool, also in a file that nothing loads', async () => {
    const sources = Object.entries(CASES).map(([name, [source]]) => [`src/${name}`, source]);
    const imports = sources.map(([path]) => `import './${path}';`).join('');
    const files = {
      ...Object.fromEntries(sources),
      'src/whole.js': `/* v8 ignore file */\n${FUNCTION}`,
      'src/unloaded.js': `/* c8 ignore start */\n${EXEMPT}/* c8 ignore stop */\nf();\n`,
      'main.js': `${imports} import './src/whole.js'; export const run = () => true;`,
    };
    const { coverage } = await measure(files, {
      main: 'main.js',
      args: ['--coverage-include=src'],
    });
    const figures = coverage.map(({ path, hits, functions, branches }) => [
      path.slice('src/'.length),
      [
        hits.lines.flatMap((count, at) => (count === 0 ? at + 1 : [])),
        functions.total,
        branches.total,
      ],
    ]);
    const expected = Object.entries(CASES).map(([name, [source, ...totals]]) => [
      name,
      [notRunIn(source), ...totals],
    ]);
    assert.deepEqual(Object.fromEntries(figures), {
      ...Object.fromEntries(expected),
      'unloaded.js': [[6], 0, 0],
    });
  });
});
