// Runs on every Node: each release writes V8's counts and source maps in its own way.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import ts from 'typescript';
import { project } from '../../support/project.js';
import { specFile } from '../support.js';
import { assertTrue, measure, TYPED } from './support.js';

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
