// A jest project that uses most of jest, in right and wrong ways. A title says what jest makes of it.
export const config = {
  moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1', '\\.css$': '<rootDir>/support/style.js' },
  moduleDirectories: ['node_modules', 'vendor'],
  modulePaths: ['<rootDir>/lib'],
  setupFiles: ['<rootDir>/support/before.js'],
  setupFilesAfterEnv: ['<rootDir>/support/after.js'],
  globalSetup: '<rootDir>/support/up.js',
  globalTeardown: '<rootDir>/support/down.js',
  testPathIgnorePatterns: ['/node_modules/', '/ignored/'],
  globals: { __DEV__: true },
  clearMocks: true,
};

export const files = {
  'babel.config.json': '{ "plugins": ["@babel/plugin-transform-modules-commonjs"] }',
  'support/style.js': 'module.exports = { isStyle: true };',
  'support/before.js': 'globalThis.steps = [typeof describe];',
  'support/after.js': `
    steps.push(typeof describe);
    expect.extend({ toBeEven: (n) => ({ pass: n % 2 === 0, message: () => n + ' is odd' }) });`,
  'support/up.js': `export default async () => { process.env.UP = 'yes'; globalThis.kept = 'down'; };`,
  'support/down.js': `module.exports = () => require('fs').writeFileSync('down.txt', globalThis.kept);`,
  'support/environment.js': `
    const Node = require('jest-environment-node').default;
    module.exports = class extends Node {
      async setup() { await super.setup(); this.global.custom = 'set up'; }
    };`,
  'src/sum.js': 'export const sum = (a, b) => a + b;\nexport class Till { total() { return 1; } }',
  'src/twice.js': `import { sum } from './sum';\nexport const twice = (n) => sum(n, n);`,
  'src/count.js': 'let count = 0;\nexport const next = () => ++count;',
  'src/mail.js': `export const send = () => 'real';`,
  'src/__mocks__/mail.js': `export const send = () => 'manual';`,
  '__mocks__/clock-package.js': `module.exports = 'manual';`,
  'vendor/clock-package.js': `module.exports = 'real';`,
  'vendor/reads-os.js': `module.exports = () => require('os').hostname();`,
  'lib/on-path.js': `module.exports = 'on path';`,
  'ignored/no.test.js': `test('never runs', () => {});`,

  'words.test.js': `
    import { describe as context, expect as imported, jest as own } from '@jest/globals';
    context(class Named {}, () => {
      it('passes', () => { imported(own.fn()).not.toHaveBeenCalled(); });
      it('fails', () => { expect(1).toBe(2); });
      it(7, () => {});
      xit('is skipped', () => { throw new Error('no'); });
      test.todo('is to do');
    });
    xdescribe('skipped', () => {
      beforeAll(() => { throw new Error('no'); });
      test('inside', () => {});
      test.todo('to do inside');
      describe('deeper', () => { test('inside', () => {}); });
    });
    describe.each([[1, { a: 'x' }], [2, null]])('row %i %p', (n) => {
      test.each\`
        a    | b
        \${n} | \${{ deep: [1] }}
      \`('$a and $b.deep, number $#', ({ a }) => { expect(a).toBe(1); });
    });
    test.each(['one'])('done follows the row %s', (word, done) => { setTimeout(done, 1); });
    test.each([])('an empty table fails', () => {});
    test.failing('failing passes', () => { expect(1).toBe(2); });
    test.failing('failing fails', () => {});
    test.failing.each([1])('failing row %d', async () => { throw new Error('as meant'); });
    test('done with an error', (done) => { setTimeout(done, 1, new Error('bad')); });
    test('done with a text', (done) => { done('bad'); });
    test('done twice', (done) => { done(); done(); });
    test('done and a promise', async (done) => { done(); });
    test('returns a value', () => 5);
    test('generator', function* () { expect(yield Promise.resolve(1)).toBe(1); });
    test('times out', () => new Promise(() => {}), 5);
    test('blocks past its time', () => { for (const end = Date.now() + 15; Date.now() < end;); }, 5);
    test('too few assertions', () => { expect.assertions(2); expect(1).toBe(1); });
    test('no assertions', () => { expect.hasAssertions(); });
    test('enough assertions', async () => {
      expect.assertions(1);
      await expect(Promise.reject(new Error('x'))).rejects.toThrow('x');
    });
    test('catches its own failure', () => { expect(() => expect({ a: 1 }).toEqual({})).toThrow(/toEqual/); });
    test('nests a test', () => { test('inner', () => {}); });
    test('throws from a timer', (done) => { setTimeout(() => { setTimeout(done, 5); throw new Error('late'); }); });
    test('uses the classes of its context', () => {
      expect('a').toEqual(expect.any(String));
      expect(JSON.parse('{"a":[]}')).toStrictEqual({ a: [] });
    });
    describe('concurrent', () => {
      let release;
      const released = new Promise((resolve) => (release = resolve));
      test.concurrent('waits', () => released);
      test.concurrent.each([1])('releases %d', async () => release());
    });`,

  'early.test.js': `
    const early = Promise.reject(new Error('handled later'));
    test('comes first', () => {});
    test('handles an early rejection', () => expect(early).rejects.toThrow());`,

  'hooks.test.js': `
    const log = [];
    const both = (name) => {
      for (const hook of [beforeAll, beforeEach, afterEach, afterAll])
        for (const n of [1, 2]) hook(() => { log.push([name, [beforeAll, beforeEach, afterEach, afterAll].indexOf(hook), n].join('')); });
    };
    describe('outer', () => { both('o'); describe('inner', () => { test('runs', () => {}); both('i'); }); });
    test('order', () => {
      expect(log.join(' ')).toBe('o01 o02 i01 i02 o11 o12 i11 i12 i21 i22 o21 o22 i31 i32 o31 o32');
    });
    describe('this', () => {
      beforeEach(function () { this.shared = 1; });
      test('is shared', function () { expect(this).toEqual({ shared: 1 }); });
    });
    describe('failed beforeAll', () => {
      beforeAll(() => { throw new Error('no'); });
      afterAll(() => { log.push('cleaned'); });
      test('fails one', () => {});
      describe('deeper', () => { test('fails another', () => {}); });
    });
    describe('failed beforeEach', () => {
      beforeEach((done) => done(new Error('no')));
      test('fails', () => { log.push('body'); });
      test.failing('is no expected failure', () => { throw new Error('no'); });
    });
    describe('slow hook', () => { afterEach(() => new Promise(() => {}), 5); test('fails', () => {}); });
    test('cleans up after a failure', () => { expect(log.at(-1)).toBe('cleaned'); });`,
  'after-all.test.js': `afterAll(() => { throw new Error('no'); }); test('passes', () => {});`,
  'idle-hook.test.js': `describe('empty', () => { beforeEach(() => {}); }); test('passes', () => {});`,

  'only.test.js': `
    test('left out', () => {});
    test.todo('to do');
    fdescribe('focused', () => {
      test('runs', () => {});
      test.skip('skipped', () => {});
      describe('deeper', () => { test('runs', () => {}); });
    });
    describe.only('narrowed', () => { test('left out', () => {}); fit('runs', () => {}); });
    describe('hooks', () => { beforeAll(() => { throw new Error('no'); }); test('left out', () => {}); });
    describe.skip('skipped', () => { test.only('left out', () => {}); });`,

  'retry.test.js': `
    jest.retryTimes(2);
    jest.setTimeout(300);
    let tries = 0;
    test('passes on the third try', () => { expect(++tries).toBe(3); });
    test('runs out of time', () => new Promise((resolve) => setTimeout(resolve, 600_000)));`,

  'mocks.test.js': `
    import { twice } from '@/twice';
    import { sum, Till } from './src/sum';
    import { send } from './src/mail';
    import style from './any.css';
    jest.mock('./src/sum');
    jest.mock('./src/mail');
    jest.mock('os', () => ({ hostname: () => 'mocked' }));
    jest.mock('not-there', () => 'virtual', { virtual: true });
    test('automock', () => { sum.mockReturnValue(9); expect([twice(1), new Till().total()]).toEqual([9, undefined]); });
    test('clearMocks', () => { expect(sum).not.toHaveBeenCalled(); });
    test('manual mocks', () => { expect([send(), require('clock-package')]).toEqual(['manual', 'manual']); });
    test('a mock reaches a package', () => { expect(require('reads-os')()).toBe('mocked'); });
    test('virtual', () => { expect(require('not-there')).toBe('virtual'); });
    test('actual', () => { expect(jest.requireActual('./src/sum').sum(1, 2)).toBe(3); });
    test('mapped', () => { expect([style.isStyle, require('on-path')]).toEqual([true, 'on path']); });
    test('registries', () => {
      require('./src/count').next();
      jest.isolateModules(() => { expect(require('./src/count').next()).toBe(1); });
      expect(require('./src/count').next()).toBe(2);
      jest.resetModules();
      jest.doMock('./src/count', () => 'other');
      expect(require('./src/count')).toBe('other');
    });`,

  'plain.test.js': `
    import * as sums from './src/sum';
    import { twice } from './src/twice';
    test('is free of mocks', () => { expect([twice(2), require('./src/count').next()]).toEqual([4, 1]); });
    test('spies on an export', () => { jest.spyOn(sums, 'sum').mockReturnValue(0); expect(twice(2)).toBe(0); });
    test('is prepared', () => {
      expect([steps, __DEV__, process.env.UP, process.env.NODE_ENV]).toEqual([['undefined', 'function'], true, 'yes', 'test']);
      expect(process.env.JEST_WORKER_ID).toBe('1');
      expect(2).toBeEven();
    });
    test('keeps the console from a spy on stdout', () => {
      const write = jest.spyOn(process.stdout, 'write');
      console.log('a line');
      expect(write).not.toHaveBeenCalled();
    });
    test('fails a custom matcher', () => { expect(3).toBeEven(); });
    test('leaves a fake clock and a timer', () => {
      setInterval(() => {}, 1000);
      jest.useFakeTimers({ now: 0 });
      const ring = jest.fn();
      setTimeout(ring, 60_000);
      jest.runAllTimers();
      expect([ring.mock.calls.length, Date.now()]).toEqual([1, 60_000]);
    });
    test('times out in real time', () => new Promise((resolve) => setTimeout(resolve)), 5);`,

  '__tests__/dom.js': `
    /**
     * @jest-environment jsdom
     * @jest-environment-options {"url": "http://localhost/page"}
     */
    test('the window is the global', () => {
      expect([window === globalThis, typeof setImmediate, location.pathname]).toEqual([true, 'undefined', '/page']);
    });
    test('an event handler throws', () => {
      jest.spyOn(console, 'error').mockImplementation(() => {});
      document.body.onclick = () => { throw new Error('in a handler'); };
      document.body.click();
    });
    test('leaves a timer that would throw', () => { setTimeout(() => { throw new Error('stray'); }, 600_000); });`,
  'custom.test.js': `/** @jest-environment ./support/environment.js */
    test('has its environment', () => { expect(custom).toBe('set up'); });`,

  'timing.test.js': `
    /** @jest-environment jsdom */
    let isSettled;
    const leave = () => { isSettled = false; Promise.resolve().then().then().then(() => { isSettled = true; }); };
    describe('promises that a step leaves', () => {
      beforeEach(leave);
      afterEach(() => { expect(isSettled).toBe(true); });
      test('settle before the next', () => { expect(isSettled).toBe(true); leave(); });
    });
    test('counts a check that nobody awaits', () => { expect.assertions(1); expect(Promise.resolve(1)).resolves.toBe(1); });
    test.failing('miscounts, which is not the failure meant', () => { expect.assertions(2); throw new Error('meant'); });
    test.failing('returns a value', () => 5);
    test('sets the exit code', () => { process.exitCode = 3; process.on('exit', () => {}); });
    test('leaves a timer that never fires', () => { setTimeout(() => { throw new Error('stray'); }); });`,

  'no-tests.test.js': 'describe("nothing", () => {});',
  'throws.test.js': `test('never runs', () => {}); describe('body', () => { throw new Error('no'); });`,
  'async-describe.test.js': `describe('body', async () => { test('never runs', () => {}); });`,
  'missing.test.js': `require('./gone'); test('never runs', () => {});`,
  'syntax.test.js': `test('never runs', () => {`,
};
