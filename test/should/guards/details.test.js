import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../../support/project.js';
import { prelude, runSpecs } from '../../support/specs.js';

describe('The guards of a spec', async () => {
  const { results } = await runSpecs(`import assert from 'node:assert';
    const swallow = (work) => { try { work(); } catch (error) { return error; } };
    const pass = (count) => { for (let n = 0; n < count; n++) should(n).equal(n); };
    const boom = () => { throw new RangeError('boom'); };
    specify('hundredth', () => { pass(99); should(42).be.true; });
    specify('later', () => { pass(100); should(42).be.true; should(43).be.false; });
    specify('traced and not', () => { should(41).be.true; pass(100); should(42).be.false; });
    specify('loop', () => { for (const n of [1, 2]) should(n).be.true; });
    specify('two places', () => { should(1).be.true; should(2).be.false; });
    specify('after a word', () => { const chain = should(1); chain.be.true; chain.not; });
    specify('misspelt noun', () => { should([]).have(0).equa; });
    specify('refinement', () => { let n = 0; should(() => n++).change(() => n).by; });
    specify('uncalled pass', () => { should(1).pass; });
    specify('open pass', () => { should(1).pass(a.satisfy(() => sleep(1, true))); });
    specify('before a raise', () => { should(1).be.true; should(boom).raise(); });
    specify('before a retry', async () => { should(1).be.true; await should.query(boom).eventually({ timeout: 0 }).equal(1); });
    specify('swallowed loop', () => { for (const n of [1, 2, 3]) swallow(() => should(n).equal(0)); });
    specify('swallowed twice', () => { swallow(() => should(1).equal(0)); swallow(() => should(2).equal(0)); });
    specify('swallowed misuse', () => { swallow(() => should()); });
    specify('one of two forgiven', () => {
      const [, last] = [1, 2].map((n) => swallow(() => should(n).equal(0)));
      should(() => { throw last; }).raise(Error);
    });
    specify('awaited error', async () => { await swallow(() => should(1).equal(0)); });
    specify('aggregated', () => {
      const errors = [1, 2].map((n) => swallow(() => should(n).equal(0)));
      should(() => { throw new AggregateError(errors); }).raise(AggregateError);
    });
    specify('retried arguments', async () => {
      let n = 0;
      await should(() => should(1).equal(n++ < 1 ? boom() : 1) ?? true).eventually({ timeout: 60000, interval: 0 }).be.true();
      await should.query(() => should(1).equal(boom())).eventually({ timeout: 0 }).be.true();
    });
    specify('awaited late', async () => { const check = should(sleep(1, 1)).resolve(1); await sleep(20); await check; });
    specify('own error', async () => { await should(1).satisfy(async () => boom()).catch(() => {}); });
    specify('lax', { strict: false }, async () => {
      const check = should(sleep(1, 1)).resolve(1);
      assert.equal(await check, 1);
    });`);
  const messageOf = (title) => results[title].error.message;

  it('know the line of the first hundred chains, and the subject of one later chain', () => {
    assert.match(messageOf('hundredth'), /^should\(…\)\.be\.true was never called/);
    assert.equal(messageOf('later'), 'should(42).be.true was never called: write .be.true()');
    assert.match(messageOf('traced and not'), /^should\(…\)\.be\.true was never called[^\n]*$/);
  });

  it('name each unfinished place once', () => {
    assert.equal(messageOf('loop'), 'should(…).be.true was never called: write .be.true()');
    assert.match(messageOf('two places'), /^2 problems/);
  });

  it('quote an unfinished chain up to the word that lacks its call', () => {
    assert.match(messageOf('after a word'), /^should\(…\)\.be\.true was never called/);
    assert.match(messageOf('misspelt noun'), /write \.have\(…\)\.equa\(\)$/);
    assert.match(messageOf('refinement'), /^should\(…\)\.change\(…\)\.by was never called/);
    assert.match(messageOf('uncalled pass'), /^should\(…\)\.pass was never called/);
    assert.match(messageOf('open pass'), /^should\(…\)\.pass.* was still open/);
  });

  it('keep an unfinished chain in mind while a later check takes an error', () => {
    for (const title of ['before a raise', 'before a retry'])
      assert.match(messageOf(title), /never called/);
  });

  it('report the last failure that was swallowed at each place', () => {
    assert.match(
      messageOf('swallowed loop'),
      /^expected 3 to equal 0\nThis check failed, but its error never reached the spec.*raise\(AssertionError\)\.$/,
    );
    assert.match(messageOf('swallowed twice'), /^2 problems/);
    assert.match(
      messageOf('swallowed misuse'),
      /^should takes one subject, but got 0: write should\(value\)/,
    );
  });

  it('forgive only the failures that reach someone who expects them', () => {
    assert.match(messageOf('one of two forgiven'), /^expected 1 to equal 0\n/);
    assert.match(messageOf('awaited error'), /swallowed/);
    assert.equal(results.aggregated.status, 'pass');
  });

  it('leave alone chains cut short inside eventually, and async checks that are awaited', () => {
    for (const title of ['retried arguments', 'awaited late', 'own error', 'lax'])
      assert.equal(results[title].status, 'pass', results[title].error?.message);
  });
});

describe('A mistake that is found when the process ends', () => {
  const run = (source) => project({ 'a.js': prelude + source }).node(['a.js']);

  it('is written to stderr with its spec, its paths and its line', async () => {
    const { code, stderr } = await run(`
      context('outer', () => specify('guilty', () => { setTimeout(() => should.soft([1]).equal([2]), 5); }));
      process.on('beforeExit', () => { process.exitCode = 0; });`);
    assert.deepEqual(stderr.replace(/\S*a\.js:(\d+):\d+/, 'line $1').split('\n'), [
      'specdox: in outer guilty',
      'specdox: AssertionError: expected [ 1 ] to equal [ 2 ]',
      'specdox: [0]: expected 2, got 1',
      'specdox: at line 2',
      '',
    ]);
    assert.equal(code, 1);
  });

  it('has no line when it has no stack, and each is written once', async () => {
    const { stderr } = await run(`
      for (let n = 0; n < 100; n++) should(n).equal(n);
      should(1).be.true;
      should(new Promise(() => {})).resolve();`);
    const lines = stderr.trimEnd().split('\n');
    assert.equal(lines.length, 3);
    assert.equal(
      lines[2],
      'specdox: UsageError: should(1).be.true was never called: write .be.true()',
    );
  });
});

describe('The requirements of a run', async () => {
  const { summary, results } = await runSpecs(`
    should(1).equal(1);
    context('c', () => {
      should(1).equal(1);
      specify('fails', () => should.fail());
      specify('asks', async () => { await should.query(sleep(1, 1)).resolve(1); should.soft(1).equal(1); });
      specify('defines', () => { defMatcher('mine', () => true); should(1).be.mine(); });
      specify('borrows', () => { should(() => should(1).be.mine()).raise(UsageError, 'has no mine'); });
    });`);

  it('include checks made outside specs and should.fail, but no query', () => {
    assert.equal(summary, '4 specifications (6 requirements), 1 failure');
    assert.equal(results.fails.error.message, 'failed');
  });

  it('cannot use a matcher that another spec defined', () => {
    assert.equal(results.borrows.status, 'pass');
  });
});
