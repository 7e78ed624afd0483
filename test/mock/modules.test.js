// Runs on every Node: module mocks must not depend on Node's hooks, which differ between releases.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertPasses, assertProblem, commonJsSpec, outcomeOf, spec } from '../loader/support.js';
import { project } from '../support/project.js';

const WORDS = '{ fn, hoisted, mockModule, resetModules, spyOn }';
const mocking = (body) => spec(`import ${WORDS} from 'specdox/mock';${body}`);

const sources = {
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  'src/mail.ts': `export const send = (to: string) => 'real ' + to; export const from = 'shop';
    export default function connect() { return 'real'; }`,
  'src/orders.ts': `import connect, { send } from '@/mail'; export const order = () => send('ann');
    export const status = () => connect();`,
  'src/barrel.js': "export * from './mail.js'; export { default as connect } from './mail';",
  'src/counter.js': 'export let count = 0; export const add = () => ++count;',
  'src/even.js':
    "import { odd } from './odd.js'; export function even(n) { return n === 0 || odd(n - 1); }",
  'src/odd.js':
    "import { even } from './even.js'; export const early = typeof even; export function odd(n) { return n !== 0 && even(n - 1); }",
  'src/store.ts': `class Base { inherited() { return 'real'; } }
    export class Store extends Base { static open() { return 'real'; } #rows = [1]; get size() { return this.#rows.length; } read() { return this.#rows; } }
    export const store = new Store(); export const limits = { most: 3, list: [1], check() { return 'real'; } }; export const when = new Date(0);`,
  'src/clock.ts': "export const now = () => 'real'; export const zone = 'UTC';",
  'src/__mocks__/clock.ts': "export { zone } from '../clock'; export const now = () => 'manual';",
  'src/legacy.cjs': `const fs = require('fs'); const pad = require('pad'); const { send } = require('./mail');
    module.exports = () => [fs.readFileSync('x'), pad(), send('bob')];`,
  'src/default.js': "export default class { static open() { return 'real'; } }",
  'src/parts/index.js': "export * from './first.js';",
  'src/parts/first.js':
    "import { first as other } from './index.js'; export const first = () => 'real'; export const fromBarrel = () => other();",
  'src/parts/inner.js': "import './outer.js'; export * from '../counter.js';",
  'src/parts/outer.js': "export * from './inner.js';",
  'node_modules/compiled/index.js': `Object.defineProperty(exports, '__esModule', { value: true });
    exports.default = 'own';
    Object.defineProperty(exports, 'helped', { enumerable: true, get: () => () => 'real' });`,
  '__mocks__/paint.js': "export default 'manual';",
  'node_modules/paint/index.js': "module.exports = 'real';",
  'node_modules/pad/package.json':
    '{ "exports": { "import": "./pad.mjs", "require": "./pad.js" } }',
  'node_modules/pad/pad.js': "module.exports = () => 'real';",
  'node_modules/pad/pad.mjs': "export default () => 'real';",
  'node_modules/tools/index.js': "Object.assign(exports, { hidden: 'named' });",
};

