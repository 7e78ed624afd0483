import assert from 'node:assert/strict';
import { createHash, createSecretKey, subtle } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { BlockList } from 'node:net';
import { Readable } from 'node:stream';
import { describe, it } from 'node:test';
import { MIMEType } from 'node:util';
import { runInNewContext } from 'node:vm';
import sinon from 'sinon';
import { should } from 'specdox';
import { Account, assertEqual, assertUnequal, isEqual } from './support.js';

const key = Symbol('key');
const withKey = (target, value, name = 'extra') => Object.assign(target, { [name]: value });
const hidden = (target, name, value) => Object.defineProperty(target, name, { value });

function form(...values) {
  const data = new FormData();
  for (const value of values) data.append('name', value);
  return data;
}

function argumentsOf() {
  return arguments;
}

class Savings extends Account {
  #balance = 'its own';
  get note() {
    return this.#balance;
  }
}

class Keyed extends Map {
  #note;
  constructor(note) {
    super();
    this.#note = note;
  }
  get note() {
    return this.#note;
  }
}

class Lying extends Map {
  get() {
    return 0;
  }
}

const _Compiled_secret = new WeakMap();
class Compiled {
  constructor(secret) {
    _Compiled_secret.set(this, secret);
  }
}

const _secret = new WeakMap();
const __privateAdd = (owner, map, value) => map.set(owner, value);
class Bundled {
  constructor(secret) {
    __privateAdd(this, _secret, secret);
  }
}

/** Each makes a new value that depends on `n`. */
const byContent = {
  'plain objects': (n) => ({ a: { b: n } }),
  'objects with no prototype': (n) => withKey(Object.create(null), n),
  'symbol keys': (n) => ({ [key]: n }),
  arrays: (n) => [0, [n]],
  'arrays of different lengths': (n) => Array(n).fill(0),
  'arrays with holes': (n) => withKey([], n, 4_000_000_000),
  'the lengths of arrays with holes': (n) => Array(n),
  'the extra keys of short arrays': (n) => withKey([1], n),
  'the extra keys of long arrays': (n) => withKey(Array(50).fill(1), n),
  'the symbol keys of arrays': (n) => withKey([1], n, key),
  'arguments objects': (n) => argumentsOf(n),
  dates: (n) => new Date(n),
  'the extra keys of dates': (n) => withKey(new Date(0), n),
  'regular expressions': (n) => new RegExp(n),
  'the flags of regular expressions': (n) => new RegExp('a', ' gi'[n]),
  'the positions of regular expressions': (n) => withKey(/a/g, n, 'lastIndex'),
  'boxed numbers': (n) => Object(n),
  'boxed strings': (n) => Object(`a${n}`),
  'the extra keys of boxed strings': (n) => withKey(Object('abc'), n),
  'boxed booleans': (n) => Object(n === 1),
  'boxed bigints': (n) => Object(BigInt(n)),
  'boxed symbols': (n) => Object(Symbol.for(n)),
  Buffers: (n) => Buffer.from([0, n]),
  'typed arrays': (n) => new Float64Array([n]),
  'views of part of a buffer': (n) => new Uint8Array([9, n, 9]).subarray(1, 2),
  'the extra keys of short typed arrays': (n) => withKey(new Uint8Array(2), n),
  'the extra keys of long typed arrays': (n) => withKey(new Uint8Array(99), n),
  'the symbol keys of long typed arrays': (n) => withKey(new Uint8Array(99), n, key),
  ArrayBuffers: (n) => new Uint8Array([n]).buffer,
  SharedArrayBuffers: (n) => new Uint8Array(new SharedArrayBuffer(1)).fill(n).buffer,
  DataViews: (n) => new DataView(new Uint8Array([9, n]).buffer, 1),
  Sets: (n) => new Set([0, n]),
  'Sets of objects': (n) => new Set([{ n }, { n: 0 }]),
  'the values of Maps': (n) => new Map([['a', { n }]]),
  'the keys of Maps': (n) => new Map([[n, undefined]]),
  'Maps keyed by objects': (n) => new Map([[{ n }, 0]]),
  'Maps that override get': (n) => new Lying([['a', n]]),
  'the messages of errors': (n) => new Error(`${n}`),
  'the names of errors': (n) => hidden(new Error(), 'name', `E${n}`),
  'the causes of errors': (n) => new Error('a', { cause: { n } }),
  'the properties of errors': (n) => withKey(new Error('a'), n, 'status'),
  'the non-enumerable data of errors': (n) => hidden(new Error('a'), 'status', n),
  'the symbol keys of errors': (n) => withKey(new Error('a'), n, key),
  AggregateErrors: (n) => new AggregateError([new Error(`${n}`)]),
  DOMExceptions: (n) => new DOMException('a', `E${n}`),
  URLs: (n) => new URL(`https://example.test/${n}`),
  URLSearchParams: (n) => new URLSearchParams({ n }),
  Headers: (n) => new Headers({ n }),
  FormData: (n) => form(n, 0),
  'secret keys': (n) => createSecretKey(`key${n}`),
  locales: (n) => new Intl.Locale(n === 1 ? 'en' : 'de'),
  'Intl formatters': (n) => new Intl.NumberFormat('en', { minimumIntegerDigits: n }),
  'MIME types': (n) => new MIMEType(`text/x${n}`),
  'event emitters': (n) => new EventEmitter().setMaxListeners(n),
  '#private fields': (n) => new Account(n),
  '#private objects': (n) => new Account(new Account({ n })),
  '#private zeros': (n) => new Account(n === 1 ? 0 : -0),
  '#private bigints': (n) => new Account(BigInt(n)),
  '#private halves of characters': (n) => new Account(String.fromCharCode(0xd800 + n)),
  "a parent's #private field of the same name": (n) => new Savings(n),
  '#private fields of a subclass of Map': (n) => new Keyed(n),
  '#private fields behind a proxy': (n) => new Proxy(new Account(n), {}),
  '#private fields that TypeScript compiled to WeakMaps': (n) => new Compiled(n),
  '#private fields that a bundler compiled to WeakMaps': (n) => new Bundled(n),
};

