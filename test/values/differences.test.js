import assert from 'node:assert/strict';
import { createSecretKey } from 'node:crypto';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { Account, assertLines, differences, failureOf, nest, range, shared } from './support.js';

const throwing = () => ({
  first: 1,
  get second() {
    throw new RangeError('no');
  },
});

describe('The differences in a failure', () => {
  it('follow the sentence, each with its path', () => {
    const users = (name) => ({ users: [{ name }] });
    assert.equal(
      failureOf(() => should(users('Anne')).equal(users('Ann'))).message,
      "expected { users: [ { name: 'Anne' } ] } to equal { users: [ { name: 'Ann' } ] }\n" +
        "  .users[0].name: expected 'Ann', got 'Anne'",
    );
  });

  it('do not repeat the sentence', () => {
    assertLines(1, 2);
    assertLines(7n, 8n);
    assertLines('a', 'b');
    assertLines(shared(1), null);
    assertLines(new Date(1), new Date(2));
    assertLines(new URL('https://example.test/a'), new URL('https://example.test/b'));
  });

  it('spell each kind of step', () => {
    const steps = {
      "['a b']": (n) => ({ 'a b': n }),
      "['a\\u200b']": (n) => ({ 'a\u200b': n }),
      "['#a']": (n) => ({ '#a': n }),
      "['01']": (n) => ({ '01': n }),
      '[10]': (n) => ({ 10: n }),
      '[Symbol(a)]': (n) => ({ [Symbol.for('a')]: n }),
      '.#balance': (n) => new Account(n),
      '.cause': (n) => new Error('a', { cause: n }),
      ".get('a')": (n) => new Map([['a', n]]),
      '.get({ id: 1 })': (n) => new Map([[{ id: 1 }, n]]),
      '<member>.id': (n) => new Set([{ id: n }, { id: 0 }]),
      '<member>[0]': (n) => new Set([[n]]),
      '[1]': (n) => Buffer.from([0, n]),
      [`['${'k'.repeat(60)}'... 1 more character]`]: (n) => ({ ['k'.repeat(61)]: n }),
      [`${'.a'.repeat(17)}`]: (n) => nest(17, (inner) => ({ a: inner }), n),
      [`.z${'.a'.repeat(7)}<2 more steps>${'.a'.repeat(8)}`]: (n) => ({
        z: nest(17, (inner) => ({ a: inner }), n),
      }),
    };
    for (const [path, make] of Object.entries(steps)) {
      assertLines(make(1), make(2), `${path}: expected 2, got 1`);
    }
  });

  it('name missing and unexpected parts', () => {
    assertLines({ a: 1 }, { b: 2 }, '.b: missing, expected 2', '.a: unexpected, got 1');
    assertLines(new Set([1, 2]), new Set([1, 3]), 'missing member 3', 'unexpected member 2');
    assertLines(new Set([[1]]), new Set([3]), 'missing member 3', 'unexpected member [ 1 ]');
    assertLines(
      new Set([[1], [2]]),
      new Set([[3]]),
      'missing member [ 3 ]',
      'unexpected member [ 1 ]',
      'unexpected member [ 2 ]',
    );
    assertLines(
      new Map([[1, 2]]),
      new Map([[3, 4]]),
      'missing entry 3 => 4',
      'unexpected entry 1 => 2',
    );
    assertLines(new Headers({ a: 1 }), new Headers(), "unexpected entry 'a' => '1'");
    assertLines(Array(1), [0], '[0]: missing, expected 0');
    assertLines(Array(1), Array(2), '.length: expected 2, got 1');
  });

  it('pair entries whose keys are equal though written in another order', () => {
    assertLines(
      new Map([[{ a: 1, b: 2 }, 1]]),
      new Map([[{ b: 2, a: 1 }, 2]]),
      '.get({ a: 1, b: 2 }): expected 2, got 1',
    );
  });

  it('stop after ten, and count the rest', () => {
    const lines = differences(
      range(4000),
      range(4000, (n) => -1 - n),
    );
    assert.deepEqual(lines.slice(9), ['[9]: expected -10, got 9', '... 3990 more differences']);
    assert.equal(differences(Array(11).fill(0), Array(11).fill(1))[10], '... 1 more difference');
    assert.equal(differences(Array(10).fill(0), Array(10).fill(1)).length, 10);
    assert.equal(differences(new Set(range(30)), new Set([-1]))[10], '... 21 more differences');
  });

  it("give a matcher's own explanation", () => {
    assertLines({ age: 2 }, { age: a.above(3) }, '.age: expected 2 to be above 3');
  });

  it('leave out the properties that a match does not ask for', () => {
    assert.deepEqual(differences({ a: [{ b: 1, c: 2 }], d: 3 }, { a: [{ b: 2 }], e: 4 }, 'match'), [
      '.a[0].b: expected 2, got 1',
      '.e: missing, expected 4',
    ]);
    const rows = range(5, (id) => ({ id, more: true }));
    assert.deepEqual(differences({ rows }, { rows: range(4, (id) => ({ id: id + 1 })) }, 'match'), [
      '.rows[0]: unexpected element { id: 0, more: true }',
    ]);
  });

  it('say where a getter or a proxy threw', () => {
    const threw = '.second: reading it threw [RangeError: no]';
    assertLines(throwing(), { first: 2, second: 0 }, '.first: expected 2, got 1', threw);
    assertLines(throwing(), { first: 1 }, '.second: unexpected, got [Getter]');
    assertLines(
      [0, throwing(), 0],
      [1, { first: 1, second: 0 }, 0],
      '[0]: expected 1, got 0',
      `[1]${threw}`,
    );
    const ownKeys = () => assert.fail(new RangeError('no'));
    assertLines(
      [0, new Proxy({}, { ownKeys })],
      [1, {}],
      '[0]: expected 1, got 0',
      '[1]: comparing it threw [RangeError: no]',
    );
  });
});

