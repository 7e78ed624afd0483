// Runs on every Node: the fake clock replaces timers that Node's own modules also use.
import { describe, it } from 'node:test';
import { assertOutcome, problemsOf } from './support.js';

describe('The fake clock', () => {
  it("moves every source of time, and none of specdox's own", async () => {
    const found = await problemsOf({
      'a.spec.js': `import { setInterval as every, setTimeout as sleep } from 'node:timers/promises';
      import { setTimeout as later } from 'node:timers';
      import { performance as imported } from 'node:perf_hooks';
      import { once } from 'node:events';
      import { createServer } from 'node:http';
      const realTimeout = setTimeout;
      let kept;
      specify('ticks', { timeout: 60_000 }, async () => {
        const clock = fakeClock({ now: new Date('2030-01-01') });
        const [ring, woken, beat] = [fn(), sleep(3_600_000, 'awake'), every(1000)[Symbol.asyncIterator]().next()];
        setTimeout(ring, 3_600_000); later(ring, 3_600_000);
        await clock.tickAsync(3_599_999);
        should(ring).not.be.called();
        await clock.tickAsync(1);
        should(ring).be.calledTimes(2);
        should([await woken, (await beat).done]).equal(['awake', false]);
        should([new Date().toISOString(), performance.now(), imported.now(), process.hrtime()[0]])
          .equal(['2030-01-01T01:00:00.000Z', 3_600_000, 3_600_000, 3600]);
        should(new Date()).matchInlineSnapshot('2030-01-01T01:00:00.000Z');
        kept = setTimeout;
      });
      specify('is gone', async () => {
        should([setTimeout, later]).equal([realTimeout, realTimeout]);
        const before = performance.now();
        await sleep(2);
        await new Promise((resolve) => kept(resolve, 2));
        should(performance.now()).be.above(before);
      });
      specify('starts now, and eventually goes on', async () => {
        const before = Date.now();
        fakeClock();
        let count = 0;
        await should(() => ++count).eventually({ timeout: 60_000 }).equal(3);
        should(Date.now()).be.atLeast(before);
      });
      specify('fires what is due, once', async () => {
        const [clock, ring] = [fakeClock({ now: 0 }), fn()];
        clearTimeout(setTimeout(ring));
        setTimeout(ring, 0, 'ticked');
        clock.tick(0);
        setImmediate(ring, 'by itself');
        await sleep(0);
        should([ring.mock.calls, Date.now(), clock.countTimers()]).equal([[['ticked'], ['by itself']], 0, 0]);
      });
      context('of a context', () => {
        beforeAll(() => fakeClock({ now: 1, toFake: ['Date'] }));
        specify('gives way to another', () => { fakeClock({ now: 2 }).uninstall(); should(Date.now()).be.above(2); });
        specify('comes back', () => should([Date.now(), setTimeout]).equal([1, realTimeout]));
      });
      specify('times out', { timeout: 50 }, () => { fakeClock(); return sleep(2000); });
      specify('hangs', () => { fakeClock(); return new Promise((resolve) => setTimeout(resolve, 300)); });
      specify('ticks by itself', async () => { fakeClock({ shouldAdvanceTime: true }); should(await sleep(30, 1)).equal(1); });
      specify('lets requests through', async (t) => {
        const server = createServer((_, response) => response.end('pong')).listen(0, '127.0.0.1');
        t.after(() => server.close().closeAllConnections());
        await once(server, 'listening');
        fakeClock();
        for (const _ of [1, 2, 3])
          should(await (await fetch('http://127.0.0.1:' + server.address().port)).text()).equal('pong');
      });`,
    });
    assertOutcome(found, 10, {
      'times out': /timed out[^]*fake clock holds 1 timer .*tickAsync\(2000\)/,
      hangs: /can never happen[^]*fake clock holds 1 timer .*tickAsync\(300\)/,
    });
  });
});
