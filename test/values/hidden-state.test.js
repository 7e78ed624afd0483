// Runs on every Node: hidden fields are read through the inspector.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { reactive, readonly, shallowReactive } from '@vue/reactivity';
import { should } from 'specdox';
import { assertEqual, assertLines, assertUnequal, range, shown } from './support.js';

class Stamp extends function (target) {
  return target;
} {
  #state;
  constructor(target, state) {
    super(target);
    this.#state = state;
  }
  static of = (target) => target.#state;
}

/** As a module that exports only these two functions would keep it. */
const { keep, kept } = (() => {
  const states = new WeakMap();
  return { keep: (owner, state) => states.set(owner, state), kept: (owner) => states.get(owner) };
})();

const hide = (target, key, descriptor) => Object.defineProperty(target, key, descriptor);
const key = Symbol('impl');
const registry = new Map();

class Blank {}
class Wrapper {}
class Named {
  name = 'a';
}
class Declaring {
  #own = 0;
  get own() {
    return this.#own;
  }
}
class Helped {
  constructor(n) {
    keep(this, n);
  }
}
class Registered {
  constructor(n) {
    registry.set(this, n);
  }
}
function Old() {}
Old.prototype.value = function () {
  return kept(this);
};

describe('State that is hidden', () => {
  const ways = {
    'a field stamped on an instance': (n) => new Stamp(new Wrapper(), n),
    'a field stamped beside visible properties': (n) => new Stamp(new Named(), n),
    'a field stamped beside declared ones': (n) => new Stamp(new Declaring(), n),
    'a field stamped on a proxy': (n) => new Stamp(new Proxy(new Wrapper(), {}), n),
    'a field stamped on an empty object': (n) => new Stamp({}, n),
    'a non-enumerable property': (value) => hide(new Blank(), 'n', { value }),
    'a non-enumerable symbol': (n) => hide(new Blank(), key, { value: { n } }),
    'a WeakMap behind a function': (n) => new Helped(n),
    'a WeakMap that a factory fills': (n) => {
      const old = new Old();
      keep(old, n);
      return old;
    },
    'a Map': (n) => new Registered(n),
  };
  for (const [name, make] of Object.entries(ways)) {
    it(`is compared when it is in ${name}`, () => {
      assertEqual(make(1), make(1));
      assertUnequal(make(1), make(2));
      const holder = { value: make(1) };
      should(() => {}).not.change(() => holder);
      should(() => (holder.value = make(2))).change(() => holder);
    });
  }

  it('is still compared after many objects of its class', () => {
    const stamped = (last) => range(200, (n) => new Stamp(new Wrapper(), n === 199 ? last : n));
    assertLines(stamped(1), stamped(2), '[199].#state: expected 2, got 1');
  });

  it('tells an object from one of its class that has none', () => {
    assertUnequal(new Stamp(new Wrapper(), 1), new Wrapper());
  });

  it('makes objects differ when it is in the closure of a non-enumerable accessor', () => {
    const make = (n) => hide(new Blank(), 'n', { get: () => n });
    assertUnequal(make(1), make(2));
  });

  it('is not imagined in objects that have no state', () => {
    class Nothing {
      accept(visitor) {
        return visitor.visit(this);
      }
    }
    assertEqual(new Nothing(), new Nothing());
    assertEqual(new Blank(), new Blank());
  });

  it('leaves out the workings of a built-in parent class', () => {
    class Link extends URL {}
    const link = new Link('https://example.test/?a=1');
    assert.equal(link.searchParams.get('a'), '1');
    assertEqual(link, new Link(link.href));
  });

  it('is not looked for in non-enumerable properties beside visible ones', () => {
    assertEqual(hide(new Named(), 'cache', { value: 1 }), new Named());
  });
});

describe("Vue's proxy", () => {
  const collections = {
    'a Set': [(n) => new Set([0, { n }]), (set) => set.add(9)],
    'a Map': [(n) => new Map([['a', { n }]]), (map) => map.get('a').n++],
    'a Map with object keys': [(n) => new Map([[{ n }, 0]]), (map) => map.clear()],
    'an array': [(n) => [{ n }], (list) => list.pop()],
    'an object with collections': [(n) => ({ ids: new Set([n]) }), ({ ids }) => ids.add(9)],
  };
  for (const [name, [make, change]] of Object.entries(collections)) {
    it(`of ${name} is read through its own methods`, () => {
      for (const wrap of [reactive, shallowReactive, readonly]) {
        assertEqual(wrap(make(1)), make(1));
        assertEqual(wrap(make(1)), wrap(make(1)));
        assertUnequal(wrap(make(1)), make(2));
        assert.equal(shown(wrap(make(1))), shown(make(1)));
      }
      const proxy = reactive(make(1));
      should(() => {}).not.change(() => proxy);
      should(() => change(proxy)).change(() => proxy);
    });
  }
});

describe('A proxy of a date that forwards its methods', () => {
  it('is compared by its time', () => {
    const get = (date, name) => (name === 'getTime' ? () => date.getTime() : date[name]);
    const make = (time) => new Proxy(new Date(time), { get });
    assertEqual(make(1), make(1));
    assertUnequal(make(1), make(2));
  });
});
