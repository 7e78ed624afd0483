import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runInNewContext } from 'node:vm';
import { a, should } from 'specdox';
import { fails, failsLater, refused } from '../../support/outcomes.js';

describe('equal and be', () => {
  it('differ in whether a copy will do', () => {
    should([1]).equal([1]);
    should([1]).not.be([1]);
    fails(
      () => should([1]).be([1]),
      'expected [ 1 ] to be [ 1 ], but it is an equal copy: .equal(…) accepts that',
    );
    fails(() => should([1]).be([2]), 'expected [ 1 ] to be [ 2 ]');
  });

  it('tell look-alike primitives apart', () => {
    should(NaN).be(NaN);
    should(0).not.be(-0);
    fails(() => should('5\u00a0kg').be('5 kg'), /\n.*index 1/);
  });

  it('compare a function with a function, nothing or a matcher, but not with data', () => {
    const fn = () => 1;
    for (const other of [() => 1, null, undefined]) {
      should(fn).not.equal(other);
      should(fn).not.be(other);
    }
    should(fn).not.equal(a.nil());
    refused(
      () => should(fn).not.equal(2),
      'equal was asked about [Function: fn], not its result: write should(….fn())',
    );
  });

  it('refuse a promise that was meant to be awaited, and leave no unhandled rejection', () => {
    const rejected = () => Promise.reject(new Error('unhandled'));
    refused(
      () => should(null).not.equal(rejected()),
      'equal was given a promise: write .equal(await …)',
    );
    refused(() => should(1).not.be(rejected()), 'be was given a promise: write .be(await …)');
  });

  it('let be compare promises and thenables themselves', () => {
    const thenable = { then: () => assert.fail('it was awaited') };
    should(thenable).be(thenable);
    should(Promise.resolve()).not.be(Promise.resolve());
    should(undefined).not.be(thenable);
    should(null).not.be(thenable);
  });
});

describe('nil, true, false, truthy and falsy', () => {
  it('sort values as they read', () => {
    const values = [undefined, null, false, 0, '', NaN, true, 'false', []];
    const passing = (name) => values.filter((value) => should.query(value).be[name]());
    assert.deepEqual(passing('nil'), [undefined, null]);
    assert.deepEqual(passing('true'), [true]);
    assert.deepEqual(passing('false'), [false]);
    assert.deepEqual(passing('truthy'), [true, 'false', []]);
    assert.deepEqual(passing('falsy'), [undefined, null, false, 0, '', NaN]);
  });

  it('give back a subject that is not nil', () => {
    assert.equal(should(0).not.be.nil(), 0);
    assert.equal(should(null).be.nil(), undefined);
  });
});

describe('satisfy', () => {
  it('names its test, by the source if that is one short line', () => {
    const sized = (length) => (0, eval)(`(n) => n > 1${'0'.repeat(length - 12)}`);
    fails(() => should(1).satisfy((n) => n > 1), 'expected 1 to satisfy (n) => n > 1');
    fails(() => should(1).satisfy(sized(80)), /satisfy \(n\) => n > 10+$/);
    fails(() => should(1).satisfy(sized(81)), 'expected 1 to satisfy the function');
    fails(() => should(1).satisfy((0, eval)('() =>\nfalse')), 'expected 1 to satisfy the function');
  });

  it('takes checks or a promise as the answer', async () => {
    should(2).satisfy((n) => should(n).be.above(1));
    fails(() => should(1).satisfy((n) => should(n).be.above(1)), /\nexpected 1 to be above 1$/);
    await failsLater(
      should(1).satisfy(async () => false),
      /^expected 1 to satisfy async/,
    );
  });

  it('refuses any other answer, under not as well', () => {
    refused(
      () => should(1).not.satisfy(() => {}),
      /^satisfy must answer true or false, but gave undefined/,
    );
    refused(() => should(1).satisfy((n) => n), /but gave 1/);
  });
});

describe('The matchers of order', () => {
  it('order numbers with bigints, strings and dates, right up to the limit', () => {
    for (const [low, middle, high] of [
      [1, 2n, 3],
      ['a', 'b', 'c'],
      [1, 2, 3].map((n) => new Date(n)),
      [-Infinity, 0, Infinity],
    ]) {
      const answers = (name, ...args) =>
        [low, middle, high].map((value) => should.query(value).be[name](...args));
      assert.deepEqual(answers('above', middle), [false, false, true]);
      assert.deepEqual(answers('below', middle), [true, false, false]);
      assert.deepEqual(answers('atLeast', middle), [false, true, true]);
      assert.deepEqual(answers('atMost', middle), [true, true, false]);
      assert.deepEqual(answers('within', middle, middle), [false, true, false]);
      assert.deepEqual(answers('within', low, high), [true, true, true]);
    }
  });

  it('never mix them', () => {
    refused(
      () => should('10').be.above(9),
      "the string '10' cannot be ordered against the number 9: convert one of them first",
    );
    refused(
      () => should(new Date(0)).not.be.within(1n, 2),
      /^the date 1970.* against the number 1n/,
    );
    refused(() => a.within(1, '3'), "within(1, '3') mixes two types: convert one of them first");
  });

  it('refuse a range that is the wrong way round', () => {
    refused(() => should(3).not.be.within(5, 1), 'within(5, 1) holds nothing: write .within(1, 5)');
  });
});

