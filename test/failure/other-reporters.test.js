import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { should } from 'specdox';
import { thrownBy } from '../support/outcomes.js';
import { project } from '../support/project.js';
import { assertHas } from './support.js';

const reporter = `
const facts = (error) => error instanceof Error
  ? { class: error.constructor.name, name: error.name, message: error.message, stack: error.stack, data: { ...error }, cause: facts(error.cause) }
  : error;
export default async function* (events) {
  const found = {};
  for await (const { type, data } of events)
    if (type === 'test:fail') found[data.name] = facts(data.details.error.cause);
  yield JSON.stringify(found);
}`;

const specs = String.raw`
import { afterEach, describe, it, should } from 'specdox';
const raises = (title, thrown) => it(title, () => { throw thrown; });
const placed = (error, ...frames) => Object.assign(error, { stack: ['Error', ...frames].join('\n    at ') });
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

raises('built in', placed(new URIError('a'), 'f (x.js:1:2)', 'g (y.js:3:4)'));
raises('own class', placed(new (class Refusal extends Error {})()));
raises('value', 5);
raises('data', Object.assign(new Error('a'), { small: { a: [1] }, f() {}, actual: 1 }));
raises('hidden code', Object.defineProperty(new Error('a'), 'code', { value: 'E' }));
raises('half a check', Object.assign(new Error('a'), { name: 'AssertionError', actual: 1 }));
raises('printed', 'Error: a\n    at f (x.js:1:2) {\n  length: 1\n}');
it('failure', () => should([1]).equal([2]));
raises('text cause', new Error('a', { cause: 'b' }));
raises('long cause', new Error('a', { cause: 'b'.repeat(1001) }));
raises('data cause', new Error('a', { cause: { b: 1 } }));
raises('error cause', new Error('a', { cause: Object.assign(new TypeError('b'), { code: 1 }) }));
raises('members', new AggregateError([
  placed(new Error('a\nb'), 'new Promise (<anonymous>)', 'x.js:1:2 and more', 'f (node:fs:1:2)', 'g (/node_modules/g.js:1:2)', 'Array.h (h (1).js:10:20)'),
  placed(new TypeError('c', { cause: placed(new Error(), 'y.js:3:4') })),
  5,
], 'all'));
it('two failures', () => { should.soft(1).equal(2); should.soft(3).equal(4); });
it('failure and error', () => { should.soft(1).equal(2); throw new Error('a'); });
it('a hundred', () => times(100, (n) => should.soft(n).equal(-1)));
it('more failures', () => times(102, (n) => should.soft(n).equal(-1)));
it('more and an error', () => { times(101, (n) => should.soft(n).equal(-1)); throw new Error('a'); });
describe('hook', () => {
  afterEach(() => { throw new Error(); });
  it('wordless', () => {});
});`;

describe('The error that another reporter is given for a spec', async () => {
  const folder = project({ 'a.spec.js': specs, 'facts.js': reporter });
  const { stdout } = await folder.node(['--test', '--test-reporter=./facts.js', 'a.spec.js']);
  const found = JSON.parse(stdout);
  const has = (title, expected) => assertHas(found[title], expected);

  it('has the class, name and stack of the original', () => {
    has('built in', {
      class: 'URIError',
      stack: 'URIError: a\n    at f (x.js:1:2)\n    at g (y.js:3:4)',
      data: {},
    });
    has('own class', { class: 'Error', name: 'Refusal', message: '', stack: 'Refusal' });
    has('value', { name: 'Error', message: 'threw 5' });
    has('wordless', { message: 'in teardown' });
  });

  it('has small data as it was, and the rest as text', () => {
    has('data', { data: { small: { a: [1] }, f: '[Function: f]', actual: 1 } });
    has('hidden code', { data: {} });
    has('printed', { data: { length: '1' } });
  });

  it('has actual and expected only together', () => {
    has('failure', {
      data: { code: 'ERR_ASSERTION', actual: [1], expected: [2], operator: 'equal' },
    });
    assert.equal('actual' in found['half a check'].data, false);
  });

  it('has the cause, as text unless that is an error', () => {
    has('text cause', { cause: 'b' });
    has('data cause', { cause: '{ b: 1 }' });
    has('long cause', { cause: `'${'b'.repeat(80)}'... 921 more characters` });
    assertHas(found['error cause'].cause, { name: 'TypeError', message: 'b', data: { code: 1 } });
  });

  it("lists members with their causes, each at its first line that is not Node's or a library's", () => {
    assert.deepEqual(found.members.message.split('\n'), [
      'all',
      '1) Error: a',
      '   b',
      '   (h (1).js:10:20)',
      '2) TypeError: c',
      '   caused by Error',
      '   (y.js:3:4)',
      '3) threw 5',
    ]);
  });

  it("is a failure only if every problem is one, and has the first one's frames", () => {
    has('two failures', { name: 'AssertionError' });
    has('failure and error', { name: 'Error' });
    assert.match(found['two failures'].stack, /\n {4}at .*a\.spec\.js/);
  });

  it('counts the problems after the hundredth', () => {
    assert.match(found['a hundred'].message, /^100 problems\n[^]*\n100\) .*\n.*\)$/);
    has('more failures', { name: 'AssertionError' });
    assert.match(
      found['more failures'].message,
      /^102 problems\n[^]*\n101\) AssertionError: \.\.\. 2 more problems$/,
    );
    has('more and an error', { name: 'Error' });
    assert.match(found['more and an error'].message, /\n101\) Error: \.\.\. 2 more problems$/);
  });
});

describe('The values of a failure', () => {
  const failureOn = (value) => thrownBy(() => should(0).equal(value));
  const isListed = (value) => Object.keys(failureOn(value)).includes('expected');
  const zeros = (length) => Array(length).fill(0);

  it('are listed for reporters when they are small plain data', () => {
    const values = [
      'a'.repeat(1000),
      null,
      1n,
      new Date(0),
      { a: [{}] },
      zeros(48),
      { ...zeros(48) },
    ];
    for (const value of values) assert.equal(isListed(value), true);
  });

  it('are not listed when they are large', () => {
    const values = [
      'a'.repeat(1001),
      zeros(49),
      zeros(51),
      { ...zeros(51) },
      [zeros(24), zeros(24)],
    ];
    for (const value of values) assert.equal(isListed(value), false);
  });

  it('are not listed when they could not be sent or printed', () => {
    const getter = Object.defineProperty({ a: 1 }, 'b', { get: () => 1, enumerable: true });
    const values = [Symbol(), [Date], new Date(NaN), new Map(), new Proxy({}, {}), getter];
    for (const value of values) assert.equal(isListed(value), false);
  });

  it('leave the failure an ordinary error when they are not listed', () => {
    const failure = failureOn(Date);
    assert.equal(Object.prototype.toString.call(failure), '[object Error]');
    assert.deepEqual(['toString' in failure, 'other' in failure], [true, false]);
    failure.actual = 1;
    failure.other = 2;
    assert.deepEqual([failure.actual, failure.expected], [1, Date]);
    assert.deepEqual(
      [Object.hasOwn(failure, 'actual'), Object.hasOwn(failure, 'other')],
      [false, true],
    );
  });
});
