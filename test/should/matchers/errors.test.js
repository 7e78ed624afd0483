import assert, { AssertionError } from 'node:assert/strict';
import { describe, it } from 'node:test';
import { UsageError, a, should } from 'specdox';
import { fails, failsLater, refused, refusedLater, thrownBy } from '../../support/outcomes.js';

const error = Object.assign(new RangeError('too big'), { code: 'E_BIG' });
const throwing = (value) => () => {
  throw value;
};
const boom = throwing(error);
const typo = throwing(new ReferenceError('x is not defined'));
const isError = (thrown) => thrown === error;

describe('raise', () => {
  it('gives back what was thrown, whatever it is', () => {
    for (const value of [error, 'stop', undefined, Symbol.for('halt')]) {
      assert.equal(should(throwing(value)).raise(), value);
    }
  });

  it('takes classes as alternatives, and needs every other argument to hold', () => {
    const raises = (...expected) => should.query(boom).raise(...expected);
    for (const right of [Error, /big$/, 'too', { code: 'E_BIG' }, a.property('code'), error]) {
      assert.equal(raises(right), true);
      assert.equal(raises(TypeError, right, RangeError), true);
      assert.equal(raises(right, 'small'), false);
    }
    for (const wrong of [
      TypeError,
      /^big/,
      'Range',
      { code: 1 },
      a.nil(),
      new RangeError('too big'),
      1,
      null,
    ]) {
      assert.equal(raises(wrong), false);
      assert.equal(raises(wrong, 'big'), false);
    }
  });

  it('holds a thrown value that is no error against the same arguments', () => {
    const pattern = /x/;
    should(throwing('stop')).raise(/^st/);
    should(throwing({ message: 'stop', id: 1 })).raise('stop', { id: 1 });
    should(throwing([1])).raise([1]);
    should(throwing(pattern)).raise(pattern);
    fails(
      () => should(throwing(1)).raise('1'),
      "expected the function to raise something with a message matching '1', but it raised 1",
    );
  });

  it('says what was expected and what was raised, which is the cause', () => {
    fails(() => should(() => 1).raise(), 'expected the function to raise, but it returned 1');
    fails(
      () => should(() => 1).raise(TypeError, /x/, Error, { id: 1 }, a.nil(), 2),
      'expected the function to raise TypeError or Error with a message matching /x/ and matching { id: 1 } and matching a.nil() and equal to 2, but it returned 1',
    );
    assert.equal(thrownBy(() => should(boom).raise(TypeError)).cause, error);
    assert.equal(thrownBy(() => should(throwing(1)).raise(TypeError)).cause, undefined);
    fails(() => should(boom).raise({ code: 'E' }), /\n *\.code: expected 'E', got 'E_BIG'/);
  });

  it('lets another error through under not', () => {
    assert.throws(() => should(boom).not.raise(TypeError), isError);
    assert.throws(() => should(boom).not.raise('a note'), isError);
  });

  it('accepts the error of a broken spec only when asked for it', () => {
    const broken = [
      [typo, ReferenceError],
      [() => should(1).be.above(), UsageError],
      [() => should(1).equal(2), AssertionError],
    ];
    for (const [action, type] of broken) {
      refused(
        () => should(action).raise(),
        new RegExp(
          `^raise\\(\\) met ${type.name}: .*\nThat looks like a broken spec. If it is meant, write .raise\\(${type.name}\\)$`,
        ),
      );
      assert.ok(thrownBy(() => should(action).not.raise()).cause instanceof type);
      should(action).raise(type);
    }
  });

  it('leaves no chain unfinished when an argument of that chain throws', () => {
    should(() => should(1).equal(boom())).raise(RangeError);
  });

  it('points from a promise or an async function to reject, and leaves no unhandled rejection', () => {
    const save = async () => boom();
    refused(
      () => should(save).raise(),
      'raise cannot see what an async function throws: write await should(…).reject(…)',
    );
    refused(
      () => should(save()).not.throw(),
      'throw cannot see what an async function throws: write await should(…).not.reject(…)',
    );
  });

  it('refuses a class, which would throw whatever it does', () => {
    refused(
      () => should(class Stack {}).raise(TypeError),
      'raise cannot call a class: write should(() => new Stack(…)).raise(…)',
    );
    refused(() => should(class {}).raise(), /new …\(…\)/);
    should({ class() {} }.class).not.raise();
    should(function () {
      return class {};
    }).not.raise();
  });

  it('says to wrap a result in a function', () => {
    refused(
      () => should(42).raise(),
      'raise needs a function that is not a generator as its subject, but got 42: write should(() => …).raise(…)',
    );
  });
});

describe('resolve and reject', () => {
  const rejected = () => Promise.reject(error);

  it('take a promise, a thenable or a function that gives one, and give its outcome', async () => {
    assert.equal(await should(Promise.resolve(1)).resolve(), 1);
    assert.deepEqual(await should({ then: (done) => done([1]) }).resolve([a.above(0)]), [1]);
    assert.equal(await should(rejected).reject(RangeError, /big/), error);
    assert.equal(await should(Promise.reject(undefined)).reject(), undefined);
    assert.equal(await should(Promise.resolve(1)).not.resolve(2), undefined);
  });

  it('tell no value from undefined', async () => {
    await failsLater(
      should(Promise.resolve(1)).resolve(undefined),
      'expected the promise to resolve to undefined, but it resolved to 1',
    );
    await failsLater(
      should(Promise.resolve(1)).not.resolve(),
      'expected the promise not to resolve, but it resolved to 1',
    );
    await failsLater(
      should(Promise.resolve(1)).reject(),
      'expected the promise to reject, but it resolved to 1',
    );
    await failsLater(
      should(Promise.resolve(1)).reject(/x/),
      'expected the promise to reject with a message matching /x/, but it resolved to 1',
    );
  });

  it('show a rejection that was not expected, as the cause', async () => {
    await assert.rejects(should(rejected).resolve(1), {
      message: /^expected the promise to resolve to 1, but it rejected with \[RangeError/,
      cause: error,
    });
    await assert.rejects(should(Promise.reject(1)).resolve(), (failure) => !('cause' in failure));
    await assert.rejects(should(rejected).reject(TypeError), { cause: error });
  });

  it('let another error through under not', async () => {
    await should(rejected).not.resolve();
    await assert.rejects(should(rejected).not.resolve(1), isError);
    await assert.rejects(should(rejected).not.reject(TypeError), isError);
  });

  it('do not take the error of a broken spec for a rejection', async () => {
    const broken = async () => typo();
    await refusedLater(
      should(broken).reject(),
      /^reject\(\) met ReferenceError[^]*\.reject\(ReferenceError\)$/,
    );
    await refusedLater(
      should(broken).not.resolve(),
      /^resolve\(\) met ReferenceError[^]*\.reject\(ReferenceError\)$/,
    );
    await failsLater(should(broken).resolve(), /but it rejected with \[ReferenceError/);
  });

  it('refuse a function that gives no promise', () => {
    refused(
      () => should(() => 1).not.reject(),
      'reject needs a promise, but the function returned 1: return the promise from it',
    );
    assert.throws(() => should(boom).not.resolve(), {
      name: 'UsageError',
      message:
        /^resolve needs a promise, but the function threw \[RangeError.* before it gave one: write \.raise\(…\)$/,
      cause: error,
    });
  });
});
