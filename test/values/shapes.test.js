import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { Account, assertEqual, assertUnequal, differences, isEqual, isMatch } from './support.js';
import { nest, range, shared } from './support.js';

/** Counts how often the values that it makes are looked at, which needs no clock. */
function meter() {
  const made = (value) => ({
    get value() {
      made.reads++;
      return value;
    },
  });
  made.reads = 0;
  return made;
}

const scrambled = (list) => list.map((_, index) => list[(index * 7919 + 1) % list.length]);

function ring(...names) {
  const nodes = names.map((name) => ({ name }));
  for (const [index, node] of nodes.entries()) node.next = nodes[(index + 1) % nodes.length];
  return nodes[0];
}

describe('Equality of deep and shared structures', () => {
  it('does not retrace the billion paths of a shallow structure, for equal or for match', () => {
    const counted = meter();
    const lattice = (leaf) => nest(9, (part) => range(10, () => part), counted(leaf));
    assert.equal(isEqual(lattice(1), lattice(1)), true);
    assert.equal(isMatch(lattice(1), lattice(1)), true);
    assert.ok(counted.reads < 1_000_000, `${counted.reads} reads`);
    const [actual, expected] = [lattice(1), lattice(1)];
    assert.equal(isEqual([actual, actual], [expected, lattice(2)]), false);
    const more = { ...actual, extra: 1 };
    const pattern = { ...expected };
    assert.equal(isMatch([more, more], [pattern, a.equal(pattern)]), false);
  });

  it('follows a linked list of 100,000 nodes', () => {
    const list = (end) => nest(100_000, (next) => ({ next }), end);
    const actual = list(1);
    assert.equal(isEqual(actual, list(1)), true);
    assert.match(differences(actual, list(2))[0], /<99984 more steps>.*: expected 2, got 1$/);
    should(() => {}).not.change(() => actual);
  });

  it('follows Sets nested 10,000 deep', () => {
    const sets = (end) => nest(10_000, (inner) => new Set([{}, inner]), [end]);
    assert.equal(isEqual(sets(1), sets(1)), true);
    assert.equal(isEqual(sets(1), sets(2)), false);
  });

  it('follows cycles', () => {
    assertEqual(ring('a', 'b'), ring('a', 'b'));
    assertEqual(ring('a'), ring('a', 'a', 'a'));
    assertUnequal(ring('a', 'b'), ring('a', 'c'));
    assertUnequal(ring('a'), ring(...Array(99).fill('a'), 'b'));
    const cycle = ring('a', 'b');
    should(() => (cycle.next.name = 'c')).change(() => cycle);
  });

  it('follows cycles through Sets in any order', () => {
    const clique = (names) => {
      const people = names.map((name) => ({ friends: new Set(), about: { name } }));
      for (const { friends } of people) for (const other of people) friends.add(other);
      return new Set(people);
    };
    assertEqual(clique([...'abcdefghij']), clique([...'jihgfedcba']));
    assertUnequal(clique([...'abcdefghij']), clique([...'jihgfedcbb']));
  });

  it('visits a shared part once', () => {
    for (const wrap of [undefined, (part) => [part, part], (part) => new Set([[part], [part]])]) {
      assert.equal(isEqual(shared(1, wrap), shared(1, wrap)), true);
      assert.equal(isEqual(shared(1, wrap), shared(2, wrap)), false);
    }
    assert.equal(isMatch(shared(1), shared(1)), true);
    assert.equal(differences(shared(1), shared(2)).length, 1);
  });

  it('visits a shared part once when it is wide rather than deep', () => {
    const counted = meter();
    const wide = () => nest(4, (part) => Array(100).fill(part), counted(1));
    assert.equal(isEqual(wide(), wide()), true);
    assert.ok(counted.reads < 200_000);
  });

  it('forgets what it assumed in a pairing that failed', () => {
    const [one, two] = [{ n: [1] }, { n: [2] }];
    const deep = (...members) => nest(50, (inner) => [inner], new Set(members));
    assertUnequal(deep([one, 0], [one, 0], [two, 0]), deep([{ n: [2] }, 0], [two, 0], [one, 0]));
    assertUnequal(deep({ one }, { one }), deep({ one: two }, { one: two }));
    assertEqual(deep({ one }, { one: two }), deep({ one: { n: [2] } }, { one: { n: [1] } }));
  });

  it('does not take a partial match of two objects for their equality', () => {
    const [more, less] = [{ a: 1, b: 2 }, { a: 1 }];
    const deep = (part) => nest(50, (inner) => [inner], [new Map([[1, part]]), part]);
    assert.equal(isMatch(deep(more), deep(less)), false);
  });
});

