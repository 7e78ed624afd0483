import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { a, fuzz, oneOf, range, should } from 'specdox';
import * as inline from 'specdox/inline';
import { fails, failsLater, refused, refusedLater, thrownBy } from '../../support/outcomes.js';
import { runDirectly } from '../../support/specs.js';

const add = (x, y) => x + y;
const same = (x) => x;

function callsOf(...args) {
  const calls = [];
  should(fuzz((...given) => calls.push(given), ...args)).be.above(0);
  return calls;
}
const valuesOf = (choices) => callsOf(choices).map(([value]) => value);

describe('fuzz', () => {
  it('is the same in specdox and specdox/inline', () => {
    assert.deepEqual([inline.fuzz, inline.range, inline.oneOf], [fuzz, range, oneOf]);
  });

  it('calls the function once for each combination, the last argument changing fastest', () => {
    const lists = fc.array(fc.array(fc.anything(), { minLength: 1, maxLength: 4 }), {
      maxLength: 4,
    });
    const product = ([first, ...rest]) =>
      first ? first.flatMap((value) => product(rest).map((tail) => [value, ...tail])) : [[]];
    const agrees = (given) =>
      assert.deepEqual(callsOf(...given.map((list) => oneOf(...list))), product(given));
    fc.assert(fc.property(lists, agrees), { seed: 1, numRuns: 50 });
  });

  it('passes any other argument as it is, even an array', () => {
    assert.deepEqual(callsOf([1, 2], undefined), [[[1, 2], undefined]]);
  });

  it('takes the results of another fuzz as an argument', () => {
    assert.deepEqual(valuesOf(fuzz(add, oneOf(10, 20), range(1, 2))), [11, 12, 21, 22]);
  });

  it('names the first arguments that break the check, and tries no more', () => {
    let calls = 0;
    const sum = (x, y) => (calls++, x + y);
    const check = () => should(fuzz(sum, range(1, 9), oneOf(0, 2))).be.below(5);
    fails(check, 'for sum(3, 2): expected 5 to be below 5');
    assert.equal(calls, 6);
  });

  it('names an argument as it was before the function changed it', () => {
    const drain = (list) => list.splice(0).length;
    fails(() => should(fuzz(drain, oneOf([1], [1, 2]))).equal(1), /^for drain\(\[ 1, 2 \]\): /);
  });

  it('holds under not only if it holds for none', () => {
    should(fuzz(same, range(1, 3))).not.equal(4);
    fails(() => should(fuzz(same, range(1, 3))).not.equal(2), /^for same\(2\): expected 2 not/);
  });

  it('works with predicates, matcher values and query', () => {
    should(fuzz((n) => ({ isOdd: n % 2 === 1 }), range(1, 9, 2))).be.odd();
    should(fuzz((n) => ({ n }), range(1, 3))).equal({ n: a.within(1, 3) });
    assert.equal(should.query(fuzz(same, range(1, 3))).pass(a.below(4)), true);
    assert.equal(should.query(fuzz(same, range(1, 3))).pass(a.below(3)), false);
  });

  it('gives each call to a matcher that is about a function', () => {
    const repeat = (n) => 'x'.repeat(n);
    should(fuzz(repeat, range(-3, -1))).raise(RangeError);
    should(fuzz(repeat, range(0, 3))).not.raise();
    fails(() => should(fuzz(repeat, range(-1, 1))).raise(), /^for repeat\(0\): /);
  });

  it('waits for an async function under eventually, resolve and reject, and else refuses it', async () => {
    const half = async (n) => (n % 2 === 0 ? n / 2 : Promise.reject(new RangeError('odd')));
    await should(fuzz(half, range(2, 8, 2))).eventually.be.above(0);
    await should(fuzz(half, range(1, 7, 2))).reject(RangeError);
    await failsLater(() => should(fuzz(half, range(2, 3))).resolve(), /^for half\(3\): /);
    await refusedLater(
      () => should(fuzz(async (x) => x, oneOf(1, 'a'))).eventually.be.above(0),
      /^for the function\('a'\): /,
    );
    refused(() => should(fuzz(half, 2)).not.equal(7), /^for half\(2\): .* a promise/);
  });

  it('names the arguments when the function throws, or fails a check of its own', () => {
    const error = thrownBy(() => should(fuzz(BigInt, oneOf(1, 1.5))).be.above(0));
    assert.equal(error.message, 'BigInt(1.5) threw');
    assert.ok(error.cause instanceof RangeError);
    assert.match(error.stack.split('\n')[1], /fuzz\.test\.js/);

    const small = (n) => void should(n).be.below(2);
    const check = () => should(fuzz(small, range(1, 3))).be.nil();
    fails(check, 'expected 2 to be below 2\nfor small(2)');
  });

  it('refuses no combination, or more than ten million, before any call', () => {
    const never = () => assert.fail('called');
    refused(() => oneOf(), /at least one value/);
    refused(() => range(5, 1), /range\(5, 1, 1\) holds no number/);
    refused(() => fuzz(never, range(1, 10_000), range(0, 1000)), /10010000 combinations/);
    refused(() => fuzz(never, range(-1e308, 1e308)), /limit is 10000000/);
    assert.equal(should.query(fuzz(same, range(1, 10_000_000))).equal(0), false);
  });

  it('refuses what is not a function, and refuses to be an expected value', () => {
    refused(() => fuzz(add(1, 2), 3), /needs a function/);
    refused(() => should(1).not.equal(fuzz(same, 1)), /equal needs a value/);
  });

  it('is one requirement, and runs a million combinations in flat memory', async () => {
    const { summary, report } = await runDirectly(
      `specify('a million', () => {
        const heaps = [];
        const pair = (x, y) => {
          if (y === 1000 && x % 250 === 0) { gc(); heaps.push(process.memoryUsage().heapUsed); }
          return [x, y];
        };
        should(fuzz(pair, range(1, 1000), range(1, 1000))).have.length(2);
        should(heaps).have.length(4);
        should(heaps[3] - heaps[0]).be.below(750_000);
      });`,
      { args: ['--expose-gc'] },
    );
    assert.equal(summary, '1 specification (3 requirements), 0 failures', report);
  });

  it('fails its spec once for each kind of mistake', async () => {
    const { report, summary } = await runDirectly(`
      specify('inner', () => { should(fuzz((n) => void should(n).equal(1), range(1, 2))).be.nil(); });
      specify('misuse', () => { should(fuzz((n) => void should(n).equal(), 1)).be.nil(); });
      specify('open', () => { should(fuzz(async (n) => n, range(1, 2))).resolve(); });`);
    assert.match(summary, /^3 specifications .*1 failure, 2 errors$/);
    assert.doesNotMatch(report, /swallowed/);
  });
});