const byIdentity = {
  functions: () => () => {},
  symbols: () => Symbol('a'),
  promises: () => Promise.resolve(),
  WeakMaps: () => new WeakMap(),
  WeakSets: () => new WeakSet(),
  WeakRefs: () => new WeakRef(Object),
  generators: () => (function* () {})(),
  'async generators': () => (async function* () {})(),
  'array iterators': () => [].values(),
  'Map iterators': () => new Map().keys(),
  'Headers iterators': () => new Headers().keys(),
  'text segments': () => new Intl.Segmenter().segment('a'),
  'Node streams': () => new Readable(),
  'readable web streams': () => new ReadableStream(),
  'writable web streams': () => new WritableStream(),
  'transform streams': () => new TransformStream(),
  Blobs: () => new Blob([]),
  Files: () => new File([], 'a', { lastModified: 0 }),
  Requests: () => new Request('https://example.test/'),
  Responses: () => new Response(),
  AbortControllers: () => new AbortController(),
  AbortSignals: () => AbortSignal.abort(1),
  hashes: () => createHash('sha256'),
  'objects around a native handle': () => new BlockList(),
  'revoked proxies': () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    return proxy;
  },
  'proxies of Maps': () => new Proxy(new Map(), {}),
};

describe('Equality by content', () => {
  for (const [name, make] of Object.entries(byContent)) {
    it(`compares ${name}`, () => {
      assertEqual(make(1), make(1));
      assertUnequal(make(1), make(2));
    });
  }

  it('finds each of these in a large Set in another order', () => {
    const all = () => Object.values(byContent).flatMap((make) => [make(1), make(2)]);
    assertEqual(new Set(all()), new Set(all().reverse()));
  });

  it('compares Temporal values, where Node or a polyfill has them', () => {
    class Polyfill {
      constructor(text) {
        hidden(this, 'toString', () => text);
      }
    }
    hidden(Polyfill.prototype, Symbol.toStringTag, 'Temporal.PlainDate');
    const date = (text) => globalThis.Temporal?.PlainDate.from(text) ?? new Polyfill(text);
    assertEqual(date('2020-01-01'), date('2020-01-01'));
    assertUnequal(date('2020-01-01'), date('2020-01-02'));
  });

  it('compares CryptoKeys', async () => {
    const load = (text) => subtle.importKey('raw', Buffer.from(text), 'HKDF', false, ['deriveKey']);
    assertEqual(await load('a'), await load('a'));
    assertUnequal(await load('a'), await load('b'));
  });

  it('takes NaN as equal to itself, and tells the zeros apart', () => {
    assertEqual(NaN, NaN);
    assertEqual(new Date(NaN), new Date(NaN));
    assertEqual(new Float64Array([NaN]), new Float64Array(new BigInt64Array([-1n]).buffer));
    assertUnequal(NaN, 1);
    assertUnequal(0, -0);
    assertUnequal(new Float64Array([0]), new Float64Array([-0]));
  });

  it('converts nothing', () => {
    const values = [1, '1', 1n, true, Object(1), [1], { 0: 1 }, argumentsOf(1), null, undefined];
    for (const one of values) {
      for (const other of values) assert.equal(isEqual(one, other), one === other);
    }
  });

  it('minds a missing key and a hole, but not the order of keys', () => {
    assertEqual({ a: 1, b: 2, c: 3 }, { a: 1, c: 3, b: 2 });
    assertUnequal({ a: 1, b: 2, c: 3 }, { a: 1, c: 2, b: 3 });
    assertUnequal({ a: undefined }, {});
    assertUnequal({ a: undefined }, { b: undefined });
    assertUnequal(Array(1), [undefined]);
    assertUnequal(new Error('a', { cause: undefined }), new Error('a'));
    assertUnequal(new Map([[1, 1]]), new Map());
  });

  it('leaves out what is not enumerable, and the stacks and methods of errors', () => {
    assertEqual(hidden({}, 'a', 1), {});
    assertEqual(hidden({}, key, 1), {});
    assertEqual(hidden(new Uint8Array(99), 'a', 1), new Uint8Array(99));
    assertEqual(withKey(new Error('a'), 'elsewhere', 'stack'), hidden(new Error('a'), 'f', Date));
    assertEqual(withKey(new Error('a'), 1, 'cause'), new Error('a', { cause: 1 }));
    assertUnequal(withKey(new Error('a'), Date), new Error('a'));
  });

  it('minds the class and the tag', () => {
    const named = () => new (class Same {})();
    assertUnequal(named(), named());
    assertUnequal(named(), {});
    assertUnequal(Object.create(null), {});
    assertUnequal(Object.create(Object.create(null)), Object.create(null));
    assertUnequal(new (class extends Array {})(), []);
    assertUnequal(new TypeError('a'), withKey(new Error('a'), 'TypeError', 'name'));
    assertUnequal(Buffer.from([1]), new Uint8Array([1]));
    assertUnequal(Object.create(Date.prototype), new Date(0));
    assertUnequal(hidden({}, Symbol.toStringTag, 'A'), {});
    assertUnequal(hidden([], Symbol.toStringTag, 'A'), []);
    assertUnequal(withKey(named(), Account, 'constructor'), { constructor: Account });
  });

  it('takes built-in values from another realm as its own', () => {
    const source =
      '({ list: [1, {}], at: new Date(1), map: new Map([[1, 2]]), e: TypeError("a") })';
    const here = { list: [1, {}], at: new Date(1), map: new Map([[1, 2]]), e: TypeError('a') };
    assertEqual(runInNewContext(source), here);
    assertUnequal(runInNewContext('new (class Object {})()'), {});
  });

  it("takes a fake timer's date as a date", () => {
    const clock = sinon.useFakeTimers({ now: 5, toFake: ['Date'] });
    const fake = new Date();
    clock.restore();
    assertEqual(fake, new Date(5));
  });

  it('takes a transferred buffer as empty', () => {
    const buffer = new ArrayBuffer(1);
    structuredClone(buffer, { transfer: [buffer] });
    assertEqual(buffer, new ArrayBuffer(0));
  });

  it('lets the error of a getter through', () => {
    const subject = {
      get a() {
        throw new RangeError('no');
      },
    };
    assert.throws(() => isEqual(subject, { a: 1 }), RangeError);
  });
});

