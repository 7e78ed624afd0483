import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runDirectly, runUnderNode } from '../support/specs.js';

const count = (text, part) => text.split(part).length - 1;

describe('Hooks', { concurrency: 2 }, () => {
  it('run from the outside in and back, in order of definition, wherever they are written', async () => {
    const { traced } = await runDirectly(`
      const step = (text) => async () => { await sleep(text.endsWith('1') ? 5 : 0); trace(text); };
      before(step('file before 1'));
      context('outer', () => {
        context('inner', () => {
          specify('spec', async (t) => { trace('body'); await t.test('subtest', () => trace('subtest')); });
          after('each', step('inner teardown')); before('each', step('inner setup'));
          before('all', step('inner before')); after('all', step('inner after'));
        });
        afterEach(step('teardown 1')); teardown(step('teardown 2'));
        beforeEach(step('setup 1')); setup(step('setup 2'));
        afterAll(step('after 1')); after(step('after 2'));
        beforeAll(step('before 1')); before(step('before 2'));
      });
      before(() => trace(definedBelow)); after(step('file after'));
      setup(step('file setup')); teardown(step('file teardown'));
      const definedBelow = 'file before 2';`);
    assert.deepEqual(traced, [
      'file before 1',
      'file before 2',
      'before 1',
      'before 2',
      'inner before',
      'file setup',
      'setup 1',
      'setup 2',
      'inner setup',
      'body',
      'subtest',
      'inner teardown',
      'teardown 1',
      'teardown 2',
      'file teardown',
      'inner after',
      'after 1',
      'after 2',
      'file after',
    ]);
  });

  it('are left out for a spec with { setup: false }', async () => {
    const { traced } = await runDirectly(`
      beforeAll(() => trace('all')); setup(() => trace('setup')); teardown(() => trace('teardown'));
      specify('bare', { setup: false }, () => trace('body'));`);
    assert.deepEqual(traced, ['all', 'body']);
  });

  it('stay inside a plain describe', async () => {
    const { traced } = await runDirectly(`
      import * as node from 'node:test';
      setup(() => trace('file'));
      node.describe('plain', () => {
        setup(() => trace('plain'));
        node.describe('deeper', () => { specify('in', () => trace('in')); });
      });
      specify('out', () => trace('out'));`);
    assert.deepEqual(traced, ['file', 'plain', 'in', 'file', 'out']);
  });

  it('all tear down after a failed setup or body, and no error hides another', async () => {
    const { traced, report, results } = await runDirectly(`
      const failing = (text) => () => { trace(text); throw new Error(text + ' broke'); };
      teardown(failing('first teardown')); teardown(failing('second teardown'));
      specify('body', failing('body'));
      context('c', () => { setup(failing('setup')); setup(failing('next setup')); specify('unreached', failing('unreached')); });`);
    assert.deepEqual(traced, [
      'body',
      'first teardown',
      'second teardown',
      'setup',
      'first teardown',
      'second teardown',
    ]);
    assert.match(
      results.body.error.message,
      /body broke[^]*first teardown broke[^]*second teardown broke/,
    );
    assert.match(report, /Error in setup of c unreached\n +setup broke/);
  });

  it('tear down after a timeout or an uncaught error, before the next spec starts', async () => {
    const { traced, report } = await runDirectly(`let wake;
      context('c', () => {
        teardown(async (t) => { await sleep(10); trace('teardown of ' + t.name); if (t.name === 'slow') throw new Error('and ' + 'this'); });
        specify('slow', { timeout: 20 }, async () => { await new Promise((resolve) => (wake = resolve)); should(1).equal(2); });
        specify('uncaught', (t, done) => { setTimeout(() => { throw new Error('from a timer'); }); });
      });
      specify('next', async () => { trace('next'); wake(); await sleep(0); should(1).equal(1); });`);
    assert.deepEqual(traced, ['teardown of slow', 'teardown of uncaught', 'next']);
    assert.match(report, /timed out after 20ms/);
    assert.match(report, /^ +and this$/m);
    assert.match(report, /^- next$/m);
  });

  it('do not start the body once a setup has used up its time, or that of the spec', async () => {
    const { traced, results } = await runDirectly(`
      const ends = [];
      const hang = () => { trace('setup'); return new Promise((resolve) => ends.push(resolve)); };
      context('c', () => { setup(hang); specify('slow', { timeout: 10 }, () => trace('body')); });
      context('d', () => { setup(hang, { timeout: 10 }); specify('own', () => trace('body')); });
      specify('next', async () => { for (const end of ends) end(); await sleep(0); trace('next'); });`);
    assert.deepEqual(traced, ['setup', 'setup', 'next']);
    assert.match(results.slow.error.message, /test timed out after 10ms/);
    assert.match(results.own.error.message, /setup timed out after 10ms/);
  });

  it('show a failed beforeAll once, run no spec below it, and still run afterAll', async () => {
    const { traced, report, code } = await runDirectly(`
      context('c', () => {
        beforeAll(() => { throw new Error('no ' + 'database'); }); beforeAll(() => trace('second'));
        afterAll(() => trace('after'));
        for (let n = 0; n < 20; n++) specify('spec ' + n, () => trace('spec'));
      });`);
    assert.deepEqual(traced, ['after']);
    assert.equal(count(report, 'no database'), 1);
    assert.equal(code, 1);
  });

  it('show a failed afterAll even when the beforeAll failed too', async () => {
    const { report } = await runDirectly(`
      context('c', () => {
        beforeAll(() => { throw new Error('no ' + 'database'); });
        afterAll(() => { throw new Error('cannot ' + 'close'); });
        specify('spec', () => {});
      });`);
    assert.equal(count(report, 'no database'), 1);
    assert.equal(count(report, 'cannot close'), 1);
  });

  it('run every afterAll, and fail the run under any reporter if one fails', async () => {
    const { code, stdout } = await runUnderNode(`
      context('c', () => {
        afterAll(() => { throw new Error('one broke'); }); afterAll(() => { throw new Error('two broke'); });
        specify('fine', () => should(1).equal(1));
      });`);
    assert.match(stdout, /one broke[^]*two broke/);
    assert.equal(code, 1);
  });

  it('give checks in a callback that beforeAll set up to the spec that triggers them', async () => {
    const { results, summary } = await runDirectly(`
      import { AsyncResource } from 'node:async_hooks';
      let handle;
      beforeAll(() => { should(1).equal(1); handle = AsyncResource.bind((n) => { try { should(n).equal(1); } catch {} }); });
      specify('right', () => handle(1));
      specify('wrong', () => handle(2));`);
    assert.equal(results.right.status, 'pass');
    assert.equal(results.wrong.status, 'fail');
    assert.equal(summary, '2 specifications (3 requirements), 1 failure');
  });
});