describe('range', () => {
  it('includes both ends, going up or down', () => {
    assert.deepEqual(valuesOf(range(-1, 1)), [-1, 0, 1]);
    assert.deepEqual(valuesOf(range(4, 4)), [4]);
    assert.deepEqual(valuesOf(range(0, -6, -3)), [0, -3, -6]);
    assert.deepEqual(valuesOf(range(0, 5, 2)), [0, 2, 4]);
  });

  it('reaches its end, and never passes it, with a fractional step', () => {
    const reaches = (start, steps, parts) => {
      const [from, to] = [start / parts, (start + steps) / parts];
      const values = valuesOf(range(from, to, 1 / parts));
      assert.deepEqual([values.length, values[0], values.at(-1)], [steps + 1, from, to]);
    };
    const start = fc.integer({ min: -1e10, max: 1e10 });
    const parts = fc.constantFrom(3, 10, 100, 1000);
    fc.assert(fc.property(start, fc.nat(30), parts, reaches), { seed: 1, numRuns: 300 });
  });

  it('refuses what is not a finite number, and a step of 0', () => {
    for (const args of [[1], [1, NaN], [1, Infinity], ['1', 2], [1, 2, 0]]) {
      refused(() => range(...args), /write range\(from, to, step\?\)/);
    }
  });
});

describe('oneOf', () => {
  it('spreads a range or oneOf among its values', () => {
    assert.deepEqual(valuesOf(oneOf(null, range(1, 3), oneOf('a'), 9)), [null, 1, 2, 3, 'a', 9]);
  });
});