describe('The differences between arrays', () => {
  it('give one insertion or removal as one', () => {
    assertLines([-1, ...range(5000)], range(5000), '[0]: unexpected element -1');
    assertLines(range(5000).toSpliced(70, 1), range(5000), '[70]: missing element 70');
    const rows = () => range(99, (id) => ({ id }));
    assertLines([{}, ...rows()], rows(), '[0]: unexpected element {}');
    assertLines(Buffer.from('xabc'), Buffer.from('abc'), '[0]: unexpected element 120');
  });

  it('find edits that are far apart', () => {
    const edited = range(900).toSpliced(800, 1).with(400, -2).toSpliced(5, 0, -1);
    assertLines(
      edited,
      range(900),
      '[5]: unexpected element -1',
      '[401]: expected 400, got -2',
      '[800]: missing element 800',
    );
    assertLines([1, 2, 3, 4], [0, 1, 2, 3], '[0]: missing element 0', '[3]: unexpected element 4');
  });

  it('find the one change when every element points back to the whole', () => {
    const family = (name) => {
      const children = [];
      children.push(...range(50, (n) => ({ children, name: n === 7 ? name : n })));
      return children;
    };
    assertLines(family(1), family(2), '[7].name: expected 2, got 1');
  });

  it('go by position when that is as short', () => {
    assertLines([1, 3, 2], [1, 2, 3], '[1]: expected 2, got 3', '[2]: expected 3, got 2');
    assertLines([1, 2], [3], '[0]: expected 3, got 1', '[1]: unexpected element 2');
  });

  it('begin with the lengths when the list is too long to show them', () => {
    assert.equal(differences(range(11), [])[0], '.length: expected 0, got 11');
    assert.equal(differences(range(10), [])[0], '[0]: unexpected element 0');
  });
});

