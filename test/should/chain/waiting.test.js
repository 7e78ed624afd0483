import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { a, should } from 'specdox';
import { failsLater, refused, refusedLater } from '../../support/outcomes.js';

const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;

describe('The time that eventually is given', () => {
  it('may be longer than a timer can hold', async () => {
    for (const timeout of [2 ** 31, Infinity])
      await should(sleep(10, 1)).eventually({ timeout }).equal(1);
  });

  it('lets a slow answer arrive', async () => {
    await should(() => sleep(10, 1))
      .eventually({ timeout: 60_000 })
      .equal(1);
  });

  it('keeps no timer running once the check has held', async () => {
    const before = timers();
    await should(() => 1)
      .eventually({ timeout: 60_000 })
      .equal(1);
    assert.ok(timers() <= before);
  });

  it('is not slept through before the first try, nor overslept by a long interval', async () => {
    let tries = 0;
    const check = should(() => ++tries)
      .eventually({ timeout: 20, interval: 2 ** 30 })
      .equal(0);
    assert.equal(tries, 1);
    await failsLater(check, /\(tried for 20 ms\)$/);
    assert.ok(tries < 5, `${tries} tries`);
  });

  it('cannot be negative, or anything but a number', () => {
    for (const options of [{ timeout: -1 }, { interval: '1' }, { retries: 1 }]) {
      refused(
        () => should(() => 1).eventually(options),
        /^eventually needs { timeout, interval } in milliseconds as its argument/,
      );
    }
  });

  it('cannot be given to a matcher value', () => {
    refused(() => a.eventually, 'a matcher value cannot wait: write should(…).eventually.pass(…)');
  });
});

describe('An async check under eventually', () => {
  it('says so under not when the promise never settles', async () => {
    await failsLater(
      should(new Promise(() => {}))
        .eventually({ timeout: 0 })
        .not.equal(1),
      'expected [Promise] not to eventually equal 1, but it had not settled after 0 ms',
    );
  });

  it('keeps the last answer when a later try never answers', async () => {
    let tries = 0;
    const get = () => (tries++ === 0 ? 1 : new Promise(() => {}));
    await failsLater(
      should(get).eventually({ timeout: 30, interval: 0 }).equal(2),
      'expected 1 to equal 2 (tried for 30 ms)',
    );
  });

  it('awaits a promise of a function for a matcher about functions', async () => {
    await should(Promise.resolve(() => console.log('a'))).eventually.output('a');
  });

  it('is refused if the subject never comes to suit the matcher', async () => {
    await refusedLater(
      should(() => null)
        .eventually({ timeout: 0 })
        .be.above(1),
      /^above needs/,
    );
  });
});
