import assert from 'node:assert/strict';
import { describe, it, mock } from 'node:test';
import { a, an, should } from 'specdox';
import { fails, failsLater, refused, refusedLater } from '../../support/outcomes.js';
import { runSpecs } from '../../support/specs.js';

describe('should.query', () => {
  it('only answers', async () => {
    assert.equal(should.query(1).equal(1), true);
    assert.equal(should.query(1).equal(2), false);
    assert.equal(should.query(1).not.equal(2), true);
    assert.equal(await should.query(Promise.resolve(1)).resolve(2), false);
    assert.equal(
      await should
        .query(() => 1)
        .eventually({ timeout: 0 })
        .equal(2),
      false,
    );
  });

  it('still refuses a check that makes no sense', () => {
    refused(() => should.query('1').be.above(0), /cannot be ordered/);
  });

  it('takes a refinement in the value form', () => {
    let count = 0;
    assert.equal(
      should.query(() => count++).change(() => count),
      true,
    );
    assert.equal(should.query(() => count++).pass(a.change(() => count).by(1)), true);
    assert.equal(should.query(() => count++).pass(a.change(() => count).by(2)), false);
  });
});

describe('should.soft', () => {
  it('lets the spec go on, and fails it at its end with every failure and its line', async () => {
    const { traced, report, summary } =
      await runSpecs(`const even = defMatcher('even', (n) => n % 2 === 0);
      specify('s', async () => {
        trace(should.soft(1).equal(2));
        trace(await should.soft(Promise.resolve(3)).resolve(4));
        trace(should.soft(5).be.even());
        trace(should.soft(6).be(even()));
        should.query(7).equal(8);
        should(9).equal(10);
      });`);
    assert.deepEqual(traced, ['false', 'false', 'false', 'true']);
    assert.match(
      report,
      /1 to equal 2[^]*:3:\d+[^]*resolved to 3[^]*:4:\d+[^]*5 to be even[^]*:5:\d+[^]*9 to equal 10/,
    );
    assert.equal(summary, '1 specification (5 requirements), 1 failure');
  });
});

describe('eventually', () => {
  const quickly = { timeout: 30, interval: 1 };
  const counter = () =>
    mock.fn(
      (
        (calls) => () =>
          ++calls
      )(0),
    );

  it('awaits a promise, and gives what the matcher gives', async () => {
    assert.equal(await should(Promise.resolve(1)).eventually.be.kindOf(Number), 1);
    await should(Promise.resolve(1)).not.eventually.equal(2);
    await failsLater(should(Promise.resolve(1)).eventually.equal(2), 'expected 1 to equal 2');
    await assert.rejects(
      should(Promise.reject(new RangeError())).eventually.not.equal(2),
      RangeError,
    );
    await should(Promise.reject(new RangeError())).eventually.reject(RangeError);
  });

  it('gives up on a promise after the time that it was given', async () => {
    const never = new Promise(() => {});
    await failsLater(
      should(never).eventually(quickly).not.equal(1),
      /not to eventually equal 1, but it had not settled after 30 ms$/,
    );
  });

  it('calls a function again until the check holds, and no more', async () => {
    const next = counter();
    await should(next).eventually({ timeout: 60_000, interval: 0 }).be.above(2);
    assert.equal(next.mock.callCount(), 3);
    await should(async () => next())
      .eventually({ timeout: Infinity })
      .not.be.below(5);
    assert.equal(next.mock.callCount(), 5);
  });

  it('fails with the last answer when its time is up, after a second by default', async () => {
    await failsLater(
      should(() => 1)
        .eventually(quickly)
        .equal(2),
      'expected 1 to equal 2 (tried for 30 ms)',
    );
    await failsLater(
      should(() => 1).eventually.equal(2),
      'expected 1 to equal 2 (tried for 1000 ms)',
    );
    await failsLater(
      should(() => new Promise(() => {}))
        .eventually(quickly)
        .equal(2),
      /to eventually equal 2, but it had not answered after 30 ms$/,
    );
  });

  it('tries again after an error, and shows the last one', async () => {
    const next = counter();
    await should(() => (next() < 3 ? JSON.parse('{') : 1)).eventually.equal(1);
    const cause = new RangeError('down');
    await assert.rejects(
      should(() => Promise.reject(cause))
        .eventually(quickly)
        .not.equal(1),
      { name: 'AssertionError', message: /but it threw .*down/, cause },
    );
  });

  it('tries again while the subject does not suit the matcher, and refuses it in the end', async () => {
    const next = counter();
    await should(() => (next() < 3 ? undefined : 1)).eventually.be.above(0);
    await refusedLater(
      should(() => undefined)
        .eventually(quickly)
        .not.be.above(0),
      /but got undefined$/,
    );
  });

  it('does not wait on a broken spec', async () => {
    const forever = { timeout: Infinity };
    await assert.rejects(
      should(() => eval('typo'))
        .eventually(forever)
        .equal(1),
      ReferenceError,
    );
    await refusedLater(
      should(() => should(1).equal())
        .eventually(forever)
        .equal(1),
      /equal needs/,
    );
    refused(() => should(() => 1).eventually.equal(), /equal needs/);
  });

  it('watches a mock without calling it', async () => {
    const spy = mock.fn();
    setTimeout(spy, 5, 'x');
    await should(spy).eventually({ timeout: 60_000 }).be.calledWith('x');
    assert.equal(spy.mock.callCount(), 1);
  });

  it('means "at no time" after not', async () => {
    await should(() => 1)
      .not.eventually(quickly)
      .equal(2);
    await failsLater(
      should(counter()).not.eventually({ timeout: 60_000, interval: 1 }).equal(3),
      'expected 3 not to equal 3 at any time in 60000 ms',
    );
  });

  it('refuses a plain value, and options that it does not know', () => {
    refused(
      () => should(1).eventually.equal(1),
      'eventually needs a promise or a function, but got 1: write should(() => …).eventually',
    );
    for (const options of [
      100,
      { timout: 1 },
      { timeout: -1 },
      { interval: NaN },
      { timeout: '1' },
    ]) {
      refused(
        () => should(() => 1).eventually(options),
        /^eventually needs \{ timeout, interval \} in milliseconds/,
      );
    }
  });
});