const specs = {
  'factory.spec.ts': mocking(`
    import { order, status } from './src/orders';
    import * as barrel from './src/barrel.js';
    import { add, count } from './src/counter.js';
    import * as counter from './src/counter.js';
    import { hidden } from 'tools';
    const { send } = hoisted(() => ({ send: fn(() => 'fake') }));
    mockModule(import('./src/mail.js'), async (importOriginal) => ({ ...(await importOriginal()), send, default: () => 'fake' }));
    specify('reaches each specifier of the file, before the imports', () => {
      assert.deepEqual([order(), status(), send.mock.calls], ['fake', 'fake', [['ann']]]);
    });
    specify('reaches re-exports', () => assert.deepEqual([barrel.send, barrel.from, barrel.connect()], [send, 'shop', 'fake']));
    specify('keeps bindings live', () => assert.deepEqual([add(), count, hidden], [1, 1, 'named']));
    specify('spies on an export', () => { spyOn(counter, 'add').mockReturnValue(7); assert.equal(add(), 7); });
    specify('runs a module again', async () => {
      resetModules();
      assert.deepEqual([(await import('./src/counter.js')).count, (await import('./src/orders')).order()], [0, 'fake']);
    });`),
  'circle.spec.js': mocking(`
    import { even, half } from './src/even.js';
    import { early, odd } from './src/odd.js';
    mockModule('./src/even.js', async (importOriginal) => ({ ...(await importOriginal()), half: 'added' }));
    specify('mocks a module that its original leads back to', () => assert.deepEqual([even(4), odd(4), half, early], [true, false, 'added', 'function']));
    specify('loads a circle from both ends at once', async () => {
      resetModules();
      const [a, b] = await Promise.all([import('./src/odd.js'), import('./src/even.js')]);
      assert.deepEqual([a.odd(3), b.even(3)], [true, false]);
    });`),
  'automock.spec.ts': mocking(`
    import fs, { readFileSync } from 'fs';
    import paint from 'paint';
    import { now, zone } from './src/clock';
    import { limits, Store, store, when } from './src/store';
    mockModule('./src/store'); mockModule('./src/clock'); mockModule('paint'); mockModule('node:fs');
    specify('makes spies of functions, classes and methods', () => {
      const made = new Store();
      assert.deepEqual([made.read(), made.inherited(), made.size, Store.open(), store.read(), limits.check()], Array(6).fill(undefined));
      assert.deepEqual([Store.mock.calls.length, Store.prototype.read.mock.contexts[0], made instanceof Store], [1, made, true]);
      assert.deepEqual([limits.most, limits.list, +when], [3, [], 0]);
    });
    specify('mocks a built-in module', async () => {
      readFileSync.mockReturnValue('fake');
      assert.deepEqual([fs.readFileSync('x'), await fs.promises.readFile('x')], ['fake', undefined]);
    });
    specify('takes __mocks__', () => assert.deepEqual([now(), zone, paint], ['manual', 'UTC', 'manual']));`),
  'legacy.spec.cjs': commonJsSpec(`
    const legacy = require('./src/legacy.cjs');
    const ${WORDS} = require('specdox/mock');
    mockModule('node:fs', () => ({ ...require('node:fs'), readFileSync: () => 'file' }));
    mockModule('pad', () => () => 'padded');
    mockModule('@/mail', () => ({ send: fn(() => 'sent') }));
    specify('mocks for require', () => assert.deepEqual(legacy(), ['file', 'padded', 'sent']));
    specify('and for import', async () => assert.equal((await import('pad')).default(), 'padded'));`),
  'scoped.spec.ts': mocking(`
    const order = async () => (await import('./src/orders')).order();
    specify('is real at first', async () => assert.equal(await order(), 'real ann'));
    context('A context', () => {
      beforeAll(() => mockModule('./src/mail', () => ({ send: () => 'context' })));
      specify('has a mock of its own', async () => {
        await mockModule('./src/mail', () => ({ send: () => 'spec' }));
        assert.equal(await order(), 'spec');
      });
      specify("has the context's", async () => assert.equal(await order(), 'context'));
    });
    specify('is real again', async () => assert.equal(await order(), 'real ann'));`),
  'traps.spec.js': mocking(`
    import { createRequire } from 'node:module';
    import os, { hostname } from 'node:os';
    import { fromBarrel } from './src/parts/first.js';
    import * as inner from './src/parts/inner.js';
    import * as outer from './src/parts/outer.js';
    import Store from './src/default.js';
    import { helped } from 'compiled';
    import legacy from './src/legacy.cjs';
    mockModule('./src/legacy.cjs', () => ({ name: 'fake' }));
    specify('gives CommonJS its whole exports as the default', () => assert.equal(legacy.name, 'fake'));
    void mockModule('os', async (importOriginal) => ({ ...(await importOriginal()), hostname: () => 'fake' }));
    mockModule('./src/parts/index.js'); mockModule('./src/default.js'); mockModule('compiled');
    specify('replaces a member of the default export too', () => assert.deepEqual([hostname(), os.hostname(), os.EOL], ['fake', 'fake', '\\n']));
    specify('reaches createRequire', () => assert.equal(createRequire(import.meta.url)('node:os').hostname(), 'fake'));
    specify('mocks a barrel that its part imports', () => assert.equal(fromBarrel(), undefined));
    specify('completes export * in a circle', () => assert.deepEqual(Object.keys(outer), ['count', 'add']));
    specify('mocks a default class, and the getters of compiled code', () => assert.deepEqual([Store.open(), helped()], [undefined, undefined]));`),
  'compiled.spec.cts': mocking(`import { order } from './src/orders'; import own from 'compiled';
    mockModule('./src/mail', async () => ({ send: () => 'fake' }));
    specify('mocks for CommonJS that is written with imports', () => assert.deepEqual([order(), own], ['fake', 'own']));`),
  'unmocked.spec.ts': spec(`import { order } from './src/orders'; import { readFileSync } from 'fs';
    specify('sees no mock of another file', () => assert.deepEqual([order(), readFileSync.mock], ['real ann', undefined]));`),
};