describe('Equality of what cannot be read', () => {
  for (const [name, make] of Object.entries(byIdentity)) {
    it(`takes ${name} as equal only to themselves`, () => {
      const value = make();
      assertEqual({ value }, { value });
      assertUnequal(value, make());
    });
  }
});

describe('The copy that change() keeps', () => {
  for (const [name, make] of Object.entries({ ...byContent, ...byIdentity })) {
    it(`stands for ${name}`, () => {
      const holder = { value: make(1) };
      should(() => {}).not.change(() => holder);
      should(() => (holder.value = make(2))).change(() => holder);
    });
  }

  const changesInPlace = {
    'an array': [[[1]], (list) => list[0].push(2)],
    'an object': [{ a: { b: 1 } }, (object) => delete object.a.b],
    'a value in a Map': [new Map([[1, []]]), (map) => map.get(1).push(1)],
    'a key of a Map': [new Map([[[], 1]]), (map) => [...map.keys()][0].push(1)],
    'a member of a Set': [new Set([[]]), (set) => [...set][0].push(1)],
    'a date': [new Date(0), (date) => date.setTime(1)],
    'a regular expression': [/a/g, (pattern) => pattern.test('a')],
    'a Buffer': [Buffer.alloc(2), (buffer) => buffer.fill(1)],
    'a DataView': [new DataView(new ArrayBuffer(1)), (view) => view.setInt8(0, 1)],
    'an error': [new Error('a'), (error) => (error.message = 'b')],
    'a URL': [new URL('https://example.test/'), (url) => (url.hash = 'a')],
    URLSearchParams: [new URLSearchParams(), (query) => query.append('a', 1)],
    Headers: [new Headers(), (headers) => headers.append('a', 1)],
    FormData: [form(1), (data) => data.append('name', 1)],
    'a #private field': [new Account(1), (account) => account.deposit(1)],
    'an object in a #private field': [new Account([]), (account) => account.balance.push(1)],
    'the environment': [process.env, (env) => (env.CHANGED_BY_A_SPEC = '1')],
  };
  for (const [name, [value, change]] of Object.entries(changesInPlace)) {
    it(`notices a change inside ${name}`, () => {
      should(() => change(value)).change(() => value);
    });
  }

  it('equals and reads like what the value was', () => {
    const account = new Account(1);
    const deposit = should(() => account.deposit(1));
    deposit
      .change(() => account)
      .from(new Account(1))
      .to(new Account(2));
    assert.throws(() => deposit.not.change(() => account), /Account { #balance: 2 }/);
  });

  it('keeps a tag of the value itself', () => {
    const tagged = hidden({}, Symbol.toStringTag, 'A');
    should(() => {}).not.change(() => tagged);
  });
});
