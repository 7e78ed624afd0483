// Runs on every Node: the hooks for import and require differ between releases.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { assertPasses, assertProblem, commonJsSpec, outcomeOf, spec, tsconfig } from './support.js';

const sources = {
  'src/kinds.ts': `
    export enum Colour { Red, Green }
    export const enum Size { Small = 1 }
    export namespace Shapes { export const sides = 4; }
    export interface Box { size: number }
    export class Shop { constructor(readonly name: string) {} }
    export let count = 0;
    export const add = () => ++count;
    export default function open() {}`,
  'src/index.ts': "export * from './kinds.js';",
  'src/data.json': '{ "name": "data", "a-b": 1 }',
  'src/stale.ts': "export default 'source';",
  'src/stale.js': "throw new Error('an old build');",
  'src/old.cts': 'const n: number = 1; module.exports = { n };',
  'src/assigned.cts': "import path = require('node:path'); export = path.sep;",
  'src/modern.mts': "export const kind: string = 'module';",
  'src/thread.ts': `import { parentPort } from 'node:worker_threads'; import { Colour } from '@/index';
    parentPort ? parentPort.postMessage(Colour.Green) : process.send!(Colour.Green);`,
};

const language = spec(`
  import { fork } from 'node:child_process';
  import { once } from 'node:events';
  import { Worker } from 'node:worker_threads';
  import { add, Box, Colour, count, Shapes, Shop, Size } from './src';
  import open from '@/kinds';
  import data, { name } from './src/data.json';
  import stale from './src/stale.js';
  import { n } from './src/old.cjs';
  import separator from './src/assigned.cjs';
  import { kind } from './src/modern.mjs';
  specify('compiles the language', () => {
    const box: Box = { size: Size.Small };
    assert.deepEqual([Colour[1], Shapes.sides, new Shop('a').name, box.size], ['Green', 4, 'a', 1]);
    assert.deepEqual([add.name, open.name, Shop.name], ['add', 'open', 'Shop']);
    assert.deepEqual([add(), count], [1, 1]);
    let isClosed = false;
    { using file = { [Symbol.dispose]: () => void (isClosed = true) }; }
    assert.ok(isClosed);
  });
  specify('resolves', async () => {
    assert.deepEqual([data['a-b'], name, stale, n, separator, kind], [1, 'data', 'source', 1, '/', 'module']);
    assert.equal((await import('./src/kinds')).Shop, Shop);
    assert.match(import.meta.url, /a\\.spec\\.ts/);
  });
  specify('serves threads and forks', async () => {
    const file = new URL('src/thread.ts', import.meta.url);
    const heard = [new Worker(file), fork(file)].map((other) => once(other, 'message'));
    assert.deepEqual((await Promise.all(heard)).flat().filter(Boolean), [1, 1]);
  });`);

const paths = { '@/*': ['./src/*'] };

