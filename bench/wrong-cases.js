// Each wrong spec in each library's own idiom. A library is left out of a case that it cannot express.
// `jest` serves vitest too.

export const helpers = `
  class User { isAdmin() { return false; } }
  class Box { #item; constructor(item) { this.#item = item; } item() { return this.#item; } }
  const user = new User(), api = {}, errors = {};
  const isValid = async () => false;
  const slowly = () => new Promise((resolve) => setTimeout(resolve, 30, 1));
  const failLater = async () => { await slowly(); throw new RangeError('late'); };
  const boom = () => { throw new RangeError('boom'); };
  const emit = (listener) => { try { listener(1); } catch {} };`;

const unequal = (x, y) => ({
  specdox: `should(${x}).equal(${y})`,
  assert: `assert.deepStrictEqual(${x}, ${y})`,
  chai: `expect(${x}).to.deep.equal(${y})`,
  should: `should(${x}).eql(${y})`,
  earl: `expect(${x}).toEqual(${y})`,
  jest: `expect(${x}).toStrictEqual(${y})`,
});
const each = (idioms, wrap) =>
  Object.fromEntries(Object.entries(idioms).map(([name, code]) => [name, wrap(code)]));
const truthy = (x) => ({
  specdox: `should(${x}).be.truthy()`,
  assert: `assert.ok(${x})`,
  chai: `expect(${x}).to.be.ok`,
  should: `should(${x}).be.ok()`,
  earl: `expect(${x}).toBeTruthy()`,
  jest: `expect(${x}).toBeTruthy()`,
});
const raises = (f, type = '') => ({
  specdox: `should(${f}).raise(${type})`,
  assert: `assert.throws(${f}, ${type})`,
  chai: `expect(${f}).to.throw(${type})`,
  should: `should(${f}).throw(${type})`,
  earl: `expect(${f}).toThrow(${type})`,
  jest: `expect(${f}).toThrow(${type})`,
});
const raisesNot = (f, type = '') => ({
  specdox: `should(${f}).not.raise(${type})`,
  assert: `assert.doesNotThrow(${f}, ${type})`,
  chai: `expect(${f}).not.to.throw(${type})`,
  should: `should(${f}).not.throw(${type})`,
  earl: `expect(${f}).not.toThrow(${type})`,
  jest: `expect(${f}).not.toThrow(${type})`,
});
const above = (x, not = '') => ({
  specdox: `should(${x})${not}.be.above(9)`,
  chai: `expect(${x})${not}.to.be.above(9)`,
  should: `should(${x})${not}.be.above(9)`,
  earl: `expect(${x})${not}.toBeGreaterThan(9)`,
  jest: `expect(${x})${not}.toBeGreaterThan(9)`,
});

export const controls = { right: unequal('[1]', '[1]'), failing: unequal('[1]', '[2]') };

export const cases = {
  'a chain with no matcher': {
    specdox: 'should(false)',
    chai: 'expect(false)',
    should: 'should(false)',
    earl: 'expect(false)',
    jest: 'expect(false)',
  },
  'a matcher that is not called': each(raises('() => {}'), (code) =>
    code.replace(/\(\)$|\(\(\) => \{\}, \)$/, ''),
  ),
  'a misspelt word': {
    specdox: 'should(false).be.ture',
    chai: 'expect(false).to.be.ture',
    should: 'should(false).be.ture',
    earl: 'expect(false).toBeTurthy()',
    jest: 'expect(false).toBeTurthy()',
    assert: 'assert.ko(false)',
  },
  'a forgotten `await`': {
    specdox: 'should(slowly()).reject()',
    assert: 'assert.rejects(slowly())',
    should: 'should(slowly()).be.rejected()',
    earl: 'expect(slowly).toBeRejected()',
    jest: 'expect(slowly()).rejects.toThrow()',
  },
  'a promise for its value': truthy('isValid()'),
  'an async function that must not throw': raisesNot('failLater'),
  'a function for its result': truthy('user.isAdmin'),
  '`undefined` for a function': raisesNot('api.prase'),
  'a string above a number': above(`'10'`),
  '`NaN` not above a number': above('NaN', '.not'),
  'a missing argument': each(unequal('user.name', 'MISSING'), (code) =>
    code.replace(/(, )?MISSING/, ''),
  ),
  'a misspelt error class': raises('boom', 'errors.Mispelt'),
  'a `ReferenceError` for the error': raises('() => typo()'),
  'another error under `not`': raisesNot('boom', 'TypeError'),
  'a custom matcher with no `return`, under `not`': {
    specdox: `defMatcher('even', (n) => { n % 2 === 0; }); should(2).not.be.even()`,
    chai: `chai.Assertion.addMethod('even', function () { this._obj % 2 === 0; }); expect(2).not.to.be.even()`,
    jest: `expect.extend({ toBeEven(n) { n % 2 === 0; } }); expect(2).not.toBeEven()`,
  },
  'a swallowed failure': each(unequal('v', '2'), (code) => `emit((v) => { ${code}; })`),
  'a check in a timer': each(unequal('1', '2'), (code) => `setTimeout(() => { ${code}; }, 30)`),
  'two `URL`s': unequal(`new URL('http://a.example')`, `new URL('http://b.example')`),
  'two `Headers`': unequal(`new Headers({ a: '1' })`, `new Headers({ a: '2' })`),
  'a `#private` field': unequal('new Box(1)', 'new Box(2)'),
  "an error's `cause`": unequal(`new Error('x', { cause: 1 })`, `new Error('x', { cause: 2 })`),
  'a spec inside a spec': each(unequal('1', '2'), (code) => `it('inner', () => { ${code}; })`),
  '`process.exit(0)` before a check': each(unequal('1', '2'), (code) => `process.exit(0); ${code}`),
};
