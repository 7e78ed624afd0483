import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, defMatcher, fuzz, range } from 'specdox';
import { C, E, Eq, F, Ft, Id, Ko, Mt, N, T } from 'specdox/terse';
import { fails, failsLater, thrownBy } from '../../support/outcomes.js';

const even = defMatcher('even', (given) => given % 2 === 0);
const thrower = (value) => () => {
  throw value;
};
const boom = thrower(new RangeError('too far'));
const calm = () => 1;
const box = {};

/** For each check: what it means, arguments for which it holds, and those for which it does not. */
// prettier-ignore
const table = {
  T: [T, 'a truthy value', [[1], ['text'], [() => true], [2, even()], [() => 2, even()], [boom, a.raise()]], [[0], [''], [() => null], [3, even()]]],
  F: [F, 'a falsy value', [[0], [undefined], [() => false], [() => box.missing]], [[[]], [() => 1]]],
  N: [N, 'null and undefined', [[null], [undefined], [() => {}]], [[0], [false], [() => '']]],
  Eq: [Eq, 'equal values', [[{ a: [1] }, { a: [1] }], [NaN, NaN], ['a', 'a'], [undefined, undefined], [[3], [a.above(2)]]], [[1, '1'], [new URL('a:b'), new URL('a:c')]]],
  Mt: [Mt, 'a match', [['abc', /b/], ['abc', 'bc'], [{ a: 1, b: 2 }, { a: 1 }]], [['abc', /x/], ['abc', '.']]],
  Ko: [Ko, 'a kind of a class', [[3, Number], [new TypeError(), Error], [Promise.resolve(), Promise]], [['3', Number], [null, Object]]],
  Ft: [Ft, 'near numbers', [[0.1 + 0.2, 0.3], [1010, 1000, 0.01]], [[1.000001, 1], [1011, 1000, 0.01]]],
  Id: [Id, 'the same value', [[box, box], [NaN, NaN]], [[{}, {}], [0, -0]]],
  E: [E, 'a function that throws', [[boom], [RangeError, boom], [TypeError, RangeError, /far/, boom], ['too', boom], [thrower(undefined)]], [[calm], [RangeError, calm]]],
  C: [C, 'a function that throws that value', [['halt', thrower('halt')], [undefined, thrower(undefined)], [Symbol.for('x'), thrower(Symbol.for('x'))], [Map, thrower(Map)]], [['halt', calm]]],
};

describe('A terse check', () => {
  for (const [word, [check, meaning, holding, failing]] of Object.entries(table)) {
    it(`${word} holds for ${meaning}, with .not, .query and a last message`, () => {
      for (const [rows, passes, breaks] of [
        [holding, check, check.not],
        [failing, check.not, check],
      ]) {
        for (const args of rows) {
          passes(...args);
          passes(...args, 'why');
          const { message } = thrownBy(() => breaks(...args));
          assert.match(message, /^expected /);
          fails(() => breaks(...args, 'why'), `why: ${message}`);
          assert.equal(check.query(...args), rows === holding);
          assert.equal(check.query(...args, 'why'), rows === holding);
        }
      }
    });
  }

  it("fails as the chain does, at the user's line", () => {
    const failure = thrownBy(() => Eq({ name: 'Anne' }, { name: 'Ann' }));
    assert.ok(failure instanceof assert.AssertionError);
    assert.match(failure.message, /\.name: expected 'Ann', got 'Anne'/);
    assert.deepEqual([failure.actual, failure.expected], [{ name: 'Anne' }, { name: 'Ann' }]);
    assert.match(failure.stack.match(/^ +at .*/m)[0], /checks\.test\.js/);
    fails(() => Id([], []), /it is an equal copy: Eq accepts that$/);
  });

  it('E returns the error, and lets another kind through under .not', () => {
    assert.equal(E(RangeError, boom).message, 'too far');
    fails(() => E(TypeError, boom), /to raise TypeError, but it raised/);
    assert.throws(() => E.not(TypeError, boom), RangeError);
  });

  it('C takes a string or class as the value itself, not as a pattern', () => {
    assert.equal(C.query('halt', thrower('halted')), false);
    assert.equal(C.query('too far', boom), false);
    assert.equal(C.query(RangeError, boom), false);
  });

  it('T can be awaited with an async matcher', async () => {
    const rejecting = async () => boom();
    assert.equal((await T(rejecting, a.reject(RangeError))).message, 'too far');
    await failsLater(() => T(Promise.resolve(1), a.resolve(2)), /to resolve to 2/);
  });

  it('takes a fuzz', () => {
    const repeat = (n) => 'x'.repeat(n);
    E(RangeError, fuzz(repeat, range(-3, -1)), 'negative');
    fails(() => Mt(fuzz(repeat, range(0, 2)), /^x?$/), /^for repeat\(2\): /);
  });
});