describe('Values that would print alike', () => {
  const reasons = [
    ['a no-break space', '5\u00a0kg', '5 kg', "at index 1: expected ' ', got '\\u00a0'"],
    ['a zero-width space', 'a\u200bb', 'ab', "at index 1: expected 'b', got '\\u200b'"],
    ['a trailing tab', 'a\t', 'a', "at index 1: expected the end, got '\\t'"],
    ['a missing space', 'a', 'a ', "at index 1: expected ' ', got the end"],
    ['a letter of another alphabet', '\u0430', 'a', "at index 0: expected 'a', got '\\u0430'"],
    ['half of an emoji', 'a😀', 'a😁', "at index 1: expected '\\u{1f601}', got '\\u{1f600}'"],
    [
      'line endings',
      'x\r\ny',
      'x\ny',
      "line endings differ at index 1: expected '\\n', got '\\r\\n'",
    ],
    ['an added line', 'x\ny', 'xy', "at index 1: expected 'y', got '\\n'"],
    [
      'a decomposed letter',
      'e\u0301',
      '\u00e9',
      "composed and decomposed forms differ at index 0: expected '\\u00e9', got 'e\\u0301'",
    ],
    ['the sign of zero', -0, 0, 'the zeros differ in sign'],
    ['a number and a string', 1, '1', 'a number, not a string'],
    ['a bigint and a number', 1n, 1, 'a bigint, not a number'],
    ['null and its name', 'null', null, 'a string, not null'],
    ['two symbols', Symbol('a'), Symbol('a'), 'two different symbols that print alike'],
    [
      'an instance and a plain object',
      new Account(1),
      {},
      'expected a plain object, got an instance of Account',
    ],
    [
      'no prototype',
      Object.create(null),
      {},
      'expected a plain object, got an object with no prototype',
    ],
    ['two kinds of object', [], new Set(), 'expected an instance of Set, got an instance of Array'],
    [
      'two classes of one name',
      new (class A {})(),
      new (class A {})(),
      'each is an instance of A, but their prototypes are not the same object',
    ],
    [
      'a tag',
      Object.defineProperty({}, Symbol.toStringTag, { value: 'A' }),
      {},
      'expected [object Object], got [object A]',
    ],
    [
      'a borrowed prototype',
      Object.create(Map.prototype),
      new Map(),
      'only one of them is really an instance of Map; the other has just its prototype',
    ],
    [
      'what cannot be read',
      new WeakMap(),
      new WeakMap(),
      'an instance of WeakMap equals only itself, as its content cannot be read',
    ],
    ['two keys', createSecretKey('a'), createSecretKey('b'), 'they hold different keys'],
  ];
  for (const [name, actual, expected, reason] of reasons) {
    it(`are told apart in words: ${name}`, () => assertLines(actual, expected, reason));
  }

  it('have the reason after the path', () => {
    const functions =
      'expected [Function: f], got [Function: f] (two different functions that print alike)';
    assertLines({ f() {} }, { f() {} }, `.f: ${functions}`);
    assertLines([1], ['1'], "[0]: expected '1', got 1 (a number, not a string)");
    assertLines([{}], [1], '[0]: expected 1, got {}');
    const f = () => ({ f() {} }).f;
    assertLines(new Set([f(), 1]), new Set([f()]), `<member>: ${functions}`, 'unexpected member 1');
    assertLines(new Map([[f(), 1]]), new Map([[f(), 1]]), `<key>: ${functions}`);
  });

  it('include a missing key and undefined', () => {
    const note = 'undefined (a missing key is not the same as undefined)';
    assertLines({}, { a: undefined }, `.a: missing, expected ${note}`);
    assertLines({ a: undefined }, {}, `.a: unexpected, got ${note}`);
  });

  it('are compared further when only the class is wrong', () => {
    assertLines(
      new TypeError('a'),
      new Error('b'),
      'expected an instance of Error, got an instance of TypeError',
      ".name: expected 'Error', got 'TypeError'",
      ".message: expected 'b', got 'a'",
    );
  });

  it('are cut around the difference when they are long', () => {
    const text = (letter) => `${'a'.repeat(500)}${letter}${'z'.repeat(500)}`;
    const excerpt = (letter) => `...'${'a'.repeat(20)}${letter}${'z'.repeat(29)}'...`;
    const line = `expected ${excerpt('Y')}, got ${excerpt('X')}`;
    assertLines(text('X'), text('Y'), `${line} (at index 500)`);
    assertLines(new URL(`a:${text('X')}`), new URL(`a:${text('Y')}`), `${line} (at index 502)`);
    assertLines('a'.repeat(61), 'b', `expected 'b', got '${'a'.repeat(30)}'... (at index 0)`);
    assertLines('a'.repeat(60), 'b');
  });
});