describe('mockModule', { concurrency: 2 }, () => {
  const app = project({ ...sources, ...specs });
  for (const isolate of ['process', 'modules', 'none']) {
    it(`replaces files, packages and built-in modules under --isolate ${isolate}`, () =>
      assertPasses(app, 24, ['--isolate', isolate, '-j', '1']));
  }

  it('shares the modules of a preload, and holds from a preload where each file has its own', async () => {
    const preloaded = project({
      ...sources,
      'count.js': "import { add } from './src/counter.js'; import './src/orders'; add();",
      'mocks.js': mocking("mockModule('./src/mail', () => ({ send: () => 'preload' }));"),
      'a.spec.js':
        mocking(`import { count } from './src/counter.js'; import { order } from './src/orders';
        mockModule('./src/mail', () => ({ send: () => 'own' }));
        specify('sees the count, and its own mock', () => assert.deepEqual([count, order()], [1, 'own']));`),
      'b.spec.js': spec(`import { order } from './src/orders';
        specify('sees the mock', () => assert.equal(order(), 'preload'));`),
    });
    const both = ['-r', './count.js', '-r', './mocks.js'];
    await assertPasses(preloaded, 2, [...both, '--isolate', 'modules', '-j', '1']);
    await assertPasses(preloaded, 1, ['-r', './count.js', '--no-isolate', 'a.spec.js']);
    const { problems } = await outcomeOf(preloaded, [...both, '--no-isolate', 'b.spec.js']);
    assert.match(problems['b.spec.js'][0].message, /mockModule must be imported .*--no-isolate/);
  });

  it('names each mistake with its line', async () => {
    const uses = "import { order } from './src/orders'; order;";
    const wrong = project({
      ...sources,
      'missing.spec.js': mocking("\nmockModule('./src/gone.js', () => ({}));"),
      'early.spec.ts': mocking(
        `${uses} const send = fn();\nmockModule('./src/mail', () => {\nreturn { send }; });`,
      ),
      'import.spec.ts': mocking(`${uses}\nconst early = hoisted(() =>\norder()); resetModules;`),
      'throws.spec.ts': mocking(
        `${uses}\nmockModule('./src/mail', async () => {\nthrow new Error('no mail'); });`,
      ),
      'nothing.spec.ts': mocking(`${uses}\nmockModule('./src/mail', () => {});`),
      'export.spec.ts': mocking(
        `${uses}\nmockModule('./src/mail', () => ({})); specify('orders', order);`,
      ),
      'async.spec.cjs':
        "const { mockModule } = require('specdox/mock');\nmockModule('pad', async () => ({}));\nrequire('pad');",
      'line.spec.ts': mocking(
        `enum E { A }\nspecify('fails', () => {\nassert.equal(E.A, 1);\n});\nmockModule('paint');`,
      ),
    });
    const run = await outcomeOf(wrong, ['--no-isolate']);
    assertProblem(
      run,
      'missing.spec.js',
      /Cannot find module '.\/src\/gone.js'/,
      'missing.spec.js:2',
    );
    assertProblem(run, 'early.spec.ts', /'send' before init[^]*hoisted/, 'early.spec.ts:3');
    assertProblem(run, 'import.spec.ts', /an import before init.*hoisted/, 'import.spec.ts:3');
    assertProblem(
      run,
      'throws.spec.ts',
      /mockModule\('.\/src\/mail'\) threw: no mail\n.*hoisted/,
      'throws.spec.ts:3',
    );
    assertProblem(run, 'nothing.spec.ts', /must return the exports/, 'nothing.spec.ts:2');
    assertProblem(run, 'export.spec.ts', /no export named send/, 'src/orders.ts:1');
    assertProblem(run, 'async.spec.cjs', /is async.*require/, 'async.spec.cjs:2');
    assertProblem(run, 'line.spec.ts', /0/, 'line.spec.ts:3');
    assert.equal(run.specs.find(({ title }) => title === 'fails').place.line, 2);
  });

  it('says what to run where there is no loader', async () => {
    const { node, specdox } = project({ 'a.spec.js': mocking("mockModule('node:fs');") });
    const plain = await node(['--test', 'a.spec.js']);
    assert.match(
      plain.stdout,
      /mockModule needs the loader of specdox: run this file with npx specdox/,
    );
    const byNode = await specdox(['--loader', 'node']);
    assert.match(byNode.stdout, /leave out --loader node/);
    assert.deepEqual([plain.code, byNode.code], [1, 1]);
  });
});
