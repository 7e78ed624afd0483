import assert from 'node:assert/strict';
import { parse } from 'node:querystring';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { a, should } from 'specdox';
import { Account, differences, range } from './support.js';

const resembles = (actual, expected) => should.query([actual]).resemble([expected]);
const assertBothWays = (verdict, ...pairs) => {
  for (const [one, other] of pairs)
    assert.deepEqual([resembles(one, other), resembles(other, one)], [verdict, verdict]);
};

class Point {
  x = 1;
}
class List extends Array {}
class Table extends Map {}

describe('The rules of resemble', () => {
  it('ignore classes, at any depth', () => {
    assertBothWays(
      true,
      [parse('a=1'), { a: '1' }],
      [new Table([[new Point(), List.of(new Point())]]), new Map([[{ x: 1 }, [{ x: 1 }]]])],
      [Buffer.from([1]), new Uint8Array([1])],
      [new (class extends Account {})(new Point()), new Account({ x: 1 })],
    );
  });

  it('take an undefined property as absent, and a hole as undefined', () => {
    assertBothWays(
      true,
      [
        { a: undefined, b: { c: undefined } },
        { b: {}, d: undefined },
      ],
      [Object.assign(Array(2), { 1: 1 }), [undefined, 1]],
      [new Error('a', { cause: undefined }), new Error('a')],
    );
    assert.equal(resembles({}, { a: a.nil() }), true);
    assert.equal(resembles({}, { a: a.not.nil() }), false);
  });

  it('still mind the sort of a value, its length, and its hidden content', () => {
    assertBothWays(
      false,
      [{ a: null }, {}],
      [[undefined], []],
      [Array(1), []],
      [[], {}],
      [new Map([[1, undefined]]), new Map()],
      [new Set(), {}],
      [0, -0],
      [1, '1'],
      [new Int8Array(1), new Uint8Array(1)],
      [new TypeError('a'), new Error('a')],
      [new Account(1), new Account(2)],
      [new Account(1), {}],
      [new WeakMap(), new WeakMap()],
      [new URL('https://example.test/a'), new URL('https://example.test/b')],
    );
  });

  it('pair the members of a large Set, in any order', () => {
    const loose = (id) =>
      Object.assign(new Point(), { id, no: undefined, list: Object.assign(Array(2), { 1: id }) });
    const plain = (id) => ({ x: 1, id, list: [undefined, id] });
    assertBothWays(true, [new Set(range(50, loose)), new Set(range(50, plain).reverse())]);
    const open = (id) => ({ ...plain(id), absent: a.nil() });
    assert.equal(resembles(new Set(range(50, loose)), new Set(range(50, open).reverse())), true);
  });

  it('agree with equal on values that JSON gave', () => {
    const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
    const agree = (one, other) =>
      resembles(one, structuredClone(one)) &&
      resembles(one, other) === should.query([one]).equal([other]);
    fc.assert(fc.property(json, json, agree), { seed: 1 });
  });

  it('list only the differences that they mind', () => {
    const actual = { at: new Point(), no: undefined, list: [new Point(), 2] };
    assert.deepEqual(differences(actual, { at: { x: 2 }, list: [{ x: 1 }], id: 1 }, 'resemble'), [
      '.at.x: expected 2, got 1',
      '.list[1]: unexpected element 2',
      '.id: missing, expected 1',
    ]);
  });
});
