import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { assertLines, differences, isEqual, nest, range } from './support.js';

describe('The search for which parts go together', () => {
  const memory = Buffer.alloc(2 ** 24 + 16);
  memory.set(range(16));
  const views = (from, count, length = 2 ** 24) =>
    range(count, (n) => memory.subarray(from + n, from + n + length));

  it('is given up when failed trials have cost too much, and then no member is blamed', () => {
    assertLines(new Set(views(0, 5)), new Set(views(5, 5)));
    assert.equal(
      differences(new Set(views(0, 5, 2 ** 12)), new Set(views(5, 5, 2 ** 12))).length,
      10,
    );
  });

  it('leaves later arrays to be compared by position once it is given up', () => {
    const value = (from, ids) => ({
      set: new Set(views(from, 5)),
      rows: ids.map((id) => ({ id })),
    });
    assert.deepEqual(differences(value(0, [0, 1, 2]), value(5, [1, 2])), [
      '.rows[0].id: expected 1, got 0',
      '.rows[1].id: expected 2, got 1',
      '.rows[2]: unexpected element { id: 2 }',
    ]);
  });

  it('looks for the partner of an entry among the first hundred that are left', () => {
    const entries = (before) => new Map([...range(before, (n) => [n, 0]), [{}, 1]]);
    const first = (before) => differences(entries(before), new Map([[{}, 2]]))[0];
    assert.equal(first(99), '.get({}): expected 2, got 1');
    assert.equal(first(100), 'missing entry {} => 2');
  });
});

describe('Plain keys and members', () => {
  it('are looked up, so a matcher among them is asked only about the rest', () => {
    const asked = [];
    const other = a.satisfy((member) => asked.push(member) > 0);
    assert.equal(isEqual(new Set([1, 2, 3]), new Set([other, 1, 2])), true);
    assert.deepEqual(asked, [3]);
  });

  it('name the entry that differs, however many others come first', () => {
    const map = (last) => new Map([...range(200, (n) => [n, 0]), ['z', last]]);
    const extra = new Map([...range(200, (n) => [-1 - n, 0]), ...map(1)]);
    assert.equal(differences(extra, map(2))[0], ".get('z'): expected 2, got 1");
  });
});

describe('An object with several partners deep inside a value', () => {
  it('is compared with each of them once', () => {
    let reads = 0;
    const node = () =>
      Object.defineProperty({}, 'n', { get: () => (reads++, 1), enumerable: true });
    const [one, others] = [node(), range(3, node)];
    const deep = (list) => nest(40, (inner) => [inner], list);
    assert.equal(isEqual(deep(Array(30).fill(one)), deep(range(30, (n) => others[n % 3]))), true);
    assert.equal(reads, 6);
  });
});

describe('A value that is hard to copy or name', () => {
  it('is seen to change when it is an array with holes', () => {
    const list = Array(2);
    should(() => (list[1] = 1)).change(() => list);
  });

  it('is seen to change when it is a boxed primitive with properties', () => {
    const boxed = Object(1);
    should(() => (boxed.note = 1)).change(() => boxed);
  });

  it('has a path when its key is a symbol with no description', () => {
    const key = Symbol();
    assertLines({ [key]: 1 }, { [key]: 2 }, '[Symbol()]: expected 2, got 1');
  });
});
