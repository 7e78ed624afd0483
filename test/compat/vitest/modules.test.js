// Runs on every Node: vitest's files are loaded, mocked and kept apart by hooks into Node.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { agreed, assertOnlyMarkedFail, major, vitestProject } from './support.js';

const header = "import { expect, test, vi } from 'vitest';\n";

const sources = {
  'src/mail.ts': `export const send = (to: string) => 'sent ' + to; export const port = 25;
    export class Box { open() { return 'real'; } } export default { list: [1], ping: () => 'pong' };`,
  'src/shop.ts': "import { send } from './mail'; export const buy = () => send('ann');",
  'src/price.js': 'export const price = () => 1;',
  'src/__mocks__/price.js': 'export const price = () => 2;',
  'src/count.ts': 'export let count = 0; export const next = () => ++count;',
  'node_modules/old/package.json': '{ "name": "old" }',
  'node_modules/old/index.js': 'Object.assign(module.exports, { hidden: 1 });',
  'node_modules/matchers/package.json':
    '{ "name": "matchers", "type": "module", "exports": "./index.js" }',
  'node_modules/matchers/index.js': `import { expect } from 'vitest';
    expect.extend({ toBeTwo: (n) => ({ pass: n === 2, message: () => 'not two' }) });`,
  '__mocks__/old.js': 'export const hidden = 2;',
};

const mocking = {
  'factory.test.ts': `import { buy } from './src/shop'; import * as mail from './src/mail';
    import { readFileSync } from 'node:fs'; import { price } from './src/price'; import { hidden } from 'old';
    const { spy } = vi.hoisted(() => ({ spy: vi.fn(() => 'fake') }));
    vi.mock('./src/mail', async (original) => ({ send: spy, port: (await original()).port + 1 }));
    vi.mock('node:fs', () => ({ readFileSync: () => 'text' }));
    vi.mock('./src/price'); vi.mock('old');
    test('factory', () => { expect([buy(), mail.port, readFileSync()]).toEqual(['fake', 26, 'text']); });
    test('require', () => { expect(require('node:fs').statSync).toBeDefined(); });
    test('__mocks__', () => { expect([price(), hidden]).toEqual([2, 2]); });
    test('a missing export FAILS', () => { mail.Box; });
    test('importActual', async () => { expect((await vi.importActual('./src/mail')).port).toBe(25); });`,
  'auto.test.ts': `import api, { Box, port, send } from './src/mail'; import { next } from './src/count';
    vi.mock(${major > 1 ? "import('./src/mail')" : "'./src/mail'"});
    ${major > 1 ? "vi.mock('./src/count', { spy: true }); test('spy', () => { expect(next()).toBe(1); expect(next).toHaveBeenCalledOnce(); });" : ''}
    test('automock', () => {
      expect([send('a'), new Box().open(), api.ping(), api.list, port]).toEqual([undefined, undefined, undefined, [], 25]);
      ${major > 1 ? 'expect(new Box().open).not.toHaveBeenCalled();' : ''}
      vi.mocked(send).mockReturnValue('x');
      expect(send('a')).toBe('x');
    });
    ${major > 2 ? "test('mockObject', () => { expect(vi.isMockFunction(vi.mockObject({ a: { b() {} } }).a.b)).toBe(true); });" : ''}`,
  'later.test.ts': `import * as mail from './src/mail'; import { buy } from './src/shop'; import { hidden } from 'old';
    test('spyOn an export', () => { vi.spyOn(mail, 'send').mockReturnValue('spied'); expect(buy()).toBe('spied'); });
    test('CommonJS', () => { expect([hidden, typeof __dirname, typeof require]).toEqual([1, 'string', 'function']); });
    test('resetModules', async () => {
      (await import('./src/count')).next();
      vi.resetModules();
      expect((await import('./src/count')).count).toBe(0);
    });
    test('doMock', async () => {
      vi.doMock('./src/count', () => ({ count: 9 }));
      expect((await import('./src/count')).count).toBe(9);
      vi.doUnmock('./src/count');
      expect((await import('./src/count')).count).toBe(0);
    });
    test('importMock', async () => { expect((await vi.importMock('./src/shop')).buy()).toBe(undefined); });
    test('dynamicImportSettled', async () => {
      let loaded;
      import('./src/price').then((module) => { loaded = module; });
      await vi.dynamicImportSettled();
      expect(loaded).toBeDefined();
    });`,
};

/** Each copy sees nothing of the others, and leaves as much behind as it can. */
const untidy = (environment) => `// @vitest-environment ${environment}
${header}import 'matchers'; import { createServer } from 'node:net'; import { appendFileSync } from 'node:fs';
import { next } from './src/count'; import { send } from './src/mail';
test('starts clean', () => {
  appendFileSync('pids', process.pid + '\\n');
  expect([next(), send('a'), globalThis.left, process.env.LEFT, vi.isFakeTimers()]).toEqual([1, 'sent a', undefined, undefined, false]);
  expect([vi.isMockFunction(Math.random), expect.toBeLeft]).toEqual([false, undefined]);
  expect(1).not.toEqual(2);
  expect(2).toBeTwo();
  expect(7).toMatchInlineSnapshot('7');
  expect(typeof document).toBe('${environment === 'node' ? 'undefined' : 'object'}');
});
test('leaves a mess', async () => {
  await new Promise((resolve) => createServer().listen(0, '127.0.0.1', resolve));
  setInterval(() => {}, 1000);
  vi.stubGlobal('left', 1).stubEnv('LEFT', '1').useFakeTimers();
  vi.spyOn(Math, 'random');
  vi.doMock('./src/mail', () => ({}));
  expect.extend({ toBeLeft: () => ({ pass: true }) });
  expect.addEqualityTesters([() => true]);
  expect.addSnapshotSerializer({ test: () => true, serialize: () => 'left' });
});`;

describe('Modules under --vitest', () => {
  it('are mocked as vitest mocks them', async () => {
    const files = Object.entries(mocking).map(([name, source]) => [name, header + source]);
    const run = await agreed(vitestProject({ ...sources, ...Object.fromEntries(files) }));
    assertOnlyMarkedFail(run);
  });

  it('are fresh for each file, in one process, whatever a file leaves behind', async () => {
    const files = ['node', 'happy-dom', 'node'].map((name, at) => [`${at}.test.js`, untidy(name)]);
    const made = vitestProject({ ...sources, ...Object.fromEntries(files) }, ['happy-dom']);
    const { code, stdout, results } = await made.ours(['--no-file-parallelism']);
    assert.deepEqual([code, results.length], [0, 6], stdout);
    assert.equal(new Set(made.read('pids').trim().split('\n')).size, 1);
  });
});
