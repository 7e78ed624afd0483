// Runs on every Node: many releases exit with 0 when a suite fails but none of its tests does.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { prelude } from '../support/specs.js';

const passes = `specify('passes', () => should(1).equal(1));`;
const sources = {
  'body.js': `context('c', () => { throw new Error('cannot define'); });`,
  'hook.js': `context('c', () => context('d', () => { afterAll(() => { throw new Error('cannot close'); }); ${passes} }));`,
  'file.js': `afterAll(() => { throw new Error('cannot close'); }); ${passes}`,
  'signal.js': `context('c', { signal: AbortSignal.abort() }, () => { ${passes} });`,
};
const { node, specdox, write } = project(
  Object.fromEntries(Object.entries(sources).map(([name, source]) => [name, prelude + source])),
);

describe('A context that fails with no failing spec', { concurrency: 2 }, () => {
  const runs = [
    ...Object.keys(sources).flatMap((file) => [['--test', file], [file]]),
    ['--test', '--test-name-pattern=passes', 'hook.js'],
  ];
  for (const args of runs) {
    it(`fails node ${args.join(' ')}`, async () => {
      const { code, stdout } = await node(['--test-reporter=tap', ...args]);
      assert.match(stdout, /cannot define|cannot close|was aborted/);
      assert.equal(code, 1);
    });
  }

  for (const mode of ['process', 'modules', 'none']) {
    it(`fails the command with --isolate ${mode}, if it is a file with nothing but a hook`, async () => {
      write(`${mode}/a.js`, `${prelude}\nbeforeAll(() => { throw new Error('cannot open'); });`);
      write(`${mode}/b.js`, prelude + passes);
      const { code, stdout } = await specdox(['--isolate', mode, `${mode}/a.js`, `${mode}/b.js`]);
      assert.match(stdout, /cannot open[^]*a\.js:\d[^]*, 0 failures, 1 error\n$/);
      assert.equal(code, 1);
    });
  }

  it('is counted once by specdox', async () => {
    const { stdout } = await node(['--test', '--test-reporter=specdox', 'hook.js']);
    assert.match(stdout, /\n1 specification \(1 requirement\), 0 failures, 1 error\n$/);
  });
});
