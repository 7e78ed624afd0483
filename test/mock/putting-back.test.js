import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { project } from '../support/project.js';
import { assertOutcome, problemsOf } from './support.js';

describe('What specdox/mock changes', () => {
  it('is put back after the spec, the context or the file that changed it', async () => {
    const source = (name) => `
      const real = { now: Date.now, max: Math.max };
      assert.equal(process.env.LEVEL, undefined);
      stubEnv('LEVEL', 'file');
      const level = (title, expected) => specify('${name} ' + title, () => should(process.env.LEVEL).equal(expected));
      level('first', 'file');
      context('in a body', () => {
        stubEnv('LEVEL', 'body');
        const max = spyOn(Math, 'max').mockReturnValue(7);
        fakeClock({ now: 5 });
        specify('${name} body', () => should([process.env.LEVEL, Math.max(), Date.now()]).equal(['body', 7, 5]));
        afterAll(() => should(max).be.calledTimes(1));
      });
      assert.equal(process.env.LEVEL, 'file');
      context('in hooks', () => {
        beforeAll(() => stubEnv('LEVEL', 'all'));
        afterAll(() => should(process.env.LEVEL).equal('all'));
        context('each', () => {
          setup(() => stubEnv('LEVEL', process.env.LEVEL + ' each'));
          teardown(() => should(process.env.LEVEL).equal('all each'));
          level('each 1', 'all each');
          level('each 2', 'all each');
        });
        level('all', 'all');
      });
      let tries = 0;
      specify('${name} retried', { retry: 1 }, () => {
        should(globalThis.added).be.undefined();
        stubGlobal('added', 1);
        should(++tries).equal(2);
      });
      specify('${name} subtest', async (t) => {
        await t.test('${name} inner', () => { stubEnv('LEVEL', undefined); should('LEVEL' in process.env).be.false(); });
        should(process.env.LEVEL).equal('file');
      });
      specify('${name} throws', () => {
        spyOn(Math, 'max'); spyOn(Math, 'max'); fakeClock(); stubEnv('LEVEL', '1'); stubEnv('LEVEL', '2');
        throw new Error('boom');
      });
      specify('${name} last', () => {
        should({ now: Date.now, max: Math.max }).equal(real);
        should([process.env.LEVEL, 'added' in globalThis]).equal(['file', false]);
      });`;
    const files = { 'a.spec.js': source('a'), 'b.spec.js': source('b') };
    const found = await problemsOf(files, { args: ['--isolate', 'modules', '-j', '1'] });
    assertOutcome(found, 20, { 'a throws': /^boom$/, 'b throws': /^boom$/ });
  });

  it('includes the answers of a spy that specs share, whose calls are cleared', async () => {
    const found = await problemsOf({
      'a.spec.js': `
      import os, { arch, type } from 'node:os';
      const rate = fn(() => 1).mockName('rate').mockReturnValue(2);
      const mailer = { send: () => 'real' };
      const send = spyOn(mailer, 'send').mockReturnValue('fake');
      const asItWas = (title) => specify(title, () => {
        should(rate).not.be.called();
        should([rate(), rate(), rate.getMockName(), mailer.send(), mailer.send]).equal([2, 2, 'rate', 'fake', send]);
      });
      rate();
      asItWas('at first');
      specify('sets', () => should(mocked(rate).mockReturnValue(3)()).equal(3));
      asItWas('after a value');
      specify('queues', () => should(rate.mockReturnValueOnce(4).mockReturnValueOnce(5)()).equal(4));
      asItWas('after a queue');
      specify('restores', () => { send.mockRestore(); should(mailer.send()).equal('real'); });
      asItWas('after mockRestore');
      specify('spies again', () => should(spyOn(mailer, 'send').mockReset()()).equal('real'));
      asItWas('after mockReset');
      specify('spies on Node', (t) => {
        spyOn(os, 'arch').mockReturnValue('abacus');
        t.mock.method(os, 'type', () => 'stone');
        fakeClock();
        should(arch()).equal('abacus');
      });
      specify('imports the real ones again', () => should([arch, type]).equal([os.arch, os.type]));
      specify('fails by name', () => should(rate).be.called());`,
    });
    assertOutcome(found, 12, { 'fails by name': /^expected rate to be called/ });
  });

  it('is refused where it cannot be kept apart, or put back', async () => {
    const found = await problemsOf({
      'a.spec.js': `
      const shared = fn(() => 1);
      context.concurrent('together', () => {
        beforeAll(() => stubEnv('SHARED', '1'));
        specify('own spy', () => { const own = fn().mockReturnValue(shared()); own(); should(own).have.returned(1); });
        specify('own object', async () => {
          const mailer = { send: () => 'real' };
          const send = spyOn(mailer, 'send').mockReturnValue('fake');
          await null;
          should([mailer.send(), mailer.send]).equal(['fake', send]);
          send.mockRestore();
          should(mailer.send()).equal('real');
        });
        const common = { send: () => 'real' };
        let spied, read;
        const [isSpied, isRead] = [new Promise((resolve) => (spied = resolve)), new Promise((resolve) => (read = resolve))];
        specify('spies on a shared object', async () => { spyOn(common, 'send'); spied(); await isRead; should(common.send).not.be.called(); });
        specify('reads it', async () => { await isSpied; try { common.send(); } finally { read(); } });
        specify('env', () => { try { stubEnv('A', '1'); } catch {} });
        specify('clock', () => fakeClock());
        specify('method', () => spyOn(Math, 'max'));
        specify('answer', () => shared.mockReturnValue(2));
        specify('calls', () => should(shared).not.be.called());
      });
      let resume, ended;
      specify('ends early', () => {
        ended = new Promise((resolve) => (resume = resolve)).then(() => stubGlobal('late', 1)).catch(() => {});
        should(1).equal(1);
      });
      specify('follows', async () => { resume(); await ended; should('late' in globalThis).be.false(); });`,
    });
    const together = /specs that run at the same time/;
    const refusals = ['reads it', 'env', 'clock', 'method', 'answer', 'calls'].map((title) => [
      title,
      together,
    ]);
    const incidents = /stubGlobal was called after its spec had ended/;
    assertOutcome(found, 12, { ...Object.fromEntries(refusals), incidents });
    assert.equal(found.clock[0].place.line, 20);
  });

  it('is put back after a plain test of node:test', async () => {
    const folder = project({
      'a.test.js': `import assert from 'node:assert'; import { test } from 'node:test';
        import { stubEnv } from 'specdox/mock';
        stubEnv('SEEN', 'file');
        for (const n of [1, 2]) test('test ' + n, async () => {
          await null;
          assert.equal(process.env.SEEN, 'file');
          stubEnv('SEEN', 'test');
        });`,
    });
    const { code, stdout } = await folder.node(['--test-reporter=tap', 'a.test.js']);
    assert.match(stdout, /^# pass 2$/m);
    assert.equal(code, 0);
  });
});
