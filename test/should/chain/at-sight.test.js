import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runSpecs } from '../../support/specs.js';

describe('A check of primitives in a running spec', async () => {
  const { results, traced, summary } = await runSpecs(
    `import assert from 'node:assert';
    const values = [0, -0, 1, 1.5, NaN, Infinity, 1n, '1', '', true, null, undefined, Symbol.iterator,
      new Date(1), { a: 1 }, () => 1, range(1, 1)];
    const outcome = (check) => { try { return check() ?? true; } catch (error) { return error.code ? false : error.message; } };
    for (const word of ['equal', 'above', 'below', 'atLeast', 'atMost']) {
      specify(word, { strict: false }, () => {
        const lists = [[], ...values.flatMap((value) => [[value], [value, value]])];
        for (const subject of values) for (const args of lists) for (const negate of [false, true]) {
          const ask = (start) => outcome(() => (negate ? start(subject).not : start(subject)).be[word](...args));
          assert.equal(ask(should), ask(should.query));
        }
      });
    }
    specify('other modes', () => { trace(should.soft(1).equal(1)); trace(should.query(2).be.above(1)); });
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

  it('passes, fails or is refused exactly as a query is', () => {
    for (const word of ['equal', 'above', 'below', 'atLeast', 'atMost']) {
      assert.equal(results[word].error, undefined);
    }
    assert.match(summary, /, 0 failures, 1 error$/);
  });

  it('keeps to its mode', () => {
    assert.deepEqual(traced.slice(0, 2), ['true', 'true']);
    assert.match(results.eventually.error.message, /^eventually needs a promise or a function/);
  });

  it('pardons an earlier failure at its place', () => {
    assert.equal(results.retried.error, undefined);
  });

  it('lets its subject be collected once it has ended, as any check does', () => {
    assert.equal(traced[2], 'undefined');
  });
});
