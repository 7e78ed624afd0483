import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runSpecs } from '../support/specs.js';

describe('The words that define specs', async () => {
  const { list, results, traced, report } = await runSpecs(`import { test } from 'specdox';
    const refusal = (define) => { try { define(); } catch (error) { trace(error.name + ': ' + error.message); } };
    test('by its third name', () => should(test).be(specify));
    specify.skipIf('yes')('skipped', () => should.fail());
    specify.skipIf(undefined)('kept', () => should(1).equal(1));
    specify.skipIf(true).each([1])('skipped row %d', () => should.fail());
    context.skipIf(1)('c', () => { beforeAll(() => should.fail()); specify('inside', () => should.fail()); });
    specify.each\`
      a    | b      | sum
      \${1} | \${2}   | \${3}
      \${'a'} | \${'|'} | \${'a|'}
    \`('$a + $b is $sum', ({ a, b, sum }) => should(a + b).equal(sum));
    specify.runIf(0)('not due', () => should.fail());
    specify.runIf('yes').skipIf(false)('due', () => should(1).equal(1));
    context.runIf(false).concurrent('d', () => specify('not due inside', () => should.fail()));
    specify.each([['Ann', 'Oslo'], ['Bob'], []])('town of %s', (name, town) => should(town).be.kindOf(String));
    specify.each([[1, 2], [3]])('context after %d', (one, two, t) => should(t.name).equal('context after ' + one));
    const hostile = { get name() { throw new Error('getter'); }, toJSON() { throw new Error('json'); } };
    const { proxy, revoke } = Proxy.revocable({}, {}); revoke();
    specify.each([[1n, { n: 2n }, Object.create(null), Symbol('s')]])('odd %j %j %f %d');
    specify.each([{ v: hostile }, { v: proxy }])('hostile %# $v.name %j');
    specify('misspelt', { timout: 10 }, () => should(1).equal(1)); context.each([''])('%s', () => specify.each([''])('%s'));
    setup(() => {}, { retry: 1 });
    refusal(() => specify.skipIf(() => false));
    refusal(() => specify.skipIf(Promise.resolve(false)));
    refusal(() => specify.each\`a | b\n\${1} | \${2}\n\${3}\`);
    refusal(() => specify.each\`a | b\n\${1} | 2\n\${3} | 4\`);
    refusal(() => specify.each\`\${1} | \${2}\`);
    refusal(() => specify.each\`a | b\`);
    refusal(() => specify('s', { retry: -1 }, () => {}));
    refusal(() => specify('s', { expectFailure: {} }, () => {}));`);
  const statuses = (...titles) => titles.map((title) => results[title]?.status);

  it('include runIf, and can be chained', () => {
    assert.deepEqual(statuses('not due', 'due', 'not due inside'), ['skip', 'pass', 'skip']);
  });

  it('give undefined for an item that a short row lacks', () => {
    assert.deepEqual(statuses('town of Ann', 'context after 1', 'context after 3'), [
      'pass',
      'pass',
      'pass',
    ]);
    for (const title of ['town of Bob', 'town of %s'])
      assert.match(results[title].error.message, /^expected undefined to be/);
  });

  it('make a title of any value', () => {
    const titles = Object.keys(results);
    assert.equal(list.filter(({ name }) => name === '<anonymous>').length, 2);
    assert.match(
      titles.find((title) => title.startsWith('odd')),
      /^odd 1n \{ n: 2n \} .*\{\} NaN$/,
    );
    assert.equal(titles.filter((title) => /^hostile \d \$v\.name \{/.test(title)).length, 2);
  });

  it('include test', () => {
    assert.deepEqual(statuses('by its third name'), ['pass']);
  });

  it('disable a spec, a table or a context with skipIf', () => {
    assert.deepEqual(statuses('skipped', 'kept', 'skipped row 1', 'inside'), [
      'skip',
      'pass',
      'skip',
      'skip',
    ]);
  });

  it('read a table that is written as a template', () => {
    assert.deepEqual(statuses('1 + 2 is 3', 'a + | is a|'), ['pass', 'pass']);
  });

  it('warn of an unknown option, with its line and the nearest name', () => {
    assert.match(
      report,
      /a spec has no option 'timout', at \S*a\.spec\.js:22:5\. Did you mean 'timeout'\?/,
    );
    assert.match(report, /a hook has no option 'retry', .* Its options are signal, timeout\./);
  });

  it('refuse a condition, a table or an option that cannot work', () => {
    const expected = [
      /function, which would always skip: call it/,
      /promise, which would always skip: await it/,
      /row 2 of this specify\.each table must hold one \$\{value\} for each of a \| b/,
      /row 1 of/,
      /must name its columns/,
      /was given no rows/,
      /retry must be a whole number of further tries, but got -1/,
      /expectFailure must not be an empty object/,
    ];
    assert.equal(traced.length, expected.length);
    expected.forEach((pattern, index) => assert.match(traced[index], pattern));
    assert.ok(traced.every((line) => line.startsWith('DefinitionError: ')));
  });
});
