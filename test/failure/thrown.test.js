// Runs on every Node: each Node serializes errors, and words those of node:assert, in its own way.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runSpec } from '../support/project.js';
import { assertHas, problemsBySpec } from './support.js';

const specs = String.raw`
import assert from 'node:assert';
import { Socket } from 'node:net';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { should } from 'specdox';
const raise = (thrown) => () => { throw thrown; };
const withData = (data) => Object.assign(new RangeError('boom'), data);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const dag = (leaf) => times(40, Number).reduce((part) => ({ l: part, r: part }), { leaf });
class Point { x = 1; }

it('bigint', () => should(7n).equal(8n));
it('functions', () => should({ f() {}, p: new Point() }).equal({ f() {}, p: { x: 1 } }));
it('dag', () => should(dag(1)).equal(dag(2)));
it('many', () => should(times(12, () => 0)).equal(times(12, () => 1)));
it('invalid date', () => should(new Date(NaN)).equal(new Date(0)));

it('node deep', () => assert.deepStrictEqual({ a: [1] }, { a: [2] }));
it('node strict', () => assert.strictEqual(1, 2));
it('node text', () => assert.strictEqual('a\nb', 'a\nc'));
it('node message', () => assert.deepStrictEqual({ a: 1 }, { a: 2 }, 'the total'));
it('node short message', () => assert.strictEqual(1, 2, 'the total'));
it('node loose', () => assert.deepEqual({ a: '1', b: 1, p: new Point() }, { a: 1, b: 2, p: { x: 1 } }));
it('node identity', () => assert.strictEqual({}, {}));
it('node other', () => assert.notStrictEqual(1, 1));
it('node function', () => assert.deepStrictEqual({ f() {}, a: 1 }, { a: 2 }));
it('chai deep', () => expect({ a: 1, p: new Point() }).to.eql({ a: 2, p: { x: 1 } }));
it('chai other', () => expect('a\nb').to.be.oneOf(['a\nc']));

it('data', raise(withData({ code: 'E_BOOM', detail: { id: 1 } })));
it('much data', raise(withData(Object.fromEntries(times(12, (n) => ['k' + n, n])))));
it('awkward data', () => {
  const error = withData({ f() {}, socket: new Socket(), big: dag(1) });
  throw Object.assign(error, { self: error });
});
it('cause', raise(new Error('outer', { cause: new TypeError('inner', { cause: 'root' }) })));
it('cause and function', raise(Object.assign(new Error('outer', { cause: new TypeError('inner') }), { o: { f() {} } })));
it('long causes', raise(times(20, Number).reduce((cause, n) => new Error('e' + n, { cause }), null)));
it('aggregate', raise(new AggregateError(times(12, (n) => new TypeError('e' + n)), 'all')));
it('plain errors', raise(withData({ errors: [{ path: 'a' }] })));
it('long message', raise(new Error('a'.repeat(5000))));
it('many lines', raise(new Error('a\n'.repeat(100))));
it('quoted stack', raise(new Error('a\n    at other (other.js:1:1)')));
it('syntax', () => runInNewContext('\n(', {}, 'bad.js'));
it('string', raise('stop'));
it('lines', raise('one\ntwo'));
it('symbol', raise(Symbol.for('halt')));
it('object', raise({ status: 1 }));
it('custom', raise({ f() {}, [Symbol.for('nodejs.util.inspect.custom')]: () => 'custom' }));
`;

const onlyInSpecs = String.raw`
it('undefined', raise(undefined));
it('own class', raise(new (class Refusal extends Error {})('no')));
it('cause cycle', () => { const error = new Error('a'); throw Object.assign(error, { cause: error }); });
it('getter', raise(Object.defineProperty(new Error(), 'message', { get: raise(1) })));
it('revoked', () => { const { proxy, revoke } = Proxy.revocable({}, {}); revoke(); throw [proxy]; });
it('suppressed', raise(Object.assign(new Error('both'), { error: new Error('a'), suppressed: 'b' })));
it('prototype', () => assert.deepStrictEqual(new Point(), { x: 1 }));
it('soft', () => { should.soft([1]).equal([2]); should.soft(3).equal(4); });
it('very soft', () => { for (let n = 0; n < 102; n++) should.soft(n).equal(-1); });
describe('hooks', () => {
  afterEach(raise(new TypeError('cleanup')));
  it('only the hook', () => {});
  it('hook and body', () => should(1).equal(2));
});
`;

