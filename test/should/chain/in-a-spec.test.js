import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runSpecs } from '../../support/specs.js';

describe('A check in a running spec', async () => {
  const { results, traced, summary } = await runSpecs(
    `specify('other modes', () => { trace(should.soft(1).equal(1)); trace(should.query(2).be.above(1)); });
    specify('eventually', () => { should(1).eventually.equal(1); });
    specify('retried', () => { for (const n of [0, 1]) try { should(n).equal(1); } catch {} });
    specify('collected', async () => {
      let subject = {};
      const reference = new WeakRef(subject);
      should(subject).equal({});
      subject = undefined;
      await sleep(1);
      globalThis.gc();
      trace(reference.deref());
    });`,
    { env: { NODE_OPTIONS: '--expose-gc' } },
  );

  it('keeps to its mode', () => {
    assert.deepEqual(traced.slice(0, 2), ['true', 'true']);
    assert.match(results.eventually.error.message, /^eventually needs a promise or a function/);
    assert.match(summary, /, 0 failures, 1 error$/);
  });

  it('pardons an earlier failure at its place', () => {
    assert.equal(results.retried.error, undefined);
  });

  it('lets its subject be collected once it has ended', () => {
    assert.equal(traced[2], 'undefined');
  });
});
