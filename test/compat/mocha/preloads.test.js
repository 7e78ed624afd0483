import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { countsOf, reportOf, underNode } from './support.js';

const withRootHooks = (files) =>
  project({
    log: '',
    'globals.cjs': `
      globalThis.log = (word) => require('node:fs').appendFileSync('log', word + ' ');
      before(function () { this.user = 'Ann'; log('before'); });
      beforeEach(() => log('each'));
      after(() => log('after'));`,
    'test/a.js': `await null;
      describe('A', () => it('one', function () { log('a:' + this.user); }));
      beforeEach(() => log('own'));`,
    'test/b.cjs': `describe('B', () => it('two', function () { log('b:' + this.user); }));`,
    'test/helper.js': `throw new Error('not a spec');`,
    ...files,
  });

const plugins = {
  'plugin.js': `await null;
    export const mochaGlobalSetup = () => log('setup');
    export const mochaGlobalTeardown = () => log('teardown');
    export const mochaHooks = async () => ({
      beforeAll(done) { setTimeout(() => done(log('BEFORE'))); },
      beforeEach: [function () { log('EACH:' + this.currentTest.title); }],
      afterAll: () => log('AFTER'),
    });`,
  'plugin.cjs': `exports.mochaHooks = { afterEach() { log('DOWN'); } };`,
};

const command = async (suites, ...args) =>
  reportOf(
    await suites.specdox([
      '-r',
      'specdox/mocha',
      '-r',
      './globals.cjs',
      '-f',
      'json',
      '-j',
      '1',
      ...args,
    ]),
  );

describe('The root hooks of a preloaded module', { concurrency: 2 }, () => {
  it("run in each spec's process, and never in the runner's", async () => {
    const suites = withRootHooks();
    const flags = ['--require=specdox/mocha', '--require=./globals.cjs', '--test-concurrency=1'];
    await underNode(suites, [...flags, 'test/a.js', 'test/b.cjs']);
    assert.equal(suites.read('log'), 'before each own a:Ann after before each b:Ann after ');
  });

  it('are found through a quoted path in NODE_OPTIONS', async () => {
    const suites = withRootHooks({ 'a plug-in.cjs': plugins['plugin.cjs'] });
    const env = { NODE_OPTIONS: String.raw`--require "./a\ plug-in.cjs"` };
    await underNode(suites, ['--import=./globals.cjs', 'test/b.cjs'], { env });
    assert.match(suites.read('log'), /DOWN/);
  });

  it('may be exported, and then come first', async () => {
    const suites = withRootHooks(plugins);
    const flags = [
      '--require',
      './plugin.cjs',
      '--import=./globals.cjs',
      '--import',
      './plugin.js',
    ];
    await underNode(suites, [...flags, 'test/b.cjs']);
    assert.equal(
      suites.read('log'),
      'setup BEFORE before EACH:two each b:Ann DOWN AFTER after teardown ',
    );
  });

  it('serve files that have moved over to the words of specdox', async () => {
    const suites = withRootHooks({
      'moved.js': `import { specify } from 'specdox'; specify('x', () => log('moved'));`,
    });
    await underNode(suites, ['--import=./globals.cjs', 'moved.js']);
    assert.equal(suites.read('log'), 'before each moved after ');
  });
});

describe('The command with -r specdox/mocha', { concurrency: 2 }, () => {
  it('finds the suites, and takes exported root hooks', async () => {
    const suites = withRootHooks(plugins);
    assert.deepEqual(countsOf((await command(suites, '-r', './plugin.cjs')).files), [2, 0, 0]);
    assert.equal(
      suites.read('log'),
      'before each own a:Ann DOWN after before each b:Ann DOWN after ',
    );
  });

  it('runs preloaded root hooks once under --no-isolate', async () => {
    const suites = withRootHooks(plugins);
    const { files } = await command(suites, '--no-isolate', '-r', './plugin.js');
    assert.deepEqual(countsOf(files), [2, 0, 0]);
    const tests = 'EACH:one each own a:Ann EACH:two each b:Ann';
    assert.equal(suites.read('log'), `setup BEFORE before ${tests} AFTER after teardown `);
  });

  it('skips every file of the process from a preloaded before', async () => {
    const suites = withRootHooks({ 'globals.cjs': `before(function () { this.skip(); });` });
    assert.deepEqual(countsOf((await command(suites, '--no-isolate')).files), [0, 0, 2]);
  });

  it('selects tests by title and by line', async () => {
    for (const args of [['--no-isolate', '-n', 'B two'], ['test/c.js:3']]) {
      const suites = withRootHooks({
        'test/c.js': `describe('C', () => {
          describe('D', () => { before(() => log('never')); it('x', () => log('never')); });
          it('y', function () { log('b:' + this.user); });
        });`,
      });
      assert.deepEqual(countsOf((await command(suites, ...args)).files), [1, 0, 0]);
      assert.equal(suites.read('log'), 'before each b:Ann after ');
    }
  });

  it('bails at a failed test, but not at a try that is repeated', async () => {
    const suites = withRootHooks({
      'bail.js': `let tries = 0;
        it('a', () => { if (tries++ === 0) throw new Error('boom'); }).retries(1);
        it('b', () => { throw new Error('boom'); });
        it('c', () => {});`,
    });
    const { totals } = await command(suites, '--bail', 'bail.js');
    assert.deepEqual([totals.passed, totals.errors, totals.notRun], [1, 1, 1]);
  });
});

describe("A project's settings for mocha", { concurrency: 2 }, () => {
  const limitsIn = async (files, env) => {
    const probe = `it('x', function () { console.log(this.timeout(), this.retries(), this.slow()); });`;
    const suites = project({ 'a.cjs': probe, ...files });
    const { stdout, stderr } = await suites.node(['--import=specdox/mocha', 'a.cjs'], { env });
    return /^\d+ -?\d+ \d+$/m.exec(stdout)?.[0] ?? stderr;
  };

  it('are read from MOCHA_OPTIONS, then .mocharc, then package.json', async () => {
    const files = {
      '.mocharc.yml': '# retries: 9\ntimeout: 1\nretries: 2 # enough\nspec: test/**/*.js\n',
      'package.json': '{ "mocha": { "timeout": 1, "retries": 1, "slow": 3 } }',
    };
    assert.equal(await limitsIn(files, { MOCHA_OPTIONS: '--bail --timeout=4s' }), '4000 2 3');
  });

  it('may be JSON with comments, or a script', async () => {
    const json = '{ /* "slow": 1, */ "spec": "a/*.js", "timeout": "5s", // why\n "slow": 7 }';
    assert.equal(await limitsIn({ '.mocharc.json': json }), '5000 -1 7');
    assert.equal(
      await limitsIn({ '.mocharc.cjs': 'module.exports = { timeout: false };' }),
      '0 -1 75',
    );
  });
});
