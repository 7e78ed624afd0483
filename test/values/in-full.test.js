// Runs on every Node: the text of a snapshot must be the same on all of them.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { should } from 'specdox';
import { Account, failureOf, isEqual, nest, shared } from './support.js';

/** A snapshot that cannot match gives the value's text as the failure's `actual`. */
const textOf = (value) => failureOf(() => should([value]).matchInlineSnapshot('?')).actual;

describe('The text of a snapshot', () => {
  it('is the same for two values only if they are equal', () => {
    const pieces = [
      '\\',
      '"',
      ',',
      '\n',
      '\r',
      ' ',
      'r',
      'n',
      'u0020',
      ',\n  ',
      ' => ',
      ': ',
      '\t',
    ];
    const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 4 });
    const few = { maxLength: 2 };
    const value = fc.oneof(
      text,
      fc.array(text, few),
      fc.dictionary(text, text, { maxKeys: 2, noNullPrototype: true }),
      fc.array(fc.tuple(text, text), few).map((entries) => new Map(entries)),
      text.map((message) => new Error(message)),
    );
    const seen = new Map();
    for (const each of fc.sample(value, { seed: 1, numRuns: 1000 })) {
      const printed = textOf(each);
      assert.doesNotMatch(printed, /\r|[ \t]\n/);
      if (seen.has(printed)) assert.ok(isEqual(each, seen.get(printed)), printed);
      seen.set(printed, each);
    }
  });

  it('tells apart values that other printers do not', () => {
    const pairs = [
      [['a",\n    "b'], ['a', 'b']],
      ['\\r', '\r'],
      ['\\\r', '\\\\r'],
      [new Account(1), new Account(2)],
      [Array(1), [undefined]],
      [Object.assign([], { a: 1 }), []],
      [Object.assign(/a/g, { lastIndex: 1 }), /a/g],
      [Object.assign(new Error('a'), { name: 'Other' }), new Error('a')],
      [new (class Day extends Date {})(0), new Date(0)],
    ];
    for (const [one, other] of pairs) assert.notEqual(textOf(one), textOf(other));
  });

  it('does not depend on the order of keys, members or entries', () => {
    const value = (keys) => [
      Object.fromEntries(keys.map((key) => [key, 1])),
      new Set(keys),
      new Map(keys.map((key) => [{ key }, 1])),
    ];
    assert.equal(textOf(value(['b', 'a', 'c'])), textOf(value(['c', 'b', 'a'])));
  });

  it("is the same on every Node for Node's own errors", () => {
    const error = should(() => new URL('nonsense')).raise(TypeError);
    should(error).matchInlineSnapshot(`
      [TypeError: Invalid URL] {
        "code": "ERR_INVALID_URL",
        "input": "nonsense",
      }
    `);
    should(should(() => Buffer.alloc('1')).raise(TypeError)).matchInlineSnapshot(`
      [TypeError: The "size" argument must be of type number. Received type string ('1')] {
        "code": "ERR_INVALID_ARG_TYPE",
      }
    `);
  });

  it('leaves the quotation marks of a string that stands alone', () => {
    should(JSON.stringify(['a', 'b'], null, 2)).matchInlineSnapshot(`
      "[
        "a",
        "b"
      ]"
    `);
  });

  it('names a revoked proxy', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    assert.equal(textOf(proxy), '[\n  <Revoked Proxy>,\n]');
    assert.match(failureOf(() => should([proxy]).equal([{}])).message, /got <Revoked Proxy>/);
  });

  it('is refused past its limits', () => {
    for (const value of [shared(1), Buffer.alloc(2 ** 24), 'a'.repeat(10_000_001)])
      assert.throws(() => should(value).matchInlineSnapshot('?'), /more than 10000000 characters/);
    assert.throws(
      () => should(nest(600, (inner) => [inner], 1)).matchInlineSnapshot('?'),
      /over 500 levels/,
    );
  });
});
