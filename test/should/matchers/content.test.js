import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { fails, refused } from '../../support/outcomes.js';

function* upTo(last) {
  for (let n = 1; n <= last; n++) yield n;
}
const promise = Promise.resolve(1);

describe('match', () => {
  it('finds a substring or a RegExp, however often the RegExp was used before', () => {
    const global = /a/g;
    should('abc').match(global);
    should('abc').match(global);
    should('a.c').match('.');
    should('abc').not.match('.');
    should('abc').match(a.startWith('a'));
  });

  it('lets an object have more properties, at any depth', () => {
    const user = { id: 1, posts: [{ title: 'x', at: new Date(1) }] };
    should(user).match({ posts: [{ title: a.kindOf(String) }] });
    should(user).not.match({ posts: [] });
    should(user).not.match({ posts: [{ at: new Date(2) }] });
    should(user).match(a.property('id'));
    fails(() => should(user).match({ id: 2 }), /\n *\.id: expected 2, got 1$/);
  });

  it('refuses text for an object, and an object for text', () => {
    refused(
      () => should('a').not.match({}),
      "'a' cannot match {}: give it a RegExp or a substring",
    );
    refused(
      () => should([]).not.match(/a/),
      '[] cannot match /a/: give it an object of properties, or check one property',
    );
  });
});

describe('include', () => {
  it('looks for a substring in a string', () => {
    should('abc').include('bc');
    should('abc').not.include('ac');
    refused(
      () => should('1').not.include(1),
      "'1' can never include 1: give it a string, or write .match(…)",
    );
    refused(
      () => should('1').not.include(promise),
      'include was given a promise: write .include(await …)',
    );
  });

  it('looks for an equal element in an array, a Set or any iterable', () => {
    for (const make of [(items) => items, (items) => new Set(items), (items) => items.values()]) {
      should(make([0, { id: 1 }])).include({ id: 1 });
      should(make([0, { id: 1 }])).include({ id: a.above(0) });
      should(make([NaN])).include(NaN);
      should(make([{ id: 1, more: 2 }])).not.include({ id: 1 });
    }
    should(upTo(Infinity)).include(3);
    fails(
      () => should([{ id: 1 }]).include({ id: 2 }),
      'expected [ { id: 1 } ] to include { id: 2 }',
    );
  });

  it('looks for a key in a Map, a plain object and their like', () => {
    const form = new FormData();
    form.set('key', 'value');
    const entries = [['key', 'value']];
    for (const keyed of [
      new Map(entries),
      { key: 'value' },
      new Headers(entries),
      new URLSearchParams(entries),
      form,
    ]) {
      should(keyed).include('key');
      should(keyed).include(a.startWith('k'));
      should(keyed).not.include('value');
    }
    should(new Headers(entries)).include('KEY');
    should(new URLSearchParams('1=x')).not.include(1);
    should(new Map([[{ id: 1 }, 0]])).include({ id: 1 });
    should({ 1: undefined }).include(1);
    should({}).not.include('toString');
    fails(() => should(new Headers(entries)).include('x'), /to include 'x'$/);
    refused(
      () => should({ id: 1 }).not.include({ id: 1 }),
      '{ id: 1 } can never include { id: 1 }: give it a key, or write .match({ … }) for properties',
    );
  });

  it('takes a list for a list, although it has the methods of a Map', () => {
    const list = Object.assign([5], { has: () => true, get: () => 5 });
    should(list).include(5);
    should(list).not.include('0');
    should(new Set([['key', 1]])).not.include('key');
  });

  it('looks only for a number in a Buffer', () => {
    should(Buffer.from('a')).include(97);
    should(Buffer.from('a')).include(a.above(96));
    should(Buffer.alloc(0)).not.include(97);
    refused(
      () => should(Buffer.from('a')).not.include('a'),
      /can never include 'a': give it a number, or check the toString\(\) of a Buffer$/,
    );
    refused(() => should(BigInt64Array.of(1n)).not.include(1), /give it a bigint/);
  });

  it('looks for a promise or a RegExp only among its like', () => {
    should([promise]).include(promise);
    should([]).not.include(promise);
    should([1, Promise.resolve()]).not.include(promise);
    should(['x', /y/]).not.include(/x/);
    refused(
      () => should(['x', null]).not.include(/x/),
      'include compares values, and no string equals /x/: give it a.match(/x/)',
    );
  });

  it('says what an iterator gave', () => {
    fails(() => should(upTo(0)).include(0), /to include 0, but it gave nothing$/);
    fails(() => should(upTo(20)).include(0), /but it gave 1, 2, .*, 20$/);
    fails(() => should(upTo(22)).include(0), /, 19, 20 and 2 more$/);
  });
});

