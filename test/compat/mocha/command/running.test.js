import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertAsMocha, logging, mochaProject, underSpecdox } from './support.js';

/** Each is a title, the files, the arguments, the counts and the log. */
const AS_MOCHA = [
  [
    'loads every file first, and runs top-level tests before suites, with root hooks for all',
    {
      'test/a.js': `log('load'); describe('A', () => it('a', function () { log('a:' + this.user); }));
      after(() => log('after')); it('top', () => log('topA'));`,
      'test/b.mjs': `await null; log('load'); it('top', function () { log(this.test.parent.suites.length); });
      before(function () { this.user = 'Ann'; }); beforeEach(() => log('-')); ${logging('b')}`,
    },
    [],
    [4, 0, 0],
    'load load - topA - 2 - a:Ann - b after',
  ],
  [
    'runs a file once, though another requires it',
    {
      'test/a.js': `exports.shared = (name) => it(name, () => log(name)); describe('A', () => exports.shared('a'));`,
      'test/b.js': `describe('B', () => require('./a').shared('b')); it('has a main', () => log(typeof require.main.filename));`,
    },
    [],
    [3, 0, 0],
    'string a b',
  ],
  [
    'runs plugins around the root hooks of files',
    {
      'plugin.mjs': `export function mochaGlobalSetup() { this.port = 1; log('setup:' + typeof it); }
      export function mochaGlobalTeardown() { log('teardown:' + this.port); }
      export const mochaHooks = async () => ({ beforeAll: [() => log('B1'), () => log('B2')], afterAll: () => log('A') });
      log(typeof it);`,
      'test/a.js': `before(() => log('b')); after(() => log('a')); ${logging('test')}`,
    },
    ['-r', 'plugin.mjs'],
    [1, 0, 0],
    'undefined setup:function B1 B2 b test A a teardown:1',
  ],
  [
    'counts a failed root before hook once, and still runs the after hooks',
    {
      'test/a.js': `before(() => { throw new Error('no'); }); before(() => log('second')); ${logging('a')}`,
      'test/b.js': `after(() => log('after')); ${logging('b')}`,
    },
    [],
    [0, 1, 0],
    'after',
  ],
  [
    'skips every file from a root before hook',
    {
      'test/a.js': `before(function () { this.skip(); }); ${logging('a')}`,
      'test/b.js': logging('b'),
    },
    [],
    [0, 0, 2],
    '',
  ],
  [
    'runs what hooks define',
    {
      'test/a.js': `before(async () => { await null; it('late', () => log('it')); ${logging('early')} });
      describe('A', () => { before(() => { ${logging('late')} }); it('a', () => log('a')); });`,
    },
    [],
    [4, 0, 0],
    'it a early late',
  ],
  [
    'lets .only choose among all files',
    {
      'test/a.js': `it('top'); describe('A', () => { before(() => log('idle')); it('a'); });`,
      'test/b.js': `describe('B', () => { it.only('b', () => log('b')); it('other');
        describe.only('shut out', () => it('c', () => log('c'))); });
      describe.only('D', () => { it('d', () => log('d')); it('pending'); });`,
    },
    [],
    [2, 0, 1],
    'b d',
  ],
  [
    'tries --grep on the full title',
    {
      'test/a.js': `describe('Stack', () => it('pops', () => log('stack'))); it('Pops too', () => log('top'));`,
    },
    ['-g', '/^pops/i'],
    [1, 0, 0],
    'top',
  ],
  [
    'inverts --fgrep',
    {
      'test/a.js': `describe('a.b', () => { before(() => log('idle')); it('x'); }); ${logging('a-b')}`,
    },
    ['-f', 'a.b', '-i'],
    [1, 0, 0],
    'a-b',
  ],
  [
    'bails with the after hooks run, and exits though a timer is left',
    {
      'test/a.js': `setInterval(() => {}, 99); after(() => log('root'));
      describe('A', () => { after(() => log('after')); it('fails', () => { throw new Error('no'); }); it('next', () => log('next')); });`,
      'test/b.js': logging('b'),
    },
    ['--bail', '--exit'],
    [0, 1, 0],
    'after root',
  ],
  [
    'waits for run() under --delay',
    {
      'test/a.js': `setTimeout(() => { ${logging('late')} run(); }, 30);`,
      'test/b.js': logging('b'),
    },
    ['--delay'],
    [2, 0, 0],
    'b late',
  ],
  [
    'fails once for each leak under --check-leaks',
    {
      'test/a.js': `globalThis.early = 1;
      it('leaks', () => { leak = 1; }); it('again', () => { leak = 2; }); it('may', () => { app1 = $ = 1; });
      describe('A', () => { before(() => { other = 1; }); it('goes on', () => log('on')); });`,
    },
    ['--check-leaks', '--globals', 'app*,$'],
    [4, 2, 0],
    'on',
  ],
  [
    'fails pending tests under --forbid-pending',
    {
      'test/a.js': `it('unwritten'); it.skip('skipped', () => {}); it('skips', function () { log('once'); this.skip(); }); it('runs', () => {});`,
    },
    ['--forbid-pending', '--retries', '2'],
    [1, 3, 0],
    'once',
  ],
  [
    'fails synchronous tests under --async-only',
    {
      'test/a.js': `before(() => {}); it('sync', () => {}); it('done', (done) => done()); it('async', async () => {});`,
    },
    ['-A'],
    [2, 1, 0],
    '',
  ],
  [
    'runs nothing under --dry-run',
    {
      'test/a.js': `before(() => log('hook')); it('pending'); ${logging('a')}`,
    },
    ['--dry-run'],
    [1, 0, 1],
    '',
  ],
  [
    'has the tdd interface',
    {
      'test/a.js': `suite('A', () => { suiteSetup(() => log(typeof describe)); setup(() => log('<')); teardown(() => log('>'));
      suiteTeardown(() => log('end')); test('a', () => log('a')); test.skip('b', () => {}); });`,
    },
    ['--ui', 'tdd'],
    [1, 0, 1],
    'undefined < a > end',
  ],
  [
    'hands on the store of an AsyncLocalStorage from a hook to what follows it',
    {
      'test/a.js': `const storage = new (require('node:async_hooks').AsyncLocalStorage)();
      const logStore = () => log(storage.getStore());
      describe('A', () => {
        before(() => storage.enterWith('suite'));
        it('a', logStore);
        describe('B', () => {
          beforeEach(function (done) { storage.run(this.currentTest.title, () => setTimeout(done)); });
          afterEach(logStore);
          it('b', logStore);
          it('c', async () => { await null; logStore(); });
        });
      });`,
    },
    [],
    [3, 0, 0],
    'suite b b c c',
  ],
  [
    'lets an afterEach count a failure for its test, and goes on',
    {
      'test/a.js': `afterEach(function () { if (this.currentTest.title === 'a') this.test.error(new Error('no')); });
      it('a', () => log('a')); it('b', () => log('b'));`,
    },
    [],
    [2, 1, 0],
    'a b',
  ],
  [
    'tells a hook of the tests in its suite, and of their tries',
    {
      'test/a.js': `describe('A', function () {
        this.retries(1);
        before(function () { log(this.test.parent.total()); this.test.parent.eachTest((test) => log(test.body.length)); });
        afterEach(function () { log(this.currentTest._currentRetry + '/' + this.currentTest._retries); });
        describe('B', () => it('b', () => {}));
        it('a', () => { throw 1; });
      });`,
    },
    [],
    [1, 1, 0],
    '2 18 8 0/1 1/1 0/1',
  ],
  [
    'takes no skip from Object.prototype',
    {
      'test/a.js': `Object.prototype.skip = () => {}; describe('A', () => it('a', () => log('a')));`,
    },
    [],
    [1, 0, 0],
    'a',
  ],
  [
    'has the qunit interface',
    {
      'test/a.js': `function title() { log(this.test.titlePath()); }
      test('top', title); suite('A'); beforeEach(() => log('-')); test('a', title); suite('B'); test('b', title); after(() => log('end'));`,
    },
    ['--ui', 'qunit'],
    [3, 0, 0],
    'top - A,a B,b end',
  ],
  [
    'has the exports interface',
    {
      'test/a.js': `function title() { log(this.test.titlePath()); }
      module.exports = { before: () => log('before'), A: { B: { b: title }, afterEach: () => log('-'), a: title } };`,
    },
    ['--ui', 'exports'],
    [2, 0, 0],
    'before A,a - A,B,b -',
  ],
];

