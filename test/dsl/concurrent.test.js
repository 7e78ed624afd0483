// Runs on every Node: .concurrent starts tests out of node:test's own queue.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { prelude } from '../support/specs.js';

const source = `${prelude} import { stubEnv } from 'specdox/mock';
  let running = 0;
  /** Bodies that can end only if all of them run at the same time, and no other does. */
  function together(count) {
    let arrive, arrived = 0;
    const all = new Promise((resolve) => (arrive = () => ++arrived === count && resolve(running)));
    return async () => { running++; arrive(); should(await all).equal(count); await sleep(1); running--; };
  }
  const alone = async () => { running++; await sleep(2); should(running--).equal(1); };

  const top = together(2);
  specify.concurrent('top one', top); specify.concurrent('top two', top);
  context('mixed', () => {
    specify('first', alone);
    specify.concurrent.each([1, 2, 3])('row %d', together(3));
    specify('between', alone);
    const two = together(2);
    specify('by option', { concurrent: true }, two);
    specify.concurrent.skip('skipped', two);
    specify.runIf(true).concurrent('by condition', two);
  });
  context.concurrent('whole', () => {
    const three = together(3);
    specify('a', three); specify('b', three);
    context('nested', () => specify('c', three));
    specify('opts out', { concurrent: false }, alone);
  });
  context.concurrent('apart', () => {
    const meet = together(3);
    const name = lazy(() => ({}));
    setup((t) => (name().is = t.name));
    specify('swallows', async () => { await meet(); try { should(name().is).equal(''); } catch {} });
    specify('hangs', { timeout: 2000 }, async () => { await meet(); await new Promise(() => {}); });
    specify('prints', async () => { await meet(); console.log('from ' + name().is); should(name().is).matchSnapshot(); });
    specify('mocks', () => stubEnv('NAME', 'x'));
    specify('mocks time', (t) => t.mock.timers.enable());
  });`;

describe('.concurrent', { concurrency: 2 }, () => {
  const runners = {
    'node --test': ({ node }) => node(['--test', '--test-reporter=specdox/json', 'a.spec.js']),
    'the command': ({ specdox }) => specdox(['-f', 'json', '--isolate=modules']),
    'the command, in one process': ({ specdox }) => specdox(['-f', 'json', '--no-isolate']),
  };
  for (const [runner, run] of Object.entries(runners)) {
    it(`runs neighbours together, and keeps them apart, under ${runner}`, async () => {
      const folder = project({ 'a.spec.js': source });
      const { stdout } = await run(folder);
      const all = (result) => (result.children ? result.children.flatMap(all) : [result]);
      const specs = all(JSON.parse(stdout).files[0]).filter(({ type }) => type !== 'output');
      const unusual = specs.filter(({ status }) => status !== 'passed');
      assert.deepEqual(
        unusual.map(({ title }) => title),
        ['skipped', 'swallows', 'hangs', 'mocks', 'mocks time'],
        stdout,
      );
      const [, swallows, hangs, mocks, mocksTime] = unusual.map(
        ({ problems }) => problems[0]?.message,
      );
      assert.match(swallows, /^expected 'swallows' to equal ''/);
      assert.match(hangs, /timed out after 2000ms/);
      assert.match(mocks, /stubEnv.*(concurrent|same time)/);
      assert.match(mocksTime, /t\.mock\.timers would change the clock/);
      assert.equal(specs.length, 19);
      assert.match(folder.read('__snapshots__/a.spec.js.snap'), /"apart" > "prints"[^]*prints/);
    });
  }
});