const inSpecs = `import { it, describe, afterEach } from 'specdox';${specs}${onlyInSpecs}`;
const inTests = `import { it } from 'node:test';${specs}`;
const packages = ['chai'];

for (const [where, source] of [
  ['a spec', inSpecs],
  ['a plain node:test test', inTests],
]) {
  describe(`What ${where} threw`, async () => {
    const found = await problemsBySpec(source, { packages });
    const has = (title, expected) => assertHas(found[title][0], expected);

    it('keeps the message and paths of a failure, whatever its values', () => {
      has('bigint', {
        kind: 'failure',
        name: 'AssertionError',
        message: 'expected 7n to equal 8n',
        properties: undefined,
      });
      assert.match(found.functions[0].differences[0], /^\.f: .*two different functions/);
      assert.equal(
        found.functions[0].differences[1],
        '.p: expected a plain object, got an instance of Point',
      );
      assert.match(found.dag[0].differences[0], /\.leaf: expected 2, got 1$/);
      has('many', { omittedDifferences: 2 });
      assert.doesNotMatch(found.many[0].message, /\n/);
    });

    it("gets paths for an equality of node:assert, in place of node's own diff", () => {
      has('node deep', {
        kind: 'failure',
        message: 'expected { a: [ 1 ] } to equal { a: [ 2 ] }',
        differences: ['.a[0]: expected 2, got 1'],
        properties: undefined,
      });
      has('node strict', { message: 'expected 1 to equal 2' });
      has('node message', { message: 'the total: expected { a: 1 } to equal { a: 2 }' });
      has('node short message', { message: 'the total: expected 1 to equal 2' });
      has('node loose', { differences: ['.b: expected 2, got 1'] });
      assertHas(found['node text'][0].texts[0], { actual: 'a\nb', expected: 'a\nc' });
    });

    it('gets paths for an equality of chai', () => {
      has('chai deep', { kind: 'failure', differences: ['.a: expected 2, got 1'] });
      assert.match(found['chai deep'][0].message, /to deeply equal/);
    });

    it("keeps another library's words when there is no difference to list", () => {
      for (const title of ['node identity', 'node other', 'chai other']) {
        has(title, { kind: 'failure', differences: undefined, texts: undefined });
      }
      assert.match(found['node identity'][0].message, /not reference-equal/);
      has('node function', { kind: 'failure', name: 'AssertionError', properties: undefined });
    });

    it("lists an error's own data", () => {
      has('data', {
        kind: 'error',
        name: 'RangeError',
        message: 'boom',
        properties: [
          ['code', "'E_BOOM'"],
          ['detail', '{ id: 1 }'],
        ],
      });
      assert.deepEqual(found['much data'][0].properties.slice(9), [
        ['k9', '9'],
        ['...', '2 more items'],
      ]);
      has('plain errors', { errors: undefined, properties: [['errors', "[ { path: 'a' } ]"]] });
      has('syntax', { name: 'SyntaxError', properties: [['source', 'bad.js:2']] });
    });

    it('is still an error with its line when it holds a function, a socket or itself', () => {
      has('awkward data', { name: 'RangeError', message: 'boom' });
      assert.equal(found['awkward data'][0].place.file, 'a.spec.js');
    });

    it('has its causes, eight at most', () => {
      const { cause } = found.cause[0];
      assertHas(cause, { name: 'TypeError', message: 'inner' });
      assertHas(cause.cause, { name: '', message: "'root'" });
      assertHas(found['cause and function'][0].cause, { name: 'TypeError', message: 'inner' });
      const names = [];
      for (let at = found['long causes'][0]; at; at = at.cause) names.push(at.name);
      assert.deepEqual(names, [...Array(9).fill('Error'), '']);
    });

    it('has the first ten members of an AggregateError', () => {
      has('aggregate', { name: 'AggregateError', omittedErrors: 2, properties: undefined });
      assertHas(found.aggregate[0].errors.at(-1), { name: 'TypeError', message: 'e9' });
    });

    it('has a long message cut, with the rest counted', () => {
      has('long message', { message: `${'a'.repeat(4000)}\n... 1000 more characters` });
      has('many lines', { message: `${'a\n'.repeat(60)}... 81 more characters` });
    });

    it('takes no frames from a stack that its message quotes', () => {
      assert.doesNotMatch(found['quoted stack'][0].stack.join(), /other/);
    });

    it('is shown as a value when it is not an error', () => {
      const messages = {
        string: "'stop'",
        lines: 'one\ntwo',
        symbol: 'Symbol(halt)',
        object: '{ status: 1 }',
        custom: 'custom',
      };
      for (const [title, message] of Object.entries(messages))
        has(title, { kind: 'error', name: '', message });
    });

    if (source !== inSpecs) return;

    it('keeps what could not have crossed to the reporter', () => {
      assert.deepEqual(found['awkward data'][0].properties.slice(0, 2), [
        ['f', '[Function: f]'],
        ['socket', '[Socket]'],
      ]);
      has('undefined', { message: 'undefined' });
      has('own class', { name: 'Refusal' });
      has('getter', { name: 'Error', message: '' });
      has('revoked', { message: '[ <Revoked Proxy> ]' });
      has('prototype', { differences: ['expected a plain object, got an instance of Point'] });
      assert.match(found['cause cycle'][0].cause.message, /^\[Circular\] /);
      assert.deepEqual(
        found.suppressed[0].errors.map(({ message }) => message),
        ['a', "'b'"],
      );
    });

    it('is kept beside the others, a hundred at most', () => {
      assert.deepEqual(
        found['hook and body'].map(({ during }) => during),
        [undefined, 'teardown'],
      );
      assert.equal(found['very soft'].length, 101);
      assertHas(found['very soft'][100], { kind: 'failure', message: '... 2 more problems' });
    });
  });
}