describe('close', () => {
  it('allows 1e-13 of the target unless told otherwise', () => {
    should(0.1 + 0.2).be.close(0.3);
    should(-1e20 - 9e6).be.close(-1e20);
    should(1e20 + 11e6).not.be.close(1e20);
    should(110).be.close(100, { relative: 0.1 });
    should(89).not.be.close(100, { relative: 0.1 });
  });

  it('includes the ends, despite rounding', () => {
    should(1.1).be.close(1, 0.1);
    should(1000.1).be.close(1000, 0.1);
    should(0.1 + 0.2).be.close(0, 0.3);
    should(1).be.close(1, 0);
    should(1 + Number.EPSILON).not.be.close(1, 1e-17);
    fails(
      () => should(1.10000001).be.close(1, 0.1),
      'expected 1.10000001 to be within 0.1 of 1, but it is 0.10000001000000003 away',
    );
    fails(
      () => should(1.3).be.close(1, 0.1),
      'expected 1.3 to be within 0.1 of 1, but it is 0.3 away',
    );
  });

  it('finds an infinity close only to itself', () => {
    should(Infinity).be.close(Infinity);
    should(Infinity).be.close(Infinity, { relative: 0 });
    should(-Infinity).not.be.close(Infinity);
    should(1).not.be.close(Infinity);
    should(Infinity).not.be.close(1, 1e300);
  });

  it('says that 0 needs a tolerance', () => {
    fails(
      () => should(1e-17).be.close(0),
      'expected 1e-17 to be within 0 of 0, but it is 1e-17 away: nothing is relatively close to 0, so write .close(0, delta)',
    );
    fails(() => should(1).be.close(0, 0.5), /1 away$/);
    fails(() => should(0).not.be.close(0), /0 away$/);
    fails(() => should(2).be.close(1), /1 away$/);
  });
});

describe('instanceOf and kindOf', () => {
  it('give back the subject', () => {
    const error = new RangeError();
    assert.equal(should(error).be.an.instanceOf(Error), error);
    assert.equal(should(3).be.a.kindOf(Number), 3);
    assert.equal(should(3).not.be.a.kindOf(String), undefined);
  });

  it('take a subclass unless told to be exact', () => {
    should(new RangeError()).be.instanceOf(Error, { exact: false });
    should(new Error()).be.instanceOf(Error, { exact: true });
    should(null).not.be.instanceOf(Error, { exact: true });
    fails(
      () => should(new RangeError('x')).be.instanceOf(Error, { exact: true }),
      'expected [RangeError: x] to be a direct instance of Error',
    );
    const Namesake = class Error extends globalThis.Error {};
    fails(
      () => should(new Namesake()).be.instanceOf(Error, { exact: true }),
      /direct instance of Error$/,
    );
  });

  it('differ over primitives', () => {
    for (const [value, type] of [
      [3, Number],
      ['', String],
      [false, Boolean],
      [1n, BigInt],
      [Symbol(), Symbol],
    ]) {
      should(value).be.kindOf(type);
      should(value).not.be.instanceOf(type);
      should(value).not.be.kindOf(Object);
    }
    should(null).not.be.kindOf(
      class {
        static [Symbol.hasInstance] = (value) => value !== null;
      },
    );
    fails(
      () => should(3).be.instanceOf(Number),
      'expected 3 to be an instance of Number, but it is a primitive: .kindOf(…) accepts that',
    );
    fails(() => should(3).be.instanceOf(String), 'expected 3 to be an instance of String');
    fails(() => should(3).not.be.kindOf(Number), 'expected 3 not to be a kind of Number');
  });

  it('let kindOf know arrays and plain objects from anywhere', () => {
    should(runInNewContext('[]')).be.kindOf(Array);
    should(runInNewContext('[]')).be.kindOf(Object);
    should(runInNewContext('({})')).be.kindOf(Object);
    should(Object.create(null)).be.kindOf(Object);
    should(new Date()).be.kindOf(Object);
    should({}).not.be.kindOf(Date);
  });

  it('tell apart two classes with one name, or with none', () => {
    const [One, Other] = [class Twin {}, class Twin {}];
    fails(
      () => should(new One()).be.instanceOf(Other),
      'expected Twin {} to be an instance of Twin, but it is of another class with that name',
    );
    fails(
      () => should(Object.create(null)).be.kindOf(class {}),
      /to be a kind of the anonymous class$/,
    );
  });
});