describe('startWith and endWith', () => {
  it('take text for a string', () => {
    should('abc').startWith('abc');
    should('abc').endWith('bc');
    should('abc').not.startWith('bc');
    should('abc').not.endWith('ab');
    should('bc').not.endWith('abc');
    refused(
      () => should('a').not.startWith(/a/),
      "'a' can never start with /a/: give it a string, or write .match(…)",
    );
    refused(
      () => should('a').not.endWith(promise),
      'endWith was given a promise: write .endWith(await …)',
    );
  });

  it('take one element, or an array of them, for an array', () => {
    should([1, 2, 3]).startWith(1);
    should([1, 2, 3]).startWith([1, a.above(1)]);
    should([1, 2, 3]).endWith([2, 3]);
    should([[1], [2]]).endWith([[2]]);
    should(class extends Array {}.of(1, 2)).endWith(2);
    should([1, 2]).not.startWith(2);
    should([2, 3]).not.endWith([1, 2, 3]);
    should([]).not.startWith(undefined);
    refused(() => should(['a']).not.endWith(/a/), /^endWith compares values/);
  });

  it('show what stands there instead', () => {
    fails(
      () => should([1, 2]).startWith([1, 3]),
      /^expected \[ 1, 2 ] to start with \[ 1, 3 ]\n *\[1]: expected 3, got 2$/,
    );
    fails(
      () => should([1, 2]).endWith(3),
      'expected [ 1, 2 ] to end with [ 3 ], but it ends with [ 2 ]',
    );
  });
});

describe('property, respondTo and frozen', () => {
  it('find members that are inherited, undefined or of a primitive', () => {
    should({ id: undefined }).have.property('id');
    should({ id: undefined }).have.property('id', undefined);
    should({ id: 1 }).not.have.property('id', undefined);
    should(new Map()).have.property('size', 0);
    should('ab').have.property('length', a.above(1));
    should([]).respondTo(Symbol.iterator);
    should('ab').respondTo('trim');
    should(Object.create(null)).not.respondTo('toString');
    should(Object.freeze(() => 1)).be.frozen();
    should(Object.seal({ id: 1 })).not.be.frozen();
  });

  it('run no getter to learn that a property is there', () => {
    should({
      get id() {
        return assert.fail('it was read');
      },
    }).have.property('id');
  });

  it('say what the value is instead', () => {
    fails(
      () => should({ id: 1 }).have.property('id', 2),
      "expected { id: 1 } to have the property 'id' equal to 2, but it is 1",
    );
    fails(
      () => should({}).have.property('id', undefined),
      "expected {} to have the property 'id' equal to undefined, but it has none",
    );
    refused(
      () => should({ id: 1 }).not.have.property('id', promise),
      /^property was given a promise/,
    );
  });

  it('refuse a path, but not a key with a dot in it', () => {
    const data = { user: { tags: ['a'] }, 'user.tags': 1, id: 1 };
    refused(
      () => should(data).not.have.property('user.tags[0]'),
      "property takes one key, and 'user.tags[0]' is a path: write should(…).match({ … }), or start from the inner object",
    );
    refused(() => should({ a: { b: 1 } }).not.have.property('a.b'), /is a path/);
    should(data).have.property('user.tags');
    for (const key of ['user.js', 'id.js', '.id', '.', 1, Symbol()])
      should(data).not.have.property(key);
  });
});

describe('empty and length', () => {
  it('measure strings, arrays, Sets and Maps', () => {
    for (const make of [
      (text) => text,
      (text) => [...text],
      (text) => new Set(text),
      (text) => new Map([...text].entries()),
      Buffer.from,
    ]) {
      should(make('')).be.empty();
      should(make('a')).not.be.empty();
      should(make('ab')).have.length(2);
      should(make('ab')).not.have.length(1);
    }
    should({ length: 1, size: 2 }).have.length(1);
  });

  it('let the subject say whether it is empty', async () => {
    should(Object.assign([1], { isEmpty: () => true, empty: false })).be.empty();
    should(Object.assign([], { empty: false })).not.be.empty();
    should(Object.assign([], { empty: 'not an answer' })).be.empty();
    assert.equal(await should.query({ isEmpty: async () => false }).be.empty(), false);
    refused(
      () => should({ isEmpty() {} }).not.be.empty(),
      /^isEmpty\(\) must answer true or false/,
    );
  });

  it('count the keys of plain data, but trust the size of an object with methods', () => {
    should({}).be.empty();
    should(Object.defineProperty({}, 'hidden', { value: 1 })).be.empty();
    should({ [Symbol()]: 1 }).not.be.empty();
    should({ size: 0 }).not.be.empty();
    should({ push() {} }).not.be.empty();
    should({ size: 0, push() {} }).be.empty();
  });

  it('read one item of an iterator to see whether it is empty', () => {
    should(upTo(0)).be.empty();
    fails(() => should(upTo(Infinity)).be.empty(), /to be empty, but it gave 1$/);
  });

  it('refuse what has no measure', () => {
    refused(
      () => should(new WeakMap()).not.be.empty(),
      /has no isEmpty, length or size: check the collection inside it$/,
    );
    refused(
      () => should({ size: NaN }).not.have.length(1),
      '{ size: NaN } has no length or size that is a number: write should(Object.keys(…)).have.length(1)',
    );
    refused(
      () => should(upTo(1)).not.have.length(1),
      /write should\(\[\.\.\.items]\)\.have\.length\(1\)$/,
    );
  });
});
