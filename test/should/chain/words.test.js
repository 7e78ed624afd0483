import assert, { AssertionError } from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { UsageError, should } from 'specdox';
import { fails, refused, thrownBy } from '../../support/outcomes.js';

const firstFrame = (error) => error.stack.match(/^ +at .*/m)[0];
const lineHere = () => /:(\d+):\d+\)?$/.exec(new Error().stack.split('\n')[2])[1];

describe('The words of a chain', () => {
  it('may be fillers, in any order', () => {
    assert.equal(should(1).be.a.kindOf(Number), 1);
    assert.equal(should(1).have.an.a.be.kindOf(Number), 1);
    fails(() => should(1).be.an.equal(2), 'expected 1 to equal 2');
  });

  it('invert with not, and restore with a second', () => {
    should(1).not.equal(2);
    should(1).not.be.not.equal(1);
    should(1).be.not.be(2);
    fails(() => should(1).not.equal(1), 'expected 1 not to equal 1');
    fails(() => should(1).not.not.equal(2), 'expected 1 to equal 2');
  });

  it('put the text of blaming and messaging before the message', () => {
    fails(() => should(1).blaming('the count').equal(2), 'the count: expected 1 to equal 2');
    fails(() => should(1).not.messaging('a').blaming('b').be(1), 'a: b: expected 1 not to be 1');
    refused(
      () => should(1).blaming(),
      'blaming needs a string as an argument: write .blaming(<a string>)',
    );
    refused(() => should(1).messaging(3), 'messaging needs a string as its argument, but got 3');
  });

  it('leave a kept chain as it was', () => {
    const chain = should(1);
    chain.not.blaming('first').equal(2);
    fails(() => chain.equal(2), 'expected 1 to equal 2');
  });

  it('are not predicates when JavaScript or Node probes for them', () => {
    const chain = should({ then: 1 });
    for (const step of [chain, chain.be, chain.have]) {
      for (const word of ['then', 'catch', 'finally', 'toJSON', Symbol.iterator])
        assert.equal(step[word], undefined);
      assert.equal(inspect(step), 'should(…)');
    }
    assert.equal(String(chain), '[object Object]');
    chain.not.be.nil();
  });

  it('take exactly one subject', () => {
    refused(() => should(), 'should takes one subject, but got 0: write should(value)');
    refused(
      () => should.soft(1, 1),
      /^should takes one subject, but got 2: write should\(actual\)\.equal\(expected\)/,
    );
  });
});

describe('A habit from another library', () => {
  it('is answered with the spelling here', () => {
    refused(() => should(1).to.equal(1), "'to' is not a word of the chain: leave it out");
    refused(() => should([]).with.length(0), "'with' is not a word of the chain: leave it out");
    refused(() => should([]).be.an('array'), 'a and an are only fillers: write .be.kindOf(Array)');
    refused(() => should([]).be.a(Set), 'a and an are only fillers: write .be.kindOf(Set)');
    refused(() => should(1).toEqual(1), /Did you mean \.resemble\(…\)\?$/);
    refused(() => should([1]).not.contain(2), /Did you mean \.not\.include\(…\)\?$/);
    refused(() => should(1).not.exist(), /Did you mean \.be\.nil\(\)\?$/);
    refused(() => should(1).be.ok(), /Did you mean \.be\.truthy\(\)\?$/);
  });

  it('does not hide a predicate of the same name', () => {
    should({ deep: true, ok: true }).be.deep();
    fails(() => should({ ok: false }).be.ok(), 'expected { ok: false } to be ok');
  });
});

describe('A word that nothing knows', () => {
  it('is answered with the nearest matcher or predicate, if one is near', () => {
    refused(() => should(1).be.trthy(), /Did you mean \.be\.truthy\(\)\?$/);
    refused(() => should(1).be.atleast(1), /Did you mean \.be\.atLeast\(…\)\?$/);
    refused(() => should({ hasRole: true }).have.rloe(), /Did you mean \.have\.role\(\)\?$/);
    refused(() => should({ active: true }).be.actve(), /Did you mean \.be\.active\(\)\?$/);
    refused(() => should(null).be.flabbergasted(), /flabbergasted is not a matcher$/);
  });
});

describe('A failed check', () => {
  it("throws node:assert's AssertionError, with actual, expected and operator", () => {
    const [actual, expected] = [{ n: 1 }, { n: 2 }];
    const failure = thrownBy(() => should(actual).equal(expected));
    assert.ok(failure instanceof AssertionError);
    assert.equal(failure.actual, actual);
    assert.equal(failure.expected, expected);
    assert.equal(failure.operator, 'equal');
    assert.throws(() => should(2).not.be.within(1, 3), {
      actual: 2,
      expected: [1, 3],
      operator: 'not.within',
    });
    assert.throws(() => should(2).be.above(3), { actual: 2, expected: 3, operator: 'above' });
  });

  it("has a stack that starts at the user's line, as does a UsageError", async () => {
    const [failure, misuse, line] = [
      thrownBy(() => should(1).equal(2)),
      thrownBy(() => should(1).equal()),
      lineHere(),
    ];
    assert.ok(misuse instanceof UsageError);
    for (const error of [failure, misuse]) {
      assert.match(firstFrame(error), /words\.test\.js:/);
      assert.ok(Math.abs(/:(\d+):\d+/.exec(firstFrame(error))[1] - line) < 3);
    }
    const late = await should(Promise.resolve(1))
      .resolve(2)
      .catch((error) => error);
    assert.match(firstFrame(late), /words\.test\.js:/);
  });

  it('keeps that line, and the setting, when Error.stackTraceLimit is 0', (t) => {
    const limit = Error.stackTraceLimit;
    t.after(() => (Error.stackTraceLimit = limit));
    Error.stackTraceLimit = 0;
    assert.match(
      thrownBy(() => should(1).equal(2)).stack,
      /^AssertionError.*\n +at .*words\.test\.js:\d+:\d+\)?$/,
    );
    assert.equal(Error.stackTraceLimit, 0);
  });

  it('gives only the paths when the values are too long to read', () => {
    const users = (name) =>
      Array.from({ length: 50 }, (_, id) => ({ id, name: id === 41 ? name : 'Bo' }));
    fails(
      () => should({ users: users('Anne') }).equal({ users: users('Ann') }),
      "expected the value to equal the given one, but it differs\n  .users[41].name: expected 'Ann', got 'Anne'",
    );
    const text = 'x'.repeat(100);
    fails(
      () => should(`${text}a`).equal(`${text}b`),
      /^expected the text to equal the given one, but it differs\n.*at index 100/,
    );
    fails(
      () => should(users('Ann')).not.equal(users('Ann')),
      /^expected \[ \{ id: 0.* not to equal \[/,
    );
  });

  it('is not upset by a class with an odd name, or by a revoked Proxy as a cause', () => {
    class Odd {
      static name() {}
    }
    should(new Odd()).equal(new Odd());
    fails(() => should(1).equal(new Odd()), /^expected 1 to equal /);
    const { proxy: cause, revoke } = Proxy.revocable({}, {});
    revoke();
    const action = () => {
      throw new RangeError('real', { cause });
    };
    assert.equal(should(action).raise(RangeError).message, 'real');
  });

  it('can be asked for outright with should.fail', () => {
    assert.throws(() => should.fail('not reached'), {
      name: 'AssertionError',
      message: 'not reached',
      operator: 'fail',
    });
    fails(() => should.fail(), 'failed');
  });
});
