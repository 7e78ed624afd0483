import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertHas, problemsBySpec } from './support.js';

const source = String.raw`
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import assert from 'node:assert';
import { it } from 'specdox';
const raises = (title, thrown) => it(title, () => { throw thrown; });
const error = (data) => Object.assign(new Error('boom'), data);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const refuse = () => { throw new Error('no'); };
const bare = (print) => ({ __proto__: null, [inspect.custom]: print });

raises('other realm', runInNewContext('new TypeError("far")'));
raises('inherits', Object.create(new RangeError('near')));
const { proxy, revoke } = Proxy.revocable({}, {});
revoke();
raises('revoked', error({ error: proxy, suppressed: 1 }));
raises('trap', error({ cause: new Proxy(new Error('inner'), { has: refuse }) }));
raises('object message', error({ message: { a: 1 } }));
raises('no stack', error({ stack: 1 }));
raises('empty name', error({ name: '' }));
raises('number name', Object.assign(new TypeError('a'), { name: 1 }));
raises('assigned', Object.assign(Object.create(Error.prototype), { name: 'E', message: 'm', stack: 's', cause: 1 }));
raises('ten', error(Object.fromEntries(times(10, (n) => ['k' + n, n]))));
raises('long key', error({ ['k'.repeat(61)]: 1 }));

const ofCheck = { actual: 1, expected: 2, operator: 'o', generatedMessage: true, code: 'c', diff: 'd', showDiff: true };
raises('check data', error(ofCheck));
raises('jest', error({ ...ofCheck, matcherResult: {}, more: 1 }));
raises('named failure', error({ name: 'JestAssertionError' }));

raises('only error', error({ error: 1 }));
raises('only suppressed', error({ suppressed: 1 }));
raises('errors text', error({ name: 'AggregateError', errors: 'ab' }));
raises('errors list', error({ errors: [new TypeError('a')] }));
raises('aggregate of values', new AggregateError([1]));
raises('aggregate of aggregates', new AggregateError(times(10, () => new AggregateError(times(10, () => new Error('e'))))));

raises('one line', 'a\n');
raises('blank first line', ' \nb');
raises('paragraphs', 'a\n\nb');
raises('bare', bare(() => 'a\nb'));
raises('bare number', bare(() => 5));
raises('bare throwing', bare(refuse));
raises('bare error', bare(() => 'TypeError: a\n    at f (x.js:1:1)'));
raises('inspectable', { [inspect.custom]: () => 'a\nb' });

raises('deep stack', error({ stack: 'Error: boom' + times(201, (n) => '\n    at f' + n + ' (x.js:1:1)').join('') }));
raises('wide stack', error({ stack: 'Error: boom\n    at ' + 'f'.repeat(1001) }));
raises('reworded', error({ message: 'a much longer message than the one in the stack', stack: 'E\n at f (x.js:1:1)\nnot at g (x.js:2:2)' }));
raises('ends in a frame', error({ message: 'a\n at b', stack: 'Error: a\n at b\n at f (x.js:1:1)' }));
const above = (text) => error({ stack: text + 'SyntaxError: boom' });
raises('source', above('bad.js:12\n\tlet let\n\t ^^^\n\n'));
raises('source tight', above('bad.js:12\nlet\n^\nMy'));
raises('source later', above('a\nbad.js:12\nlet\n^\n\n'));

const at = '\n    at f (x.js:1:1)';
raises('printed', 'MyError [E_MY]: a {\n  b' + at + " {\n  code: 'E_MY',\n  list: [\n    1,\n    2\n  ],\n  [hidden]: 1,\n  'odd key: x': 2,\n  actual: 3\n}");
raises('printed failure', 'AssertionError: a' + at + ' {\n  actual: 1,\n  more: 2\n}');
raises('printed plain', 'DOMException' + at);
raises('printed cause', 'Error: a' + at + ' {\n  other: Error: c\n      at h (z.js:1:1),\n  [cause]: TypeError: b\n      at g (y.js:1:1) {\n    code: 1\n  }\n}');
raises('printed many', 'Error: a' + at + ' {' + times(12, (n) => '\n  k' + n + ': ' + 'v'.repeat(201)).join() + '\n}');
raises('no frames', 'Error: a\nb');
raises('no heading', 'an Error: a' + at);

const foreign = (message, data) => error({ name: 'AssertionError', message, actual: { a: 1 }, expected: { a: 2 }, showDiff: true, ...data });
raises('chai equal', foreign('expected x to equal y'));
raises('chai property', foreign("expected x to have property 'key' of y"));
raises('chai deep property', foreign("expected x to have deep own property 'key' of y"));
raises('chai not', foreign('expected x not to equal y'));
raises('chai no diff', foreign('expected x to equal y', { showDiff: false }));
raises('chai extra', foreign('expected x to equal y', { actual: { a: 2, b: 1 } }));
for (const key of ['actual', 'expected']) {
  const failure = foreign('expected x to equal y');
  delete failure[key];
  raises('chai without ' + key, failure);
}
it('node ==', () => assert.equal([1], [2]));
it('node == text', () => assert.equal('1', 2));
const ofNode = (message, data) => foreign(message, { code: 'ERR_ASSERTION', operator: 'strictEqual', actual: 1, expected: 2, ...data });
raises('node coerced', ofNode('own words', { operator: '==', actual: { a: '1', b: 1 }, expected: { a: 1, b: 2 } }));
raises('node loose object', ofNode('own words', { operator: 'deepEqual', actual: { a: [1] }, expected: { a: 1 } }));
raises('node strict text', ofNode('own words', { actual: ['1'], expected: [1] }));
raises('node diff', ofNode('total\n\n\x1b[32m+ actual\x1b[39m - expected\n\n+ 1\n- 2\n'));
raises('node short diff', ofNode('total\n\n10 !== 20\n'));
raises('node own !==', ofNode('total\n\n1 !== 2\nso there'));
`;

