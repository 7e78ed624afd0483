import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { Account, assertEqual, assertLines, assertUnequal, differences } from './support.js';
import { isEqual, isMatch, nest, range } from './support.js';

describe('One property too many', () => {
  const [more, less] = [() => ({ a: 1, b: 2 }), () => ({ a: 1 })];
  const places = {
    'a property': ['.it', (it) => ({ it })],
    'an element': ['[0]', (it) => [it]],
    'an element of a subclass of Array': ['[0]', (it) => List.of(it)],
    'the value of a Map': ['.get(1)', (it) => new Map([[1, it]])],
    'the value under an object key': ['.get({})', (it) => new Map([[{}, it]])],
    'the only member of a Set': ['<member>', (it) => new Set([it])],
    'one member of a Set': ['<member>', (it) => new Set([[], it])],
    'a #private field': ['.#balance', (it) => new Account(it)],
  };
  class List extends Array {}

  for (const [name, [path, place]] of Object.entries(places)) {
    it(`is a difference in ${name}`, () => {
      assertUnequal(place(more()), place(less()));
      assertLines(place(more()), place(less()), `${path}.b: unexpected, got 2`);
    });
  }

  it('is a difference under keys that come in another order', () => {
    assertLines({ x: 1, it: more() }, { it: less(), x: 1 }, '.it.b: unexpected, got 2');
  });

  it('makes the key of a Map another key', () => {
    assertLines(
      new Map([[more(), 1]]),
      new Map([[less(), 1]]),
      'missing entry { a: 1 } => 1',
      'unexpected entry { a: 1, b: 2 } => 1',
    );
  });

  it('is found in members and keys too deep to be printed', () => {
    const deep = (it) => nest(5, (inner) => [inner], it);
    const line = '[0][0][0][0][0].b: unexpected, got 2';
    const [got, wanted] = [deep(more()), deep(less())];
    assertLines(new Set([got, 1]), new Set([wanted]), `<member>${line}`, 'unexpected member 1');
    assertLines(new Map([[got, 1]]), new Map([[wanted, 1]]), `<key>${line}`);
  });
});

describe('Equality of mixed collections', () => {
  it('pairs entries with plain keys beside entries with object keys', () => {
    const map = (n) => new Map().set(1, 1).set({}, n);
    assertEqual(map(2), map(2));
    assertLines(map(1), map(2), '.get({}): expected 2, got 1');
  });

  it('lets the very same key or member pair with its twin', () => {
    const same = {};
    assertEqual(new Map().set(same, 1).set({}, 2), new Map().set(same, 2).set({}, 1));
    assert.equal(isEqual(new Set([same, { a: 1 }]), new Set([same, a.match({})])), true);
  });

  it('tells an empty object from a primitive, however deep', () => {
    const deep = (end) => nest(40, (inner) => [inner], end);
    assertUnequal(deep(1), deep({}));
    assertUnequal(deep(Date), deep({}));
    assertUnequal(deep(null), deep({}));
  });

  it('compares one object with each of its several partners', () => {
    const deep = (...parts) => nest(40, (inner) => [inner], parts);
    const one = { n: 1 };
    for (const odd of [0, 1, 2]) {
      const others = range(3, (index) => ({ n: index === odd ? 2 : 1 }));
      assertUnequal(deep(one, one, one), deep(...others));
    }
  });

  it('does not carry a failed pairing over to the next attempt', () => {
    const deep = (...members) => nest(40, (inner) => [inner], new Set(members));
    const [one, two, other] = [{ n: 1 }, { n: 2 }, { n: 1 }];
    assertUnequal(deep([one, one], [one, one]), deep([other, two], [two, other]));
    assertUnequal(deep([one, one], [two, two]), deep([two, other], [other, two]));
  });

  it('does not match a hole with undefined', () => {
    assert.equal(isMatch(Array(1), [undefined]), false);
    assert.equal(isMatch([1], Array(1)), true);
  });

  it("leaves out an error's stack even when that is plain data", () => {
    const at = (value) => Object.defineProperty(new Error('a'), 'stack', { value });
    assertEqual(at('here'), at('there'));
  });
});

describe('The work of comparing', () => {
  function counting() {
    const counter = { reads: 0 };
    counter.of = (value) => ({
      get value() {
        counter.reads++;
        return value;
      },
    });
    return counter;
  }

  it('stops at the first difference', () => {
    const counter = counting();
    const pairs = [
      [{ a: 1 }, { a: 2 }],
      [{ a: 1 }, {}],
      [new Date(1), new Date(2)],
      [new Account(1), {}],
    ];
    for (const [one, other] of pairs) isEqual([one, counter.of(1)], [other, counter.of(1)]);
    assert.equal(counter.reads, 0);
  });

  it('stops at the first member of a Set that has no partner', () => {
    const counter = counting();
    const set = (from) => new Set(range(8, (n) => counter.of(from + n)));
    assert.equal(isEqual(set(0), set(8)), false);
    assert.ok(counter.reads <= 18, `${counter.reads} reads`);
  });

  it('does not search a Set when a difference is already known', () => {
    const counter = counting();
    const value = (last) => [new Set(range(2, counter.of)), last];
    assert.equal(isEqual(value(1), value(2)), false);
    assert.equal(counter.reads, 0);
  });

  const members = {
    'arrays of numbers': (id) => [id],
    'typed arrays of fractions': (id) => new Float64Array([id / 256]),
    'objects that differ only in their class': (id) => new classes[id](),
    'objects that differ three levels down': (id) => ({ a: { b: { id } } }),
    'Maps that differ in a value': (id) => new Map([[0, id]]),
    'dates of different times': (id) => new Date(id),
  };
  const classes = range(200, (id) => Object.defineProperty(class {}, 'name', { value: `C${id}` }));
  for (const [name, make] of Object.entries(members)) {
    it(`grows with the size of a reversed Set of ${name}`, () => {
      const counter = counting();
      const all = () => range(200, (id) => counter.of(make(id)));
      assert.equal(isEqual(new Set(all()), new Set(all().reverse())), true);
      assert.ok(counter.reads < 2000, `${counter.reads} reads`);
    });
  }

  it('grows with the size of a reversed Set whose members hold matchers', () => {
    const counter = counting();
    const rows = (name) => range(200, (id) => counter.of({ id, name }));
    assert.equal(isEqual(new Set(rows('a')), new Set(rows(a.kindOf(String)).reverse())), true);
    assert.ok(counter.reads < 4000, `${counter.reads} reads`);
  });

  it('explains a long array with a few looks at each element', () => {
    const counter = counting();
    const list = (changed) => range(300, (n) => counter.of(n === 150 ? changed : 0));
    assert.deepEqual(differences(list(1), list(2)), ['[150].value: expected 2, got 1']);
    assert.ok(counter.reads < 1500, `${counter.reads} reads`);
  });
});

describe('The copy that change() keeps of a tangled value', () => {
  it('copies a shared part once', () => {
    let reads = 0;
    const part = Object.defineProperty({}, 'n', { get: () => (reads++, 1), enumerable: true });
    const parts = Array(20).fill(part);
    should(() => assert.ok(reads <= 2, `${reads} reads`)).not.change(() => parts);
  });

  it('keeps the kind of an arguments object, and the elements of a plain array', () => {
    const value = (function () {
      return [arguments, [undefined]];
    })(1);
    should(() => {}).not.change(() => value);
  });
});
