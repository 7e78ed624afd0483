import assert from 'node:assert/strict';
import { parse } from 'node:querystring';
import { describe, it, mock } from 'node:test';
import fc from 'fast-check';
import { a, should } from 'specdox';
import { fails, refused, thrownBy } from '../../support/outcomes.js';

describe('resemble', () => {
  class Point {
    x = 1;
  }

  it('ignores prototypes, undefined properties and holes, at any depth', () => {
    should({ query: parse('a=1'), at: [new Point()] }).resemble({
      query: { a: '1' },
      at: [{ x: 1 }],
    });
    should({ a: 1, b: undefined }).resemble({ a: a.above(0), c: undefined });
    should(new Array(1)).resemble([undefined]);
    should({ a: null }).not.resemble({});
    fails(
      () => should(new Point()).resemble({ x: 2, y: undefined }),
      /to resemble .*\n {2}\.x: expected 2, got 1$/,
    );
  });

  it('is offered when it would accept what equal does not', () => {
    const offer = /Only prototypes or undefined properties differ.*resemble\(…\)/;
    fails(() => should(parse('a=1')).equal({ a: '1' }), offer);
    fails(() => should([{ a: undefined }]).equal([{}]), offer);
    fails(() => should({ at: new Point() }).have.property('at', { x: 1 }), /write a\.resemble/);
    assert.doesNotMatch(thrownBy(() => should(parse('a=1')).equal({ a: '2' })).message, offer);
  });
});

describe('null, undefined and defined', () => {
  it('tell null from undefined, and take a function as a value', () => {
    const answers = (value) =>
      ['null', 'undefined', 'defined'].map((word) => should.query(value).be[word]());
    assert.deepEqual(answers(null), [true, false, true]);
    assert.deepEqual(answers(undefined), [false, true, false]);
    for (const value of [0, '', false, () => {}])
      assert.deepEqual(answers(value), [false, false, true]);
  });
});

describe('oneOf', () => {
  it('compares as equal does, with an array or a Set', () => {
    should({ id: 1 }).be.oneOf([null, { id: a.above(0) }]);
    should(NaN).be.oneOf(new Set([NaN]));
    should('1').not.be.oneOf([1]);
    should(Math.max).be.oneOf([1, Math.max]);
    refused(() => should(1).be.oneOf(1, 2), /^oneOf needs an array or a Set/);
  });
});

describe('members', () => {
  it('holds just when the sorted lists are equal', () => {
    const list = fc.array(fc.nat(3), { maxLength: 12 });
    const boxed = (numbers) => numbers.map((n) => ({ n }));
    fc.assert(
      fc.property(list, list, (one, other) => {
        should(boxed(one)).have.members(boxed(one.toReversed()));
        const areSame = String(one.toSorted()) === String(other.toSorted());
        assert.equal(should.query(boxed(one)).have.members(boxed(other)), areSame);
      }),
      { seed: 1 },
    );
  });

  it('gives each matcher an element of its own, if there is a way', () => {
    should([3, 1]).have.members([a.above(0), a.above(2)]);
    should([3, 1]).not.have.members([a.above(1), a.above(2)]);
  });

  it('takes any iterable but a Map', () => {
    should(new Set([1, 2])).have.members([2, 1]);
    should(new Map([[1, 2]]).values()).have.members(new Set([2]));
    should([]).have.members([]);
    refused(() => should(new Map()).not.have.members([1]), /check its \.keys\(\), \.values\(\)/);
  });

  it('says what is missing and what is extra', () => {
    fails(() => should([1, 1]).have.members([1]), /, but it also has 1$/);
    fails(() => should([1]).have.members([1, 1]), /, but it lacks 1$/);
    fails(
      () => should([1, { id: 1 }]).have.members([{ id: 2 }, 1]),
      /, but it lacks { id: 2 } and has { id: 1 }\n {2}\.id: expected 2, got 1$/,
    );
  });

  it('does not compare each element of a long list with every other', () => {
    let reads = 0;
    const counting = (n) => ({
      get n() {
        return (reads++, n);
      },
    });
    const numbers = Array.from({ length: 2000 }, (_, n) => n);
    const reversed = numbers.map((n) => ({ n })).reverse();
    should(numbers.map(counting)).have.members(reversed);
    should(numbers.map(counting)).includeAll(reversed.slice(0, 1000));
    assert.ok(reads < 40_000, String(reads));
  });
});

describe('includeAll', () => {
  it('holds when include does for each item', () => {
    should([1, { id: 2 }, 3]).includeAll([{ id: 2 }, 1, a.below(2), { id: 2 }]);
    should([1, 2, 3].values()).includeAll([3, 1]);
    should('one two').includeAll(['two', 'one']);
    should(new Map([['k', 1]])).includeAll(['k']);
    should({ a: 1, b: 2 }).includeAll(['b']);
    should([1, 2]).not.includeAll([1, 3]);
    fails(() => should([1]).includeAll([3, 1, 2]), /, but it lacks 3, 2$/);
  });
});

describe('keys', () => {
  it('wants just these own keys, in any order', () => {
    const symbol = Symbol('key');
    should({ b: undefined, 1: 0, [symbol]: 0 }).have.keys(symbol, 1, 'b');
    should(Object.assign(Object.create({ inherited: 1 }), { own: 1 })).have.keys(a.match(/^o/));
    should({ a: 1, b: 2 }).not.have.keys('a');
    fails(() => should({ a: 1, b: 2 }).have.keys('a', 'c'), /, but it lacks 'c' and has 'b'$/);
    refused(() => should({ a: 1 }).not.have.keys(['a']), /write \.keys\('a', 'b'\)$/);
  });

  it('reads those of a Map and its like', () => {
    should(
      new Map([
        [{ id: 1 }, 0],
        [1, 0],
      ]),
    ).have.keys(1, { id: 1 });
    should(new Map([[1, 0]])).not.have.keys('1');
    should(new URLSearchParams('a=1&a=2')).have.keys('a');
  });
});

describe('all', () => {
  it('takes a matcher, or a function that answers or makes checks', () => {
    should(new Set([1, 2])).all(a.above(0));
    should([2, 4]).all((n) => n % 2 === 0);
    should([2, 4]).all((n) => should(n).be.below(5));
    fails(() => should([2, 6]).all((n) => should(n).be.below(5)), /index 1 .*6 to be below 5$/);
    refused(() => should([1]).not.all(() => {}), /must answer true or false/);
    refused(() => should([1]).all(async () => false), /is async/);
  });

  it('fails for an empty collection, and for an element that does not suit', () => {
    fails(
      () => should([]).all(a.above(0)),
      'expected every element of [] to pass, but it has none',
    );
    fails(() => should([1, null]).all(a.above(0)), /index 1 does not: above needs a number/);
    refused(() => should([1, null]).not.all(a.above(0)), /^above needs a number/);
  });
});

describe('lastCalledWith and nthCalledWith', () => {
  it('look at that call alone', () => {
    const spy = mock.fn();
    should(spy).not.be.lastCalledWith();
    spy({ id: 1 });
    spy();
    should(spy).be.lastCalledWith();
    should(spy).not.be.lastCalledWith({ id: 1 });
    should(spy).be.nthCalledWith(1, { id: a.above(0) });
    should(spy).not.be.nthCalledWith(3);
    fails(() => should(spy).be.nthCalledWith(1, { id: 2 }), /\.id: expected 2, got 1$/);
  });
});