describe('Equality of Sets and Maps', () => {
  const members = {
    objects: (id) => ({ id }),
    'objects that differ deep inside': (id) => nest(9, (inner) => ({ inner }), id),
    'arrays that differ in order': (id) => [...String(id).padStart(4)],
    dates: (id) => new Date(id),
    Buffers: (id) => Buffer.from(String(id)),
    Sets: (id) => new Set([id]),
    Maps: (id) => new Map([[id % 100, Math.floor(id / 100)]]),
    'objects that hold what cannot be read': (
      (maps) => (id) =>
        maps[id]
    )(range(2000, () => new WeakMap())),
    'twins of two classes': (id) => (id < 1000 ? {} : Object.create(null)),
    'two kinds of twins': (id) => ({ odd: id % 2 }),
  };
  for (const [name, make] of Object.entries(members)) {
    it(`pairs ${name} in any order without trying each against each`, () => {
      const counted = meter();
      const size = name === 'objects' ? 10_000 : 2000;
      const all = () => range(size, (id) => counted(make(id)));
      assert.equal(isEqual(new Set(all()), new Set(scrambled(all()))), true);
      assert.ok(counted.reads < 20 * size, `${counted.reads} reads`);
    });
  }

  it('pairs 10,000 entries keyed by objects in any order', () => {
    const counted = meter();
    const entries = (last) => range(10_000, (id) => [counted(id), id === 9999 ? last : 0]);
    assert.equal(isEqual(new Map(entries(1)), new Map(scrambled(entries(1)))), true);
    assert.equal(isEqual(new Map(entries(1)), new Map(scrambled(entries(2)))), false);
    assert.ok(counted.reads < 400_000);
  });

  it('pairs members that differ only in a #private field', () => {
    const counted = meter();
    const all = () => range(100, (id) => new Account(counted(id)));
    assert.equal(isEqual(new Set(all()), new Set(all().reverse())), true);
    assert.ok(counted.reads < 1000);
  });

  it('looks at members in the same order only once', () => {
    const counted = meter();
    assert.equal(isEqual(new Set(range(100, counted)), new Set(range(100, counted))), true);
    assert.equal(counted.reads, 200);
  });

  it('counts twins', () => {
    assertUnequal(new Set([[1], [1], [2]]), new Set([[1], [2], [2]]));
    assertUnequal(new Set([[1], [1]]), new Set([[1]]));
    const entries = (...values) => new Map(values.map((value) => [{}, value]));
    assertEqual(entries(1, 2), entries(2, 1));
    assertUnequal(entries(1, 2), entries(1, 1));
  });
});

describe('A matcher inside expected data', () => {
  const text = a.kindOf(String);

  it('decides for its place at any depth', () => {
    const places = [
      (it) => ({ list: [it] }),
      (it) => new Map([[1, it]]),
      (it) => new Map([[it, 1]]),
      (it) => new Set([it]),
      (it) => new Set([{ it }, {}]),
      (it) => new Error('a', { cause: it }),
      (it) => new Account(it),
      (it) => nest(100, (inner) => [inner], it),
    ];
    for (const place of places) {
      assert.equal(isEqual(place('a'), place(text)), true);
      assert.equal(isEqual(place(1), place(text)), false);
    }
  });

  it('does not stand for a missing key', () => {
    assert.equal(isEqual({}, { it: a.nil() }), false);
    assert.equal(isMatch({}, { it: a.nil() }), false);
  });

  it('gives up a member that another needs', () => {
    const limits = [4, 3, 2, 1].map((limit) => a.atMost(limit));
    assert.equal(isEqual(new Set([1, 2, 3, 4]), new Set(limits)), true);
    assert.equal(isEqual(new Set([1, 3, 3.5, 4]), new Set(limits)), false);
    assert.equal(isEqual(new Set([1, 2]), new Set([a.atMost(2), 1])), true);
    const twin = {};
    assert.equal(isEqual(new Set([twin, {}]), new Set([{}, a.be(twin)])), true);
  });

  it('leaves a large Set as quick to pair', () => {
    const counted = meter();
    const rows = (name) => range(2000, (id) => counted({ id, name: name(id) }));
    const expected = [...scrambled(rows((id) => (id % 2 ? text : `${id}`))), text];
    assert.equal(isEqual(new Set(['a', ...rows(String)]), new Set(expected)), true);
    assert.ok(counted.reads < 60_000);
  });
});

describe('Matching an object against a pattern', () => {
  it('allows more properties at any depth', () => {
    assert.equal(isMatch({ a: [{ b: 1, c: 2 }], d: 3 }, { a: [{ b: 1 }] }), true);
    assert.equal(isMatch({ a: [{ b: 1, c: 2 }], d: 3 }, { a: [{ b: 2 }] }), false);
    assert.equal(isMatch({ a: 1, b: 2 }, { __proto__: null, a: 1 }), true);
  });

  it('reads inherited properties and getters of any object', () => {
    assert.equal(isMatch(new Account(3), { balance: 3 }), true);
    assert.equal(isMatch(new URL('https://example.test/a'), { pathname: '/a' }), true);
    assert.equal(isMatch([1], { length: 1 }), true);
    assert.equal(isMatch(Account, { name: 'Account' }), true);
  });

  it('wants an object, and each key to be there', () => {
    assert.equal(isMatch('abc', { length: 3 }), false);
    assert.equal(isMatch(null, {}), false);
    assert.equal(isMatch({}, { a: undefined }), false);
    assert.equal(isMatch({}, { [Symbol.for('a')]: 1 }), false);
  });

  it('wants an array of the same length', () => {
    assert.equal(isMatch([1, 2], [1]), false);
    assert.equal(isMatch({ 0: 1, length: 1 }, [1]), false);
    assert.equal(isMatch(/b/.exec('abc'), ['b']), true);
    assert.equal(isMatch(['b'], /b/.exec('abc')), false);
    assert.equal(isMatch([1, 2], Object.assign([], { 1: 2 })), true);
    assert.equal(isMatch([1, 2, 3], Object.assign([], { 1: 2 })), false);
    assert.equal(isMatch(Array(1), [1]), false);
  });

  it('compares anything but plain objects and arrays in full', () => {
    const [more, less] = [{ a: 1, b: 2 }, { a: 1 }];
    assert.equal(isMatch(new Date(1), new Date(2)), false);
    assert.equal(isMatch(new Map([[1, more]]), new Map([[1, less]])), false);
    assert.equal(isMatch(new Set([more]), new Set([less])), false);
    assert.equal(isMatch(new Account(more), new Account(less)), false);
    assert.equal(isMatch(new Account(more), new Account({ ...more })), true);
    assert.equal(isMatch(more, Object.create({ c: 3 })), false);
    assert.equal(isMatch([], new (class extends Array {})()), false);
  });
});
