import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertEqual, assertLines, assertUnequal, isMatch, shown } from './support.js';

const hidden = (target, name, value) => Object.defineProperty(target, name, { value });
const instance = (prototype, n) => Object.assign(Object.create(prototype), { n });

function assertByContent(prototype) {
  assertEqual(instance(prototype, 1), instance(prototype, 1));
  assertUnequal(instance(prototype, 1), instance(prototype, 2));
}

describe("A user's class that resembles a built-in one", () => {
  it('is compared by content when it is only called Stream, or only has pipe', () => {
    assertByContent(class Stream {}.prototype);
    assertByContent(
      class Plumbing {
        pipe() {}
      }.prototype,
    );
  });

  it('is compared by content when its prototype has no constructor, or bound functions', () => {
    const bound = function () {}.bind(null);
    for (const prototype of [{}, { next: bound }, { constructor: bound }])
      assertByContent(prototype);
  });

  it("is compared by content when its tag only contains a built-in's", () => {
    for (const tag of ['MyTemporal.Date', 'MyReadableStream'])
      assertByContent(hidden(class {}.prototype, Symbol.toStringTag, tag));
  });

  it('is taken for a polyfill when a getter gives its tag', () => {
    class URL {
      get [Symbol.toStringTag]() {
        return 'URL';
      }
    }
    const url = (text) => hidden(new URL(), 'toString', () => text);
    assertEqual(url('a'), url('a'));
    assertUnequal(url('a'), url('b'));
  });
});

describe('An object whose prototype was replaced', () => {
  it('still has its built-in content compared', () => {
    class Moment {}
    const moment = (time) => Object.setPrototypeOf(new Date(time), Moment.prototype);
    assertUnequal(moment(1), moment(2));
  });

  it('is of the class that its constructor names', () => {
    class Point {}
    assertEqual(Object.create({ constructor: Point }), new Point());
  });

  it('is not a pattern of properties if it has a tag or built-in content', () => {
    assert.equal(isMatch({ a: 1 }, hidden({}, Symbol.toStringTag, 'A')), false);
    assert.equal(isMatch({ a: 1 }, Object.setPrototypeOf(new Set([1]), null)), false);
  });
});

describe('The class named in a message', () => {
  class Parent {}

  it('is the nearest one that has a name', () => {
    assert.equal(shown(new (hidden(class extends Parent {}, 'name', ''))()), 'Parent {}');
  });

  it('gives way to a tag only if that is its fuller name', () => {
    const tagged = (tag) =>
      new (hidden(class Day {}.prototype, Symbol.toStringTag, tag).constructor)();
    assert.deepEqual([tagged('Time.Day'), tagged('Holiday')].map(shown), ['Time.Day {}', 'Day {}']);
    assert.equal(shown(Object.create({ [Symbol.toStringTag]: 'Tag' })), 'Tag {}');
  });
});

describe('The hidden fields of an object', () => {
  const [_Safe_code, _pin_code, door_code, unrelated] = [1, 2, 3, 4].map(() => new WeakMap());
  const registry = new Map();
  class Safe {
    constructor() {
      _Safe_code.set(this, 1);
      _pin_code.set(this, 2);
      door_code.set(this, 3);
      registry.set(this, registry.size);
    }
  }
  const remember = (safe) => unrelated.set(safe, 4) && safe;
  const fields = '{ #code: 1, #pin_code: 2, #door_code: 3 }';

  it('have the names that they had before a compiler made WeakMaps of them', () => {
    assert.equal(shown(new Safe()), `Safe ${fields}`);
    assert.equal(shown(new (class Vault extends Safe {})()), `Vault ${fields}`);
  });

  it('leave out a WeakMap that its class does not fill, or has not filled', () => {
    assert.equal(shown(remember(new Safe())), `Safe ${fields}`);
    assert.equal(shown(Object.create(Safe.prototype)), 'Safe {}');
  });

  it('come from the WeakMap that its class sees, of two with one name', () => {
    const makeClass = (door_code) =>
      class Door {
        constructor() {
          door_code.set(this, 'inner');
        }
      };
    const door = new (makeClass(new WeakMap()))();
    door_code.set(door, 'outer');
    assert.equal(shown(door), "Door { #door_code: 'inner' }");
  });

  it('leave out #private methods, but not fields that another class stamped on it', () => {
    class Counter {
      #count = 1;
      #next() {
        return this.#count + 1;
      }
      get next() {
        return this.#next();
      }
    }
    class Stamp extends function (target) {
      return target;
    } {
      #mark = 2;
      static of = (target) => target.#mark;
    }
    assert.equal(shown(new Stamp(new Counter())), 'Counter { #count: 1, #mark: 2 }');
  });
});

describe('The extra keys of a long typed array', () => {
  it('are its enumerable names and symbols, each once', () => {
    const view = (n) =>
      hidden(Object.assign(new Uint8Array(99), { a: n, [Symbol.for('b')]: n }), 'c', n);
    assertLines(view(1), view(2), '.a: expected 2, got 1', '[Symbol(b)]: expected 2, got 1');
  });
});
