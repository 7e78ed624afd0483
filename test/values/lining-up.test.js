import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertLines, differences, nest, range } from './support.js';

describe('Lining up two arrays', () => {
  it('finds a long insertion between a shared start and a shared end', () => {
    const longer = range(200).toSpliced(100, 0, ...Array(50).fill(-1));
    const lines = differences(longer, range(200));
    assert.deepEqual(lines.slice(0, 2), [
      '.length: expected 200, got 250',
      '[100]: unexpected element -1',
    ]);
    assert.equal(lines.at(-1), '... 41 more differences');
    assert.equal(differences(range(200), longer).at(-1), '... 41 more differences');
  });

  it('finds up to forty scattered insertions, and then goes by position', () => {
    const spaced = (count) => range(count).flatMap((n) => [-1, n, n]);
    const plain = (count) => range(count).flatMap((n) => [n, n]);
    assert.equal(differences(spaced(40), plain(40)).at(-1), '... 30 more differences');
    assert.equal(differences(spaced(41), plain(41))[0], '.length: expected 82, got 123');
  });

  it('leaves out the lengths when there are edits in several places', () => {
    const edited = [...Array(11).fill(-1), ...range(30), -1];
    assert.equal(differences(edited, range(30))[0], '[0]: unexpected element -1');
  });

  it('goes by position when that is as short, with equal elements in between', () => {
    assert.deepEqual(
      differences([1, 2, 7, 7, 7, 3, 4], [2, 1, 7, 7, 7, 4, 3]).map((line) => line.slice(0, 13)),
      ['[0]: expected', '[1]: expected', '[5]: expected', '[6]: expected'],
    );
  });

  it('lines up the shortest arrays too', () => {
    assertLines([1], [0, 1], '[0]: missing element 0');
    assertLines([0, 1], [1], '[0]: unexpected element 0');
  });

  it('does not take the end of an array for an undefined element', () => {
    const lists = range(31, (n) =>
      [...(n + 1).toString(2).slice(1)].map((bit) => +bit || undefined),
    );
    for (const actual of lists) {
      for (const expected of lists.filter((list) => list !== actual)) {
        const lines = differences(actual, expected);
        const count = (word) => lines.filter((line) => line.includes(word)).length;
        assert.equal(count('unexpected') - count('missing'), actual.length - expected.length);
        for (const line of lines) {
          const { length } = line.includes('missing') ? expected : actual;
          assert.ok(Number(line[1]) < length, line);
        }
      }
    }
  });

  it('lines up objects in the outer twelve levels, and only identical values below', () => {
    const count = (depth, make) => {
      const deep = (ids) => nest(depth, (inner) => ({ inner }), ids.map(make));
      return differences(deep([0, 1, 2, 3]), deep([1, 2, 3])).length;
    };
    const row = (id) => ({ id });
    assert.deepEqual([count(11, row), count(12, row), count(12, Number)], [1, 4, 1]);
  });

  it('is not misled by deep elements that it has tried before', () => {
    const [one, two] = [1, 2].map((end) => nest(40, (inner) => [inner], end));
    const lines = differences([one, 0, one], [two, 0, two, 0]);
    assert.match(lines[0], /^\[0\].*: expected 2, got 1$/);
    assert.deepEqual(lines.slice(1), ['[3]: missing element 0']);
  });

  it('goes on after an element that cannot be read', () => {
    const broken = Object.defineProperty({}, 'a', {
      get: () => assert.fail('no'),
      enumerable: true,
    });
    const deep = (end) => nest(40, (inner) => [inner], end);
    const lines = differences([0, deep(1), deep(broken)], [1, deep(1), deep({ a: 1 })]);
    assert.equal(lines.length, 2);
    assert.match(lines[1], /^\[2\].*\.a: reading it threw/);
  });
});

describe('The list of differences', () => {
  it('goes into a lone member only when both Sets have one left', () => {
    assertLines(
      new Set([[1]]),
      new Set([[2], [3]]),
      'missing member [ 2 ]',
      'missing member [ 3 ]',
      'unexpected member [ 1 ]',
    );
  });

  it("goes on to a collection's own properties", () => {
    const tagged = (n) => Object.assign(new Set([n]), { n });
    assertLines(
      tagged(1),
      tagged(2),
      'missing member 2',
      'unexpected member 1',
      '.n: expected 2, got 1',
    );
  });

  it('counts every difference after the tenth', () => {
    const record = (value) => Object.fromEntries(range(13, (n) => [`k${n}`, value]));
    assert.equal(differences(record(1), record(2)).at(-1), '... 3 more differences');
  });

  it('repeats a difference between primitives, but not one inside a shared object', () => {
    const [one, two] = [{ n: 1 }, { n: 2 }];
    assertLines({ a: one, b: one }, { a: two, b: two }, '.a.n: expected 2, got 1');
    const line = 'expected 2, got { n: 1 }';
    assertLines({ a: one, b: one }, { a: 2, b: 2 }, `.a: ${line}`, `.b: ${line}`);
  });

  it('writes a long name after a dot, and a long index in brackets', () => {
    const name = 'k'.repeat(60);
    assertLines({ [name]: 1 }, { [name]: 2 }, `.${name}: expected 2, got 1`);
    assertLines({ 4000000000: 1 }, { 4000000000: 2 }, '[4000000000]: expected 2, got 1');
  });

  it('shows values with short or no text whole', () => {
    assertLines([/a/], [/b/], '[0]: expected /b/, got /a/');
    assertLines([Object(1)], [Object(2)], '[0]: expected [Number: 2], got [Number: 1]');
    assert.equal(
      differences([Object('a')], [Object(1)])[1],
      "[0]: expected [Number: 1], got [String: 'a']",
    );
    assert.equal(
      differences([Object(1)], [Object('a')])[1],
      "[0]: expected [String: 'a'], got [Number: 1]",
    );
  });

  it('does not split a character that one text has only half of', () => {
    assertLines('😀', '\ud83dx', "at index 0: expected '\\ud83d', got '\\u{1f600}'");
    assertLines('\uffff ', '\uffff\t', "at index 1: expected '\\t', got ' '");
  });

  it('marks an excerpt as cut only where it was', () => {
    const text = (letter) => `${'a'.repeat(40)}${letter}${'z'.repeat(29)}`;
    const excerpt = (letter) => `...'${text(letter).slice(20)}'`;
    assertLines(
      text('X'),
      text('Y'),
      `expected ${excerpt('Y')}, got ${excerpt('X')} (at index 40)`,
    );
  });

  it('says nothing of types unless the values would print alike', () => {
    assertLines(Symbol('1n'), 'Symbol(1n)', 'a symbol, not a string');
    assertLines(Symbol('1n'), 'Symbol(1)');
  });
});
