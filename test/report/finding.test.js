// Runs on every Node: each reads the flags for reporters from other places.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { tsImport } from 'tsx/esm/api';
import { project } from '../support/project.js';
import { PLAIN, SPECS } from './support.js';

const FAILING = `${SPECS} specify('fails', () => { should(1).equal(2); });`;
const PASSING = `${PLAIN} test('passes', () => {});`;

describe('Bare node --test', { concurrency: 2 }, () => {
  const { node } = project({
    'a.spec.js': FAILING,
    'b.test.js': PASSING,
    'c.test.js': '// This file runs, though it has no tests.',
    'spec/stack.js': FAILING,
    'spec/helper.js': '',
    'test/found.spec.js': PASSING,
    'dist/a.spec.js': FAILING,
    'types.spec.d.ts': '',
  });
  const run = (...args) => node(['--test', '--test-reporter=specdox', ...args]);

  it('is told which spec files its pattern left out, and how to run them', async () => {
    const { stdout, code } = await run();
    assert.match(stdout, /\nnode --test did not run a\.spec\.js, spec\/stack\.js, .* npx specdox/);
    assert.equal(code, 0);
  });

  it('is not told of the files in another shard', async () => {
    const { stdout } = await run('--test-shard=1/3');
    assert.match(stdout, /did not run a\.spec\.js, spec\/stack\.js, since/);
  });

  it('is told nothing when it was given its files', async () => {
    assert.match((await run('b.test.js')).stdout, /^(?![^]*did not run)[^]*- passes/);
  });
});

describe('A reporter finds its destination', { concurrency: 2 }, () => {
  for (const section of ['nodeOptions', 'testRunner', 'test']) {
    it(`under ${section} in node.config.json, on a Node that reads it`, async (t) => {
      const run = (reporter) => {
        const options = { 'test-reporter': reporter, 'test-reporter-destination': ['stdout'] };
        const config = JSON.stringify({ [section]: options });
        return project({ 'a.spec.js': FAILING, 'node.config.json': config }).node(
          ['--experimental-default-config-file', '--test', 'a.spec.js'],
          { env: { FORCE_COLOR: '1', GITHUB_ACTIONS: 'true' } },
        );
      };
      if (!(await run('junit')).stdout.startsWith('<?xml')) return t.skip('this Node does not');
      const { stdout, stderr } = await run('specdox');
      assert.ok(stdout.includes('\x1b[31m1 specification (1 requirement), 1 failure'), stdout);
      assert.match(stderr, /^::error file=a\.spec\.js/m);
    });
  }

  it("when Node's reporter of the same name runs beside it", async () => {
    const { node, read } = project({ 'a.spec.js': FAILING });
    const flags = Object.entries({ junit: 'node.xml', 'specdox/junit': 'stdout' }).flatMap(
      ([name, to]) => [`--test-reporter=${name}`, `--test-reporter-destination=${to}`],
    );
    const { stdout } = await node(['--test', ...flags, 'a.spec.js']);
    assert.match(stdout, /<failure type="AssertionError"/);
    assert.match(read('node.xml'), /<failure type="testCodeFailure"/);
  });

  it('by its own file on Windows, on a drive or a share, or in a package', async () => {
    const source = '../../src/report/output/destination.ts';
    const { isInModule } = await tsImport(source, import.meta.url);
    const cases = [
      ['./mine.cjs', 'C:\\app', 'c:\\App\\mine.cjs'],
      ['.\\my own.js', 'C:\\app', 'file:///C:/app/my%20own.js'],
      ['./mine.js', '\\\\server\\share', 'file://server/share/mine.js'],
      ['file://server/share/mine.cjs', 'C:\\app', '\\\\server\\share\\mine.cjs'],
      ['@team/mine/short', 'C:\\app', 'C:\\app\\node_modules\\@team\\mine\\lib\\short.cjs'],
    ];
    for (const [specifier, folder, frame] of cases) {
      const stack = `Error\n    at ${frame}:1:1`;
      assert.equal(isInModule(stack, specifier, folder, true), true, specifier);
      assert.equal(isInModule(stack, './other.js', folder, true), false, specifier);
    }
  });
});