const found = await problemsBySpec(source, { env: { SPECDOX_FULL_TRACE: '1' } });
const has = (title, expected) => assertHas(found[title][0], expected);

describe('An unusual error', () => {
  it('is an error when it is from another realm, or only inherits from one', () => {
    has('other realm', { name: 'TypeError', message: 'far' });
    has('inherits', { name: 'RangeError', message: 'near' });
  });

  it('is reported even when a member or cause cannot be looked into', () => {
    assertHas(found.revoked[0].errors[0], { name: '', message: '<Revoked Proxy>' });
    has('trap', { name: 'Error', message: 'boom' });
    assert.match(found.trap[0].cause.message, /inner/);
  });

  it('may have a message, name or stack that is not text', () => {
    has('object message', { name: 'Error', message: '{ a: 1 }' });
    has('no stack', { name: 'Error', message: 'boom', stack: [], properties: undefined });
    has('empty name', { name: 'Error' });
    has('number name', { name: 'TypeError' });
  });

  it('does not have its name, message, stack or cause listed again as data', () => {
    has('assigned', { name: 'E', message: 'm', properties: undefined });
  });

  it('has ten properties listed in full, under names of sixty characters at most', () => {
    assert.deepEqual(found.ten[0].properties.at(-1), ['k9', '9']);
    has('long key', { properties: [[`${'k'.repeat(57)}...`, '1']] });
  });

  it('is a failure when another library marks it as one, and only then loses the data of a check', () => {
    has('jest', { kind: 'failure', properties: [['more', '1']] });
    has('named failure', { kind: 'failure' });
    assert.equal(found['check data'][0].kind, 'error');
    assert.equal(found['check data'][0].properties.length, 7);
  });

  it('has members only when it is an AggregateError or holds errors', () => {
    for (const title of ['only error', 'only suppressed', 'errors text']) {
      has(title, { errors: undefined });
      assert.equal(found[title][0].properties.length, 1);
    }
    has('errors list', { properties: undefined });
    assertHas(found['errors list'][0].errors[0], { name: 'TypeError' });
    assertHas(found['aggregate of values'][0].errors[0], { name: '', message: '1' });
  });

  it('has forty errors described in all, and the rest only shown', () => {
    const described = ({ name, errors = [] }) =>
      errors.reduce((sum, member) => sum + described(member), name ? 1 : 0);
    assert.equal(described(found['aggregate of aggregates'][0]), 40);
  });
});

