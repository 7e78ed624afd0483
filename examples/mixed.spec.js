// Plain node:test tests and specs share a file, a run and a report.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { context, should, specify } from 'specdox';

test('a plain test stands under the name of its file', () => {
  assert.equal(new URL('https://example.com:443').port, '');
});

describe('URLSearchParams', () => {
  test('keeps repeated keys', async (t) => {
    const params = new URLSearchParams('tag=a&tag=b');
    await t.test('in order', () => assert.deepEqual(params.getAll('tag'), ['a', 'b']));
    await t.test('and counts each', () => should(params).have.length(2));
  });

  context('when it is written out', () => {
    specify.each([
      ['a b', 'q=a+b'],
      ['a&b', 'q=a%26b'],
    ])('encodes %j as %s', (value, encoded) => {
      should(String(new URLSearchParams({ q: value }))).equal(encoded);
    });
  });
});