describe("A failure under node's own reporters", async () => {
  const [spec, tap, junit, plainTap] = await Promise.all(
    [
      ['spec', inSpecs],
      ['tap', inSpecs],
      ['junit', inSpecs],
      ['tap', inTests],
    ].map(async ([reporter, source]) => (await runSpec(source, { reporter, packages })).stdout),
  );
  const entry = (title, output = tap) =>
    new RegExp(`not ok \\d+ - ${title}\n[^]*?\n +\\.\\.\\.\n`).exec(output)[0];

  it('reads like the original error', () => {
    assert.match(
      spec,
      /RangeError.*: boom\n +at .*a\.spec\.js[^]*?code: 'E_BOOM',\s+detail: { id: 1 }/,
    );
    assert.match(spec, /Error: outer\n[^]*?\[cause\]: TypeError.*: inner\n[^]*?\[cause\]: 'root'/);
    assert.match(spec, /all\n +1\) TypeError: e0\n[^]*?\.\.\. 2 more errors/);
    assert.match(spec, /AssertionError \[ERR_ASSERTION\]: expected 7n to equal 8n/);
    assert.match(junit, /expected 7n to equal 8n/);
    assert.match(entry('string'), /threw 'stop'/);
    assert.match(entry('many'), /\[9\]: expected 1, got 0\n +\.\.\. 2 more differences/);
  });

  it('has actual, expected and operator when they are small', () => {
    for (const output of [tap, plainTap]) {
      assert.match(
        entry('bigint', output),
        /code: 'ERR_ASSERTION'[^]*expected: 8n\n +actual: 7n\n +operator: 'equal'/,
      );
      for (const title of ['functions', 'dag', 'invalid date']) {
        assert.match(entry(title, output), /name: 'AssertionError'/);
        assert.doesNotMatch(entry(title, output), /actual:/);
      }
    }
  });

  it('names the hook', () => {
    assert.match(entry('only the hook'), /error: 'in teardown: cleanup'[^]*name: 'TypeError'/);
  });

  it('lists several problems, each with its line', () => {
    const place = String.raw`\n +\(.*a\.spec\.js:\d+:\d+\)\n +`;
    assert.match(
      entry('soft'),
      new RegExp(
        String.raw`2 problems\n +1\) AssertionError: .*\n +\[0\]: expected 2, got 1${place}2\) AssertionError: expected 3 to equal 4${place}`,
      ),
    );
    assert.match(entry('hook and body'), /2\) TypeError: in teardown: cleanup/);
  });
});
