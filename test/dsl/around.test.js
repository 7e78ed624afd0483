import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runDirectly } from '../support/specs.js';

describe('around', async () => {
  const { results, traced } =
    await runDirectly(`import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
    const pass = () => should(1).equal(1);
    const inside = (title, hook, body = pass, options = {}) =>
      context('of ' + title, () => { around(hook); specify(title, options, body); });
    context('order', () => {
      const store = new AsyncLocalStorage();
      const say = (text) => () => trace('order ' + text + ' ' + store.getStore());
      const value = lazy(() => ({ [Symbol.dispose]: say('dispose') }));
      setup(say('setup')); teardown(say('teardown'));
      context('inner', () => {
        specify('spans', async (t) => { await sleep(1); say('body')(); await t.test('sub', pass); });
        around(async (run) => { say('inner in')(); await run(); say('inner out')(); });
      });
      around(async (run) => { value(); await store.run('tx', run); say('outer out')(); });
      specify('bare', { setup: false }, say('bare'));
    });
    const elsewhere = new AsyncResource('pool');
    inside('from a pool', (run) => elsewhere.runInAsyncScope(run), () => { try { should(1).equal(2); } catch {} });
    inside('never', () => {});
    inside('twice', async (run) => { await run(); await run().catch(() => {}); }, () => { trace('twice'); pass(); });
    inside('not awaited', (run) => { run(); }, async () => { await sleep(5); trace('not awaited'); pass(); });
    inside('swallowed', async (run, t) => { try { await run(); } catch {} trace('swallowed ' + t.passed); }, () => should(1).equal(2));
    inside('throws first', () => { throw new Error('no transaction'); }, () => trace('throws first'));
    inside('throws last', async (run) => { await run(); throw new Error('no rollback'); }, () => should(1).equal(2));
    inside('skips', (run, t) => t.skip());
    inside('expected', () => {}, () => should(1).equal(2), { expectFailure: true });
    inside('retried', async (run) => { trace('retried'); await run(); }, (t) => should(t.attempt).equal(1), { retry: 1 });
    inside('timed out', async (run) => { await run(); trace('timed out'); }, () => new Promise(() => {}), { timeout: 50 });
    context('limited', () => {
      around((run) => run(), { timeout: 50 });
      specify('own limit', () => new Promise(() => {}));
    });
    specify('next', () => { trace('next'); pass(); });`);
  const messageOf = (title) => results[title].error?.message;
  const tracedFor = (title) => traced.filter((line) => line.startsWith(title));

  it('spans a spec with its setups and teardowns, from the outside in', () => {
    assert.deepEqual(
      tracedFor('order').map((line) => line.slice('order '.length)),
      [
        ...['inner in tx', 'setup tx', 'body tx', 'teardown tx', 'inner out tx'],
        ...['outer out undefined', 'dispose undefined', 'bare undefined'],
      ],
    );
    assert.equal(results.spans.status, 'pass');
  });

  it('fails a spec that it never runs, runs twice, or does not wait for', () => {
    assert.match(messageOf('never'), /did not run its spec: write await run\(\)/);
    assert.match(messageOf('expected'), /did not run its spec/);
    assert.match(messageOf('twice'), /run\(\) was called twice/);
    assert.match(messageOf('not awaited'), /ended before its spec did/);
    assert.deepEqual(
      [...tracedFor('twice'), ...tracedFor('not awaited')],
      ['twice', 'not awaited'],
    );
  });

  it('cannot hide a failure', () => {
    assert.equal(messageOf('swallowed'), 'expected 1 to equal 2');
    assert.deepEqual(tracedFor('swallowed'), ['swallowed false']);
    assert.match(messageOf('from a pool'), /^expected 1 to equal 2\n.*swallowed/);
  });

  it('adds its own error', () => {
    assert.equal(messageOf('throws first'), 'in around: no transaction');
    assert.deepEqual(tracedFor('throws first'), []);
    assert.match(messageOf('throws last'), /expected 1 to equal 2[^]*no rollback/);
  });

  it('may skip its spec, and runs for each try', () => {
    assert.deepEqual([results.skips.status, results.retried.status], ['skip', 'pass']);
    assert.equal(tracedFor('retried').length, 2);
  });

  it('ends after a timeout, before the next spec', () => {
    assert.deepEqual(traced.slice(-2), ['timed out', 'next']);
    assert.match(messageOf('timed out'), /timed out after 50ms/);
    assert.match(messageOf('own limit'), /around timed out after 50ms/);
  });
});