describe('A thrown value that is not an error', () => {
  it('is quoted unless it is text of several lines', () => {
    has('one line', { message: "'a\\n'", stack: [] });
    has('blank first line', { message: "' \\nb'" });
    has('paragraphs', { message: 'a\n\nb' });
  });

  it('keeps the lines of its custom inspection only if it has no class', () => {
    has('bare', { message: 'a\nb' });
    has('inspectable', { message: 'a b' });
    has('bare number', { message: '5' });
    assert.match(found['bare throwing'][0].message, /null prototype/);
  });
});

describe('The stack of an error', () => {
  it('is kept to two hundred frames of a thousand characters', () => {
    assert.equal(found['deep stack'][0].stack.length, 200);
    has('wide stack', { stack: ['f'.repeat(1000)] });
  });

  it('has only the lines that are frames, whatever the message says', () => {
    has('reworded', { stack: ['f (x.js:1:1)'] });
    has('ends in a frame', { stack: ['f (x.js:1:1)'] });
  });

  it('gives the source of a syntax error when that stands at its top', () => {
    has('source', { properties: [['source', 'bad.js:12']] });
    has('source tight', { properties: [['source', 'bad.js:12']] });
    has('source later', { properties: undefined });
  });
});

describe('An error that arrives only as printed text', () => {
  const stack = ['f (x.js:1:1)'];

  it('is read back with its name, message, frames and data', () => {
    has('printed', {
      kind: 'error',
      name: 'MyError',
      message: 'a {\n  b',
      stack,
      properties: [
        ['code', "'E_MY'"],
        ['list', '[ 1, 2 ]'],
        ['hidden', '1'],
        ['actual', '3'],
      ],
    });
    has('printed plain', { name: 'DOMException', message: '', stack, properties: undefined });
    has('bare error', { name: 'TypeError', message: 'a', stack });
  });

  it('is a failure if it was one', () => {
    has('printed failure', { kind: 'failure', properties: [['more', '2']] });
  });

  it('keeps its cause apart', () => {
    has('printed cause', { stack, properties: [['other', 'Error: c at h (z.js:1:1)']] });
    assertHas(found['printed cause'][0].cause, {
      name: 'TypeError',
      stack: ['g (y.js:1:1)'],
      properties: [['code', '1']],
    });
  });

  it('has ten properties of two hundred characters at most', () => {
    assert.deepEqual(found['printed many'][0].properties.at(-1), ['k9', 'v'.repeat(200)]);
  });

  it('stays text unless it has both a heading and frames', () => {
    has('no frames', { name: '', message: 'Error: a\nb' });
    has('no heading', { name: '', stack: [] });
  });
});

describe("Another library's failure", () => {
  it("gets paths when chai's words are of an equality", () => {
    for (const title of ['chai equal', 'chai property', 'chai deep property'])
      has(title, { differences: ['.a: expected 2, got 1'] });
    has('chai extra', { message: 'expected x to equal y', differences: ['.b: unexpected, got 1'] });
  });

  it('gets none when it is negated, wants no diff or lacks a value', () => {
    for (const title of ['not', 'no diff', 'without actual', 'without expected'])
      has(`chai ${title}`, { kind: 'failure', differences: undefined });
  });

  it('is explained as loosely as node:assert compared it', () => {
    has('node ==', { differences: ['[0]: expected 2, got 1'] });
    has('node == text', { message: "expected '1' to equal 2" });
    has('node coerced', { differences: ['.b: expected 2, got 1'] });
    has('node loose object', { differences: ['.a: expected 1, got [ 1 ]'] });
    has('node strict text', { differences: ["[0]: expected 1, got '1' (a string, not a number)"] });
  });

  it("keeps the user's words, without the diff that node:assert put after them", () => {
    has('node diff', { message: 'total: expected 1 to equal 2' });
    has('node short diff', { message: 'total: expected 1 to equal 2' });
    has('node own !==', { message: 'total\n\n1 !== 2\nso there: expected 1 to equal 2' });
  });
});
