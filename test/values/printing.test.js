import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { a } from 'specdox';
import { Account, nest, range, shared, shown } from './support.js';

const assertShown = (...rows) => {
  for (const [value, text] of rows) assert.equal(shown(value), text);
};
const refuse = () => assert.fail('it was run');

describe('A value in a message', () => {
  it('reads as util.inspect prints it', () => {
    class Point {
      x = 1;
    }
    const values = [
      [1, -0, NaN, 7n, true, null, undefined, Symbol('a')],
      ['', 'a', "it's", `'"`, '\'"`', 'a\\b', 'é😀', 'a\r\n\tb'],
      [[], [1, [2]], {}, { a: 1, 'b c': { _d: 2 } }, Object.assign([1], { a: 2 })],
      [new Point(), Object.create(null), new Map([[1, {}]]), new Set([1]), new Set()],
      [new Date(0), new Date(NaN), /a/g, Object(1), Object('a'), Object.assign(/a/, { b: 1 })],
      [Buffer.from('ab'), new Uint8Array(2), new (class List extends Array {})()],
      [Point, refuse, () => {}, async function load() {}, function* each() {}, class {}],
      [
        {
          get a() {
            return refuse();
          },
          set b(_) {},
          get c() {
            return 1;
          },
          set c(_) {},
        },
      ],
    ];
    for (const value of values.flat())
      assert.equal(shown(value), inspect(value, { breakLength: Infinity }));
  });

  it('shows what util.inspect hides', () => {
    assertShown(
      [new Account({ a: 1 }), 'Account { #balance: { a: 1 } }'],
      ['\u00a0\u200b\ufe0f\x1b\ud800\u{e0001}', "'\\u00a0\\u200b\\ufe0f\\u001b\\ud800\\u{e0001}'"],
      [{ age: a.above(3) }, '{ age: a.above(3) }'],
      [{ [Symbol('a')]: 1 }, '{ [Symbol(a)]: 1 }'],
      [Object.assign([], { 5: 1 }), "Array(6) [ '5': 1 ]"],
    );
  });

  it('shows an error without its stack', () => {
    class Refusal extends Error {}
    assertShown(
      [new TypeError('a\nb'), '[TypeError: a\\nb]'],
      [new Refusal(), '[Refusal]'],
      [new Error('a', { cause: 1 }), '[Error: a] { cause: 1 }'],
      [new DOMException('a', 'AbortError'), '[AbortError: a]'],
    );
  });

  it('shows the gist of platform objects', () => {
    assertShown(
      [new URL('https://example.test/'), "URL('https://example.test/')"],
      [new Intl.Locale('en'), "Intl.Locale('en')"],
      [new Headers({ a: 1 }), "Headers(1) { 'a' => '1' }"],
      [new Response(null, { status: 404 }), 'Response { status: 404 }'],
      [
        new Request('https://example.test/'),
        "Request { method: 'GET', url: 'https://example.test/' }",
      ],
      [new Blob(['a']), "Blob { size: 1, type: '' }"],
      [new File(['a'], 'b'), "File { name: 'b', size: 1 }"],
      [AbortSignal.abort(), 'AbortSignal { aborted: true }'],
      [[Promise.resolve(), [].values()], '[ [Promise], [Array Iterator] ]'],
    );
  });

  it('uses a custom inspection that works', () => {
    class Money {
      constructor(print) {
        Object.defineProperty(this, inspect.custom, { value: print });
      }
    }
    assertShown([new Money(() => '5\n  EUR'), '5 EUR'], [new Money(refuse), 'Money {}']);
  });

  it('survives proxies', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    assertShown(
      [[proxy], '[ <Revoked Proxy> ]'],
      [[new Proxy({}, { ownKeys: refuse }), 1], '[ <unreadable>, 1 ]'],
      [new Proxy({ a: 1 }, {}), '{ a: 1 }'],
    );
  });

  it('marks a cycle, but not a part that is only shared', () => {
    const part = {};
    const cycle = { a: part, b: part };
    cycle.self = cycle;
    assertShown([cycle, '{ a: {}, b: {}, self: [Circular] }']);
  });

  it('is cut short, with the rest counted', () => {
    assertShown(
      [range(100, () => 1), `[ ${'1, '.repeat(27)}... 73 more items ]`],
      ['a'.repeat(81), `'${'a'.repeat(80)}'... 1 more character`],
      [`${'a'.repeat(79)}😀`, `'${'a'.repeat(79)}'... 2 more characters`],
      [Buffer.alloc(22), `<Buffer ${'00 '.repeat(20)}... 2 more bytes>`],
      [nest(9, (inner) => [inner], 1), '[ [ [ [ [Array] ] ] ] ]'],
      [nest(4, (inner) => [inner], new Date(0)), '[ [ [ [ 1970-01-01T00:00:00.000Z ] ] ] ]'],
      [new Error('a'.repeat(99)), `[Error: ${'a'.repeat(77)}...]`],
    );
  });

  it('is one line of at most 200 characters, whatever it is', () => {
    const long = 'a\n'.repeat(5000);
    const values = [
      shared(1),
      nest(9, (inner) => ({ [long]: inner, long }), long),
      Symbol(long),
      new RegExp(long),
      10n ** 999n,
      Object.defineProperty(() => {}, 'name', { value: long }),
      globalThis,
    ];
    for (const value of values) assert.match(shown(value), /^.{9,200}$/);
  });
});