describe('A matcher as a value', () => {
  it('stands at any depth of expected data', () => {
    should({ list: [{ id: 7 }] }).equal({ list: [{ id: a.kindOf(Number) }] });
    should({ id: 1, more: 2 }).match({ id: a.not.nil() });
    should([1, 'x']).include(a.match(/x/));
    should(() => JSON.parse('{')).raise({ message: an.include('JSON') });
    should({ user: { isAdmin: true, tags: ['x'] } }).equal({
      user: a.match({ tags: a.have(1).items() }),
    });
    should([{ isAdmin: true }]).equal([a.admin()]);
    should({ n: 1 }).not.equal({ n: a.above(1) });
  });

  it('stands alone through pass, be and have, where not counts on both sides', () => {
    should(3).pass(a.above(2));
    should(3).be(a.not.above(3));
    should([1]).have(a.length(1));
    should(3).not.pass(a.not.above(2));
    fails(() => should(3).not.be(a.above(2)), 'expected 3 not to be above 2');
    fails(() => should(3).pass(a.not.above(2)), 'expected 3 not to be above 2');
    refused(
      () => should(3).pass((n) => n > 2),
      /^pass needs a matcher, such as a\.above\(3\) or a\.satisfy\(fn\)/,
    );
  });

  it('reads as it was written, and explains itself at its path', () => {
    fails(
      () => should({ n: 1 }).equal({ n: a.not.within(0, 2) }),
      'expected { n: 1 } to equal { n: a.not.within(0, 2) }\n  .n: expected 1 not to be within 0, 2',
    );
    fails(
      () => should([{ n: 1 }]).equal([a.equal({ n: 2 })]),
      /\n {2}\[0\]: expected \{ n: 1 \} to equal \{ n: 2 \}; \.n: expected 2, got 1$/,
    );
    fails(() => should([[]]).equal([a.have(1).items()]), /to equal \[ a\.have\(1\)\.items\(\) \]/);
  });

  it('never lets a value of the wrong type pass, in either polarity', () => {
    fails(() => should({ n: '10' }).equal({ n: a.above(9) }), /\.n: .*'10' cannot be ordered/);
    fails(() => should({ n: undefined }).equal({ n: a.not.above(9) }), /\.n: above needs a number/);
    refused(() => should({ n: undefined }).not.equal({ n: a.above(9) }), /^above needs a number/);
    refused(() => should({ n: undefined }).not.match({ n: a.above(9) }), /^above needs a number/);
    should({ n: 1 }).not.equal({ n: 2 });
  });

  it('is refused as soon as its arguments make no sense', () => {
    refused(() => a.within(5, 1), /holds nothing/);
    refused(() => a.above(), /above needs/);
    refused(() => a.above(1).exclusive(), '.exclusive() cannot follow above(…)');
    refused(
      () => a.change(() => 1).form(1),
      '.form() cannot follow change(…). Did you mean .from()?',
    );
    refused(() => a.change(() => 1).by('1'), "by needs a number as its argument, but got '1'");
    refused(() => a.eventually, /cannot wait/);
  });

  it('is refused when it was not called', () => {
    refused(
      () => should(1).not.equal(a.nil),
      'equal was given a matcher that was not called: add () after its name',
    );
    refused(() => should(1).not.be(a.change(() => 1).by), /not called/);
  });

  it('may be async alone, but not inside data', async () => {
    await should(Promise.resolve(1)).pass(a.resolve(1));
    refused(
      () => should([Promise.resolve(1)]).equal([a.resolve(1)]),
      'a.resolve(1) is async, so it cannot stand inside expected data: write await should(…).pass(a.resolve(1))',
    );
  });
});
