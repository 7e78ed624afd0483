import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { incidentsIn, jestProject, runOurs } from './support.js';

const passing = (...titles) => titles.map((title) => `test('${title}', () => {});`).join('\n');
const plain = { transform: {} };

describe("jest's flags", () => {
  const folder = jestProject(
    {
      'cart.test.js': `describe('Cart', () => { ${passing('adds', 'removes')} });`,
      'slow/user.test.js': `require('../user'); ${passing('logs in')}`,
      'user.js': '',
      'other.check.js': `test('is checked', () => { expect(typeof window).toBe('object'); });`,
      'other.json': JSON.stringify({
        ...plain,
        testRegex: 'check\\.js$',
        reporters: ['default', './user.js'],
      }),
    },
    plain,
  );
  const verdicts = async (...args) => (await runOurs(folder, args)).verdicts;

  it('choose files by regular expressions, and skip the tests that -t leaves out', async () => {
    assert.deepEqual(await verdicts('^CART', '-t', 'cart a', '--max-workers', '50%', '--verbose'), [
      'cart.test.js: Cart adds: passed',
      'cart.test.js: Cart removes: skipped',
    ]);
  });

  it('choose the tests that load a file', async () => {
    const expected = ['slow/user.test.js: logs in: passed'];
    assert.deepEqual(await verdicts('--findRelatedTests', 'user.js'), expected);
  });

  it('take another configuration, override it, and name what is not obeyed', async () => {
    const { verdicts, report } = await runOurs(folder, ['-c', 'other.json', '--env=jsdom']);
    assert.deepEqual(verdicts, ['other.check.js: is checked: passed']);
    assert.deepEqual(report.notices, ['Not obeyed under --jest: reporters (user.js).']);
  });

  it('let a run without tests pass only with --passWithNoTests', async () => {
    assert.notEqual((await folder.specdox(['--jest', 'nothing'])).code, 0);
    assert.equal((await folder.specdox(['--jest', 'nothing', '--passWithNoTests'])).code, 0);
  });

  it('need no --jest where the project is set up for jest', async () => {
    const { code, stdout } = await folder.specdox(['slow']);
    assert.equal(code, 0);
    assert.match(stdout, /1 specification/);
  });

  for (const [args, message] of [
    [['--list', '-u'], /--list runs no spec, so it cannot be combined with --update/],
    [['--json'], /--json is not supported under --jest: write --format json/],
    [['--testTimeout', 'soon'], /--testTimeout takes a whole number, not 'soon'/],
    [['--runInBnad'], /--runInBnad/],
    [['--testRunner=./user.js'], /jest's testRunner \(.*user\.js\) is not supported/],
    [['--preset=gone'], /jest cannot read its configuration[^]*Preset gone not found/],
    [['('], /\( is neither a file nor a regular expression/],
  ]) {
    it(`refuse ${args.join(' ')}`, async () => {
      const { code, stderr } = await folder.specdox(['--jest', ...args]);
      assert.match(stderr, message);
      assert.equal(code, 2);
    });
  }
});

describe('--jest', () => {
  it('says how to install jest', async () => {
    const { code, stderr } = await project().specdox(['--jest']);
    assert.match(stderr, /npm install --save-dev jest/);
    assert.equal(code, 2);
  });

  it('lists, repeats and chooses by tag', async () => {
    const SNAP = '__snapshots__/a.test.js.snap';
    const folder = jestProject(
      {
        'a.test.js': `const log = (text) => require('fs').appendFileSync('log', text); let rounds = 0;
          beforeAll(() => log('all')); beforeEach(() => log('.'));
          test('is steady', () => { expect.assertions(1); expect(1).toMatchSnapshot(); });
          test('wears out', () => { expect(++rounds).toBe(1); });
          test.todo('is to do');`,
        // A further round is no retry, so it must not wait.
        'b.test.js': `jest.retryTimes(1, { waitBeforeRetry: 600_000 }); ${passing('may be retried')}`,
        'c.spec.mjs': `import { specify } from 'specdox'; specify('is ours', { tags: ['slow'] }, () => {});`,
        [SNAP]:
          '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`gone 1`] = `1`;\n',
      },
      plain,
    );
    const listed = await folder.specdox(['--jest', '-i', '--list'], {
      env: { SPECDOX_UPDATE: '1' },
    });
    assert.deepEqual(listed.stdout.trim().split('\n'), [
      'a.test.js:3  is steady',
      'a.test.js:4  wears out',
      'a.test.js:5  is to do (pending)',
      'b.test.js:1  may be retried',
      'c.spec.mjs:1  is ours #slow',
    ]);

    const { verdicts } = await runOurs(folder, ['-i', '--repeat', '3', '--tag', '!slow']);
    assert.deepEqual(verdicts, [
      'a.test.js: is steady: passed',
      'a.test.js: is to do: todo',
      'a.test.js: wears out: failed',
      'b.test.js: may be retried: passed',
    ]);
    assert.equal(folder.read('log'), 'all.....');
    assert.deepEqual(folder.read(SNAP).match(/(gone|steady) \d/g), ['gone 1', 'steady 1']);
  });

  it('runs projects, each by its own configuration', async () => {
    const named = (displayName) => ({ ...plain, displayName, globals: { PROJECT: displayName } });
    const folder = jestProject(
      {
        'api/jest.config.js': `module.exports = ${JSON.stringify({ ...named('api'), resetModules: true, fakeTimers: { enableGlobally: true, now: 5 } })};`,
        'api/a.test.js': `test(PROJECT, () => { expect(Date.now()).toBe(5); });`,
        'web/a.test.js': `test(PROJECT, () => { expect(Date.now()).not.toBe(5); expect(process.env.UP).toBe('web'); });`,
        'web/up.js': `module.exports = (_, project) => { process.env.UP = project.displayName.name; };`,
      },
      { projects: ['api', { ...named('web'), rootDir: 'web', globalSetup: './up.js' }] },
    );
    const both = ['api/a.test.js: api: passed', 'web/a.test.js: web: passed'];
    assert.deepEqual((await runOurs(folder)).verdicts, both);
    assert.deepEqual((await runOurs(folder, ['--selectProjects', 'web'])).verdicts, [both[1]]);
  });

  it('keeps its process whatever a file leaves open, and names what it cannot do', async () => {
    const leaves = `test('leaves', () => {
      setInterval(() => {}, 100);
      require('net').createServer().listen(0, '127.0.0.1');
      require('fs').appendFileSync('pids', process.pid + '\\n');
    });`;
    const folder = jestProject(
      {
        'a.test.js': leaves,
        'b.test.js': leaves,
        'c.test.js': leaves,
        'events.js': `module.exports = class { handleTestEvent() {} };`,
        'x.test.js': `/** @jest-environment ./events.js */ ${passing('never runs')}`,
        'y.test.js': `jest.retryTimes(1, { entireDescribe: true }); ${passing('never runs')}`,
      },
      { ...plain, maxWorkers: 1 },
    );
    const { report } = await runOurs(folder);
    const pids = folder.read('pids').trim().split('\n');
    assert.deepEqual([pids.length, new Set(pids).size], [3, 1]);
    const [events, retries, ...others] = report.files.flatMap(incidentsIn);
    assert.match(events.problems[0].message, /handleTestEvent of .*events\.js is not supported/);
    assert.match(retries.problems[0].message, /entireDescribe/);
    assert.deepEqual(others, []);
  });

  it('runs ES modules, with the flag of Node that jest needs for them', async () => {
    const folder = jestProject(
      {
        'real.mjs': 'export default "real";',
        'late.cjs': `module.exports = () => import('./real.mjs');`,
        ...Object.fromEntries(
          ['a', 'b'].map((name) => [
            `${name}.test.mjs`,
            `
          import { jest } from '@jest/globals';
          import { should } from 'specdox';
          import late from './late.cjs';
          jest.unstable_mockModule('./real.mjs', () => ({ default: '${name}' }));
          test('mocks', async () => { should((await late()).default).equal('${name}'); });`,
          ]),
        ),
      },
      plain,
    );
    const run = await runOurs(folder, ['-i'], {
      env: { NODE_OPTIONS: '--experimental-vm-modules' },
    });
    assert.deepEqual(run.verdicts, ['a.test.mjs: mocks: passed', 'b.test.mjs: mocks: passed']);
    assert.equal(run.report.totals.requirements, 2);
  });
});