describe('The loader', { concurrency: 2 }, () => {
  const app = project({
    ...sources,
    'tsconfig.json': tsconfig({ paths }),
    'a.spec.ts': language,
    'b.spec.cts': `import assert from 'node:assert/strict'; import { specify } from 'specdox';
      import { Colour } from '@/index';
      specify('is CommonJS', () => assert.deepEqual([Colour.Green, require('./src/old').n, typeof __dirname], [1, 1, 'string']));`,
    'c.spec.cjs': commonJsSpec(`specify('requires TypeScript', () => {
      assert.deepEqual([require('./src').Colour.Green, require('@/old.cts').n], [1, 1]);
    });`),
  });

  for (const isolate of ['process', 'modules', 'none']) {
    it(`runs TypeScript as ES modules and as CommonJS, under --isolate ${isolate}`, () =>
      assertPasses(app, 5, ['--isolate', isolate]));
  }

  it('makes CommonJS of a file with imports where tsconfig.json asks for it', () =>
    assertPasses(
      project({
        ...sources,
        'package.json': '{}',
        'tsconfig.json': tsconfig({ paths, module: 'nodenext' }),
        'a.spec.ts': `${language}
          specify('is the main script', () => assert.deepEqual([__filename, require.main], [import.meta.filename, module]));`,
        'b.spec.ts': spec(`import open, { Colour } from './src/kinds'; import { Shop } from './src';
          await null;
          specify('awaits', () => assert.deepEqual([Colour.Red, open.name, Shop.name], [0, 'open', 'Shop']));`),
      }),
      5,
    ));

  it("works with node:test's module mocks, and reads CommonJS packages as a bundler would", () =>
    assertPasses(
      project({
        ...sources,
        'tsconfig.json': tsconfig({ paths, module: 'esnext' }),
        'node_modules/tools/index.js': `Object.defineProperty(exports, '__esModule', { value: true });
          Object.assign(exports, { default: 'own', hidden: 1, other: 2 });`,
        'a.spec.ts': spec(`import own, { hidden } from 'tools'; import * as tools from 'tools';
          specify('imports', () => assert.deepEqual([own, hidden, tools.other], ['own', 1, 2]));
          specify('mocks', async (t) => {
            const mock = t.mock.module('./src/kinds.js', { namedExports: { count: 7 } });
            assert.equal((await import('@/index')).count, 7);
            mock.restore();
            assert.equal((await import('@/kinds')).count, 0);
          });`),
        'typeless/package.json': '{}',
        'typeless/b.spec.ts': spec(
          "specify('has __dirname', () => assert.match(__dirname, /typeless$/));",
        ),
      }),
      3,
    ));

  it('serves plain JavaScript what Node cannot load, and else stays out of its way', () =>
    assertPasses(
      project({
        ...sources,
        'src/guarded.js': 'export const env = import.meta.env?.MODE;',
        'src/mode.js': 'export const mode = import.meta.env.MODE;',
        'a.spec.js':
          spec(`import { env } from './src/guarded.js'; import { createRequire } from 'node:module';
          specify('is plain', async () => {
            await assert.rejects(import('./missing.js'), { code: 'ERR_MODULE_NOT_FOUND' });
            assert.throws(() => createRequire(import.meta.url)('optional'), { code: 'MODULE_NOT_FOUND' });
            const native = process.report.getReport().sharedObjects.filter((name) => name.includes('oxc'));
            assert.deepEqual([env, native, process.sourceMapsEnabled, process.execArgv], [undefined, [], false, []]);
          });`),
        'b.spec.js': spec(`import { mode } from './src/mode.js';
          specify('imports TypeScript', async () => assert.deepEqual([mode, (await import('./src')).Colour.Green], ['test', 1]));`),
      }),
      2,
    ));

  it('names the place of each fault, and runs the other files', async () => {
    const broken = project({
      'tsconfig.json': tsconfig({ paths }),
      'src/syntax.ts': "const é = 'é';\nconst a: = 1;",
      'src/throws.ts':
        'enum E { A }\n\n\nexport function fail(): never { throw new Error("thrown"); }',
      'src/throws.cts':
        'enum E { A }\n\n\nexport function fail(): never { throw new Error("thrown"); }',
      'syntax.spec.ts': "import './src/syntax';",
      'relative.spec.ts': "enum E { A }\nimport './src/gone';",
      'required.spec.cts': "enum E { A }\nimport './src/gone';",
      'paths.spec.ts': "\n\nimport '@/gone';",
      'alias.spec.js': "\nimport '~/gone';",
      'asset.spec.ts': "\nimport './gone.css';",
      'export.spec.ts': "enum E { A }\nimport { gone } from './src/throws';\ngone();",
      'throws.spec.ts': spec("import { fail } from './src/throws'; specify('fails', fail);"),
      'throws.spec.cts': spec("import { fail } from './src/throws.cjs'; specify('fails', fail);"),
      'json/tsconfig.json': '{\n"compilerOptions" {} }',
      'json/a.spec.ts': '',
      'circle/tsconfig.json': '{ "extends": "./base.json" }',
      'circle/base.json': '{ "extends": "./tsconfig.json" }',
      'circle/a.spec.ts': '',
      'right.spec.ts': spec("specify('passes', () => {});"),
    });
    for (const isolate of ['process', 'none']) {
      const run = await outcomeOf(broken, ['--isolate', isolate, '--alias', '~=./lib']);
      assert.equal(run.code, 1);
      assertProblem(run, 'syntax.spec.ts', /Unexpected token/, 'src/syntax.ts:2');
      assertProblem(run, 'relative.spec.ts', /Cannot find module .*gone/, 'relative.spec.ts:2');
      assertProblem(run, 'required.spec.cts', /Cannot find module .*gone/, 'required.spec.cts:2');
      assertProblem(
        run,
        'paths.spec.ts',
        /entry '@\/\*' of tsconfig.json .*src.gone/,
        'paths.spec.ts:3',
      );
      assertProblem(run, 'alias.spec.js', /alias '~' leads to .*lib.gone/, 'alias.spec.js:2');
      assertProblem(run, 'asset.spec.ts', /Cannot find module .*gone\.css/, 'asset.spec.ts:2');
      assertProblem(run, 'export.spec.ts', /export named 'gone'/, 'export.spec.ts:2');
      assertProblem(run, 'throws.spec.ts', /thrown/, 'src/throws.ts:4');
      assertProblem(run, 'throws.spec.cts', /thrown/, 'src/throws.cts:4');
      assertProblem(
        run,
        'json/a.spec.ts',
        /json.tsconfig.json is not valid/,
        'json/tsconfig.json:2',
      );
      assert.match(
        run.problems['circle/a.spec.ts'][0].message,
        /circle.tsconfig.json.*circle.base.json/,
      );
      assert.equal(run.problems['right.spec.ts'], undefined);
    }
  });

  it('lets CommonJS require specdox, whichever loader and mode', async () => {
    const body = commonJsSpec("specify('passes', () => {});");
    const files = { 'a.spec.cjs': body, 'b.spec.cts': body };
    const withTsx = project(files, { packages: ['tsx'] });
    await assertPasses(withTsx, 2, ['--isolate', 'modules']);
    await assertPasses(withTsx, 2, ['--loader', 'tsx']);
  });
});
