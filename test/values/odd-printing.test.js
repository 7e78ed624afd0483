import assert from 'node:assert/strict';
import { createSecretKey, subtle } from 'node:crypto';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { range, shown } from './support.js';

const assertShown = (...rows) => {
  for (const [value, text] of rows) assert.equal(shown(value), text);
};
const named = (value, name) => Object.defineProperty(value, 'name', { value: name });

describe('An unusual value in a message', () => {
  it('is an anonymous function when its name is missing or not text', () => {
    const nameless = () => {};
    delete nameless.name;
    for (const value of [nameless, named(() => {}, 5), named(() => {}, '')])
      assertShown([value, '[Function (anonymous)]']);
  });

  it('is a class only when it was written as one', () => {
    const maker = () => class {};
    const methods = ['class() {}', 'class  () {}'].map((text) => eval(`({ ${text} })`).class);
    assertShown([maker, '[Function: maker]'], ...methods.map((f) => [f, '[Function: class]']));
    assertShown([eval('(class{m(){}})'), '[class (anonymous)]']);
  });

  it('is a function whatever its prototype', () => {
    class Functional {}
    const inheriting = (prototype) => Object.setPrototypeOf(function f() {}, prototype);
    assertShown(
      [inheriting(Functional.prototype), '[Function: f]'],
      [inheriting(null), '[Function: f]'],
    );
  });

  it('is named after its class when it is an error with no usable name', () => {
    assertShown(
      [named(new TypeError('a'), ''), '[TypeError: a]'],
      [named(new TypeError('a'), 5), '[TypeError: a]'],
    );
  });

  it('is not a Buffer for having only its prototype', () => {
    assert.doesNotMatch(shown(Object.create(Buffer.prototype)), /^</);
  });

  it('shows the type of a key, and never its secret', async () => {
    const key = await subtle.importKey('raw', Buffer.from('a'), 'HKDF', false, ['deriveKey']);
    assertShown(
      [key, "CryptoKey { type: 'secret' }"],
      [createSecretKey('a'), "SecretKeyObject { type: 'secret' }"],
    );
  });

  it('gives a custom inspection limits to keep to', () => {
    assertShown(
      [{ [inspect.custom]: () => ({ a: { b: { c: 1 } } }) }, '{ a: { b: [Object] } }'],
      [{ [inspect.custom]: () => Array(11).fill(0) }, `[ ${'0, '.repeat(10)}... 1 more item ]`],
    );
  });

  it('quotes a key unless all of it is a name', () => {
    assertShown([{ '-a': 1, 'a-': 2, a1: 3 }, "{ '-a': 1, 'a-': 2, a1: 3 }"]);
  });

  it('takes the first quote mark that its text lacks', () => {
    assertShown(["'", `"'"`], [`'"`, '`\'"`'], ['\'"`', "'\\'\"`'"], ['\\', "'\\\\'"]);
  });

  it('takes U+FFFF as one whole character', () => {
    assertShown(['\uffff', "'\\uffff'"], [`${'a'.repeat(74)}\uffff`, `'${'a'.repeat(74)}\\uffff'`]);
  });
});

describe('The room for a value in a message', () => {
  const ones = () => range(100, () => 1);
  const itemsShown = (value) => shown(value).match(/\b1,/g).length;

  it('is used up by keys, class names and the text of an error', () => {
    const name = 'k'.repeat(30);
    assert.equal(itemsShown({ k: ones() }), 26);
    assert.equal(itemsShown({ [name]: ones() }), 16);
    assert.equal(itemsShown({ [`${name.slice(3)}-`]: ones() }), 16);
    assert.equal(itemsShown(named(class extends Array {}, name).from(ones())), 15);
    assert.equal(itemsShown(Object.assign(new Error(name), { k: ones() })), 13);
  });

  it('counts an escape by its printed width', () => {
    assertShown(['\n'.repeat(44), `'${'\\n'.repeat(39)}'... 5 more characters`]);
  });

  it('holds a text that fits it exactly', () => {
    assertShown([new Error('a'.repeat(80)), `[Error: ${'a'.repeat(80)}]`]);
  });

  it('cuts a long regular expression or name', () => {
    assertShown([new RegExp('a'.repeat(99)), `/${'a'.repeat(76)}...`]);
    assertShown([{ ['k'.repeat(99)]: 1 }, `{ ${'k'.repeat(75)}...: 1 }`]);
  });
});