describe('A run under --mocha', { concurrency: 2 }, () => {
  for (const [title, files, args, counts, log] of AS_MOCHA) {
    it(title, () => assertAsMocha(mochaProject(files), args, { counts, log }));
  }

  it("keeps one async context in a spec that mixes mocha's words with specdox's", async () => {
    const made = mochaProject({
      'test/a.js': `const { setup, specify } = require('specdox');
        const storage = new (require('node:async_hooks').AsyncLocalStorage)();
        it('first', () => {});
        describe('A', () => { setup(() => storage.enterWith('a')); it('a', () => log(storage.getStore())); });
        describe('B', () => { beforeEach(() => storage.enterWith('b')); specify('b', () => log(storage.getStore())); });`,
    });
    assert.equal((await underSpecdox(made)).log, 'a b');
  });

  it('blames a late error on the test that caused it, not on the one before', async () => {
    const made = mochaProject({
      'test/a.js': `it('first', () => {}); it('second', () => { setTimeout(() => { throw new Error('late'); }, 200); });`,
    });
    const { code, stdout } = await made.specdox(['--mocha', '--format', 'failures']);
    assert.equal(code, 1);
    assert.match(stdout, /^1\) .*second/m);
  });

  it('gives each file root hooks of its own under --parallel, and sets up once', async () => {
    const hooked = (name) =>
      `before(() => log('own')); it('a', () => log(process.env.PORT + typeof process.env.MOCHA_WORKER_ID + '${name}'));`;
    const made = mochaProject({
      'plugin.js': `exports.mochaGlobalSetup = () => { process.env.PORT = 1; log('setup'); };
        exports.mochaGlobalTeardown = () => log('teardown'); exports.mochaHooks = { afterAll: () => log('after') };`,
      ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`test/${name}.js`, hooked(name)])),
    });
    const { counts, log } = await underSpecdox(made, [
      '--mocha',
      '-p',
      '-j',
      '2',
      '-r',
      './plugin',
    ]);
    assert.deepEqual(counts, [3, 0, 0]);
    assert.match(log, /^setup .* teardown$/);
    assert.equal(
      log.split(' ').sort().join(' '),
      '1stringa 1stringb 1stringc after after after own own own setup teardown',
    );
  });

  it('runs no test once a file has failed to load', async () => {
    const made = mochaProject({
      'test/a.js': logging('a'),
      'test/b.js': "log('once');\nmissing();",
      'test/c.js': "log('c');",
    });
    const { code, stdout } = await made.specdox(['--mocha']);
    assert.match(stdout, /missing is not defined[^]*test\/b\.js:2/);
    assert.deepEqual([code, made.read('log')], [1, 'once ']);
  });

  it('reports the error of an ES module once', async () => {
    const files = { 'test/a.js': 'export const a = missing();', 'test/b.js': '' };
    const made = mochaProject(files, { manifest: { type: 'module' } });
    const { stdout, stderr } = await made.specdox(['--mocha']);
    assert.match(stdout, /0 failures, 1 error\n$/);
    assert.doesNotMatch(stdout, /unhandled rejection/);
    assert.equal(stderr, 'A file failed to load: 1 of 2 files did not run.\n');
  });

  it('prints a command that reruns a failure with the same flags', async () => {
    const made = mochaProject({ 'x y.js': '', 'test/a.js': "\ntest('a', () => missing());" });
    const { stdout } = await made.specdox([
      '--mocha',
      '-u',
      'tdd',
      '-r',
      'x y.js',
      '-g',
      'a',
      '--exit',
    ]);
    assert.match(stdout, /^ {2}specdox --mocha -u=tdd '-r=x y.js' --exit test\/a\.js:2$/m);
    const again = await underSpecdox(made, ['--mocha', '-u=tdd', '-r=x y.js', 'test/a.js:2']);
    assert.deepEqual(again.counts, [0, 1, 0]);
  });

  it('merges its shards, though a file takes two turns', async () => {
    const both = (name) => `it('top', () => {}); ${logging(name)}`;
    const made = mochaProject(
      Object.fromEntries([...'abcd'].map((name) => [`test/${name}.js`, both(name)])),
    );
    for (const index of [1, 2])
      await made.specdox(['--mocha', `--shard=${index}/2`, `--format=json=${index}.json`]);
    const { code, stdout, stderr } = await made.specdox(['merge', '1.json', '2.json']);
    assert.match(stdout, /8 specifications, 0 failures/, stderr);
    assert.equal(code, 0);
  });

  it('fails if run() is never called under --delay', async () => {
    const { code, stdout } = await mochaProject({ 'test/a.js': logging('a') }).specdox([
      '--mocha',
      '--delay',
    ]);
    assert.match(stdout, /--delay waits for run\(\)/);
    assert.equal(code, 1);
  });

  it('refuses .only under --forbid-only, and in CI unless told otherwise', async () => {
    const made = mochaProject({ 'test/a.js': "it.only('a', () => {});" });
    const env = { CI: 'true' };
    assert.match(
      (await made.specdox(['--mocha', '--forbid-only'])).stdout,
      /not allowed under --forbid-only/,
    );
    assert.match((await made.specdox(['--mocha'], { env })).stdout, /CI is set/);
    assert.equal((await made.specdox(['--mocha', '--no-forbid-only'], { env })).code, 0);
  });

  it('may be ended by process.exit in a root after hook, which hides no failure', async () => {
    const made = mochaProject({
      'test/a.js': `setInterval(() => {}, 99); after(() => process.exit(0));
      it('passes', () => {}); it('fails', () => { throw new Error('no'); });`,
    });
    assert.deepEqual((await underSpecdox(made)).counts, [1, 1, 0]);
  });

  it('notes a test that takes longer than --slow', async () => {
    const made = mochaProject({ 'test/a.js': "it('waits', (done) => { setTimeout(done, 20); });" });
    assert.match((await made.specdox(['--mocha', '--slow', '1'])).stdout, /slow: \d+ ms/);
  });

  it("runs the words of specdox and of node:test beside mocha's", async () => {
    const made = mochaProject({
      'test/a.js': `const { context, lazy, should, specify } = require('specdox');
        const two = lazy(() => 2); beforeEach(() => log('-'));
        describe('A', () => it('a', () => should(two()).equal(2)));
        context('B', () => { specify('b', () => should(two()).equal(3)); });`,
      'test/b.js': "require('node:test').test('plain', () => log('plain'));",
    });
    const { counts, log } = await underSpecdox(made);
    assert.deepEqual(counts, [2, 1, 0]);
    assert.equal(log.split(' ').sort().join(' '), '- - plain');
  });
});

