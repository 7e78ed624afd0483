import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runDirectly, runUnderNode } from '../support/specs.js';

const block = `const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);`;

describe('A spec with { retry }', async () => {
  const { results, report, traced, summary } = await runDirectly(`${block}
    const tries = {};
    const count = (t) => (tries[t.name] = (tries[t.name] ?? 0) + 1);
    const clock = { now: () => 'real' };
    afterAll(() => trace(JSON.stringify(tries)));
    context('afresh', () => {
      let made = 0;
      const value = lazy(() => ({ id: ++made, [Symbol.dispose]: () => trace('dispose') }));
      setup(() => trace('setup')); teardown((t) => trace('teardown ' + t.passed));
      specify('flaky', { retry: 2 }, (t) => {
        trace('try ' + t.attempt + ' ' + clock.now() + ' ' + t.signal.aborted);
        t.mock.method(clock, 'now', () => 'mocked');
        t.after(() => trace('after'));
        should(value().id).equal(2);
      });
    });
    context('inherited', { retry: 2 }, () => {
      specify('always', (t) => should(count(t)).equal(0));
      specify('misuse', (t) => { count(t); should(1).be.true; });
      specify('not retried', { retry: 0 }, (t) => should(count(t)).equal(2));
      specify('steady', (t) => should(count(t)).equal(1));
      specify.todo('pending', (t) => should(count(t)).equal(0));
      specify('swallowed', (t) => { try { should(count(t)).equal(3); } catch {} });
      specify('uncaught', (t, done) => { setTimeout(() => { if (count(t) < 2) throw new Error('in a timer'); should(1).equal(1); done(); }); });
      specify('planned', (t) => { t.plan(2); should(1).equal(1); if (count(t) > 1) should(2).equal(2); });
      specify('skips', (t) => (count(t) > 1 ? t.skip() : should('before the skip').equal('')));
      let wake;
      specify('slow', { timeout: 1000 }, async (t) => {
        if (count(t) > 1) { wake(); await sleep(20); return should(1).equal(1); }
        await new Promise((resolve) => (wake = resolve));
        setTimeout(() => { throw new Error('from the first try'); });
        should('first try').equal('');
      });
      context('hooks', () => {
        teardown((t) => should(count(t)).equal(2));
        specify('teardown', () => {});
      });
    });`);
  const tries = JSON.parse(traced.at(-1));

  it('starts over with fresh hooks, lazy values, mocks and signal', () => {
    const aTry = (n, passed) => [
      'setup',
      `try ${n} real false`,
      `teardown ${passed}`,
      'dispose',
      'after',
    ];
    assert.deepEqual(traced.slice(0, -1), [...aTry(0, false), ...aTry(1, true)]);
  });

  it('is marked flaky, with its first failure, only if a later try passes', () => {
    assert.match(report, /^- flaky \(flaky.*\n[^]*expected 1 to equal 2/m);
    assert.match(report, /^- steady$/m);
    assert.match(summary, /6 flaky/);
  });

  it('fails with its last failure if no try passes', () => {
    assert.equal(results.always.error.message, 'expected 3 to equal 0');
    assert.match(results.skips.error.message, /before the skip/);
  });

  it('is not retried for a UsageError, when it is pending, or with retry: 0', () => {
    assert.deepEqual([tries.misuse, tries.pending, tries['not retried']], [1, 1, 1]);
    assert.match(summary, /3 failures, 1 error$/);
  });

  it('is retried after any other kind of failure, and hears no more of that try', () => {
    const titles = ['swallowed', 'uncaught', 'planned', 'slow', 'teardown'];
    assert.deepEqual(
      titles.map((title) => [results[title].status, tries[title]]),
      [3, 2, 2, 2, 2].map((count) => ['pass', count]),
    );
    assert.doesNotMatch(report, /first try'|from the first try/);
  });

  it("is called flaky under node's own reporter too", async () => {
    const { stdout, code } = await runUnderNode(
      `let n = 0; specify('s', { retry: 1 }, () => should(++n).equal(2));`,
    );
    assert.match(stdout, /flaky: passed on try 2/);
    assert.equal(code, 0);
  });
});

describe('A spec with { expectFailure }', async () => {
  const { results, report, summary } = await runDirectly(`
    class MyError extends Error {}
    const boom = () => { throw new MyError('boom'); };
    specify('fails', { expectFailure: true }, () => should(1).equal(2));
    specify('labelled', { expectFailure: 'a known bug' }, boom);
    specify('by class', { expectFailure: { label: 'typed', match: MyError } }, boom);
    specify('by pattern', { expectFailure: /boom/ }, async () => boom());
    specify('by fields', { expectFailure: { message: 'boom' } }, (t) => { t.after(() => {}); boom(); });
    context('c', { expectFailure: true }, () => {
      specify('inherits', boom);
      specify('passes', () => should(1).equal(1));
      specify('unfinished', () => { should(1).be.true; });
      context('d', () => { setup(boom); specify('broken setup', boom); });
    });
    specify('another error', { expectFailure: RangeError }, boom);`);

  it('passes, and is marked, if it fails as it says', () => {
    for (const title of ['fails', 'labelled', 'by class', 'by pattern', 'by fields', 'inherits']) {
      assert.equal(results[title].status, 'pass', title);
      assert.match(report, new RegExp(`^- ${title} \\(expected failure`, 'm'));
    }
    assert.match(summary, /6 expected to fail/);
  });

  it('fails if it passes, or fails with another error', () => {
    assert.match(results.passes.error.message, /expected to fail, but it passed/);
    assert.match(results['another error'].error.message, /boom[^]*expected to fail with .*RangeE/);
  });

  it('is not satisfied by a mistake in the spec, or by a hook that fails', () => {
    assert.equal(results.unfinished.error.name, 'UsageError');
    assert.match(results['broken setup'].error.message, /^in setup: boom/);
  });
});

describe('A function that blocks past its timeout', async () => {
  const { results } = await runDirectly(`${block}
    specify('spec', { timeout: 20 }, () => { block(60); should(1).equal(1); });
    specify('async', { timeout: 20 }, async () => { await null; block(60); });
    specify('parent', (t) => t.test('subtest', { timeout: 20 }, () => { block(60); }));
    context('c', () => { setup(() => { block(60); }, { timeout: 20 }); specify('setup', () => {}); });
    context('beforeAll', () => { beforeAll(() => { block(60); }, { timeout: 20 }); specify('s', () => {}); });
    specify('in time', { timeout: 60000 }, () => { block(10); });`);

  it('fails, though no timer could fire', () => {
    for (const title of ['spec', 'async', 'subtest', 'setup', 'beforeAll'])
      assert.match(results[title].error?.message ?? title, /timed out after 20ms$/);
    assert.equal(results['in time'].status, 'pass');
  });
});
