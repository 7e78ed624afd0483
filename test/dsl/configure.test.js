// Runs on every Node: --shuffle reorders node:test's own queue.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { prelude } from '../support/specs.js';

const specsIn = (result) => (result.children ? result.children.flatMap(specsIn) : [result]);

describe('--shuffle', { concurrency: 2 }, () => {
  const folder = project({
    'a.spec.js': `${prelude} import * as node from 'node:test';
      let ran = '';
      const add = (define, titles, checks = 1) => {
        for (const title of titles) define(title, () => { ran += title; for (let n = 0; n < checks; n++) should(n).equal(n); });
      };
      afterAll(() => console.log(ran));
      add(specify, 'abcd');
      context('one', () => { add(specify, 'efgh'); context('inner', () => add(specify, '=', 2)); });
      context('two', () => add(specify, '=', 3));
      node.describe('plain', () => add(node.it, 'ijkl'));
      specify('parent', async (t) => { await Promise.all([...'123'].map((n) => t.test(n, () => { ran += n; should(1).equal(1); }))); });`,
  });
  async function run(...args) {
    const { stdout, code } = await folder.specdox(['-f', 'json', ...args]);
    const results = specsIn(JSON.parse(stdout).files[0]);
    const specs = results.filter(({ type, own }) => type === 'spec' && !own);
    assert.equal(code, 0, stdout);
    return { ran: results.find(({ type }) => type === 'output').text.trim(), specs };
  }
  const ORDER = 'ca=b123ljikg=efhd';

  for (const args of [[], ['--no-isolate']]) {
    it(`gives specs, contexts and plain tests one order for a seed ${args}`.trim(), async () => {
      const { ran, specs } = await run('--shuffle=1', ...args);
      assert.equal(ran, ORDER);
      assert.equal(specs.map(({ title }) => title).join(''), ran);
      const twins = specs.filter(({ title }) => title === '=');
      assert.deepEqual(
        twins.map(({ requirements }) => requirements),
        [3, 2],
      );
    });
  }

  it('gives another order for another seed, and keeps subtests in theirs', async () => {
    const { ran } = await run('--shuffle=0');
    assert.notEqual(ran, ORDER);
    assert.deepEqual([...ran].sort(), [...ORDER].sort());
    assert.match(ran, /123/);
  });

  it('moves titles that look like paths', async () => {
    const titles = ['/users', '/orders', '/items', '/carts'];
    const { stdout } = await project({
      'a.spec.js': `${prelude} context.each(${JSON.stringify(titles)})('%s', () => specify('answers'));`,
    }).specdox(['--shuffle=1', '-f', 'json']);
    const order = JSON.parse(stdout).files[0].children.map(({ title }) => title);
    assert.notDeepEqual(order, titles);
    assert.deepEqual(order.sort(), titles.sort());
  });

  it('keeps the order of the specs that a filter leaves', async () => {
    const { ran } = await run('--shuffle=1', '-n', '/^[a-c]$/');
    assert.equal(ran, ORDER.replace(/[^a-c]/g, ''));
  });
});

describe('--retry', () => {
  it('is the default for { retry }, and --timeout limits each try', async () => {
    const { stdout, code } = await project({
      'a.spec.js': `${prelude}
        specify('flaky', (t) => should(t.attempt).equal(2));
        specify('slow at first', async (t) => { if (t.attempt === 0) await sleep(60000, 0, { signal: t.signal }); should(1).equal(1); });
        specify('own', { retry: 1 }, (t) => should(t.attempt).equal(2));`,
    }).specdox(['--retry', '2', '--timeout', '1000', '-f', 'json']);
    const outcomes = specsIn(JSON.parse(stdout).files[0]).map(({ status, flaky }) => [
      status,
      flaky?.tries,
      flaky?.problems[0].message,
    ]);
    assert.deepEqual(outcomes, [
      ['passed', 3, 'expected 0 to equal 2'],
      ['passed', 2, 'test timed out after 1000ms'],
      ['failed', undefined, undefined],
    ]);
    assert.equal(code, 1);
  });
});