describe('A require hook', { concurrency: 2 }, () => {
  const typed = {
    'tsconfig.json':
      '{ "compilerOptions": { "module": "commonjs", "types": [] }, "ts-node": { "transpileOnly": true } }',
    'src/two.ts': 'export enum Two { value = 2 }',
    'test/a.ts':
      "import { it } from 'mocha'; import { Two } from '../src/two';\nit('is two', () => log(Two.value as number));",
  };
  const babel = {
    '.babelrc': '{ "plugins": ["@babel/plugin-transform-modules-commonjs"] }',
    'src/two.js': 'export const two = 2;',
    'test/a.js': "import { two } from '../src/two';\nit('is two', () => log(two));",
  };
  const packages = ['tsx', 'ts-node', '@babel'];
  const env = { BABEL_DISABLE_CACHE: '1' };

  for (const [hook, files, file] of [
    ['@babel/register', babel, 'test/a.js'],
    ['ts-node/register', typed, 'test/a.ts'],
    ['tsx', typed, 'test/a.ts'],
  ]) {
    it(`works with ${hook}, under --mocha and under -r specdox/mocha`, async () => {
      const made = mochaProject(files, {
        packages: packages.filter((name) => hook.startsWith(name)),
      });
      for (const mode of [['--mocha'], ['-r', 'specdox/mocha']]) {
        const { counts, log } = await underSpecdox(made, [...mode, '-r', hook, file], { env });
        assert.deepEqual({ counts, log }, { counts: [1, 0, 0], log: '2' }, mode.join(' '));
      }
    });
  }
});

describe("The package 'mocha'", { concurrency: 2 }, () => {
  const files = {
    'test/a.js':
      "const { suite, test } = require('mocha'); suite('A', () => test('a', () => log('a')));",
    'test/b.mjs':
      "import Mocha, { it } from 'mocha'; Mocha.describe('B', () => it('b', () => log(typeof Mocha.Runner)));",
  };
  for (const [where, hasMocha, log] of [
    ['installed', true, 'a function'],
    ['not installed', false, 'a undefined'],
  ]) {
    it(`gives the words of specdox/mocha where it is ${where}`, async () => {
      const made = mochaProject(files, { hasMocha });
      assert.equal((await underSpecdox(made)).log, log);
      assert.equal(
        (await underSpecdox(made, ['-r', 'specdox/mocha', '-j', '1', ...Object.keys(files)])).log,
        log,
      );
    });
  }
});

describe('A suite that has ended', () => {
  it('lets go of what its hooks made', async () => {
    const made = mochaProject({
      'test/a.js': `let held;
        { describe('A', () => { let fixture; before(() => { held = new WeakRef((fixture = {})); }); it('a', () => fixture); }); }
        describe('B', () => it('b', async () => { await new Promise(setImmediate); gc(); log(held.deref()); }));`,
    });
    for (const mode of [['--mocha'], ['-r', 'specdox/mocha']]) {
      assert.equal(
        (await underSpecdox(made, [...mode, '--node-option=--expose-gc'])).log,
        'undefined',
      );
    }
  });
});
