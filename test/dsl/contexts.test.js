import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as specdox from 'specdox';
import { runDirectly, runSpecs } from '../support/specs.js';

const statuses = ({ list }) =>
  Object.fromEntries(
    list.filter(({ kind }) => kind !== 'suite').map(({ name, status }) => [name, status]),
  );

describe('Contexts and specifications', { concurrency: 2 }, () => {
  it('have a Ruby and a JavaScript spelling', () => {
    const spellings = [
      'context describe',
      'specify it',
      'xcontext xdescribe',
      'xspecify xit',
      'setup beforeEach',
      'teardown afterEach',
      'describe_shared describeShared shared_context sharedContext',
      'behaves_like behavesLike it_should_behave_like itShouldBehaveLike',
    ];
    for (const [first, ...others] of spellings.map((line) => line.split(' '))) {
      assert.equal(typeof specdox[first], 'function');
      for (const other of others) assert.equal(specdox[other], specdox[first], other);
    }
  });

  it('nest, take a class as a title, and keep two of one title apart', async () => {
    const { report, code } = await runDirectly(`
      class Stack {}
      context(Stack, () => {
        setup(() => trace('first'));
        specify('pushes', () => { should(1).equal(1); });
        context('when full', () => { specify('refuses', () => { should(1).equal(1); }); });
      });
      context(Stack, () => { specify(function pops() { should(1).equal(1); }); });`);
    assert.match(report, /^\nStack\n- pushes\n {2}when full\n {2}- refuses\n\nStack\n- pops\n/);
    assert.equal(code, 0);
  });

  it('are disabled or pending in every spelling, and a disabled context runs no hook', async () => {
    const run = await runDirectly(`
      const boom = () => { trace('ran'); throw new Error('ran'); };
      xspecify('x', boom); xit('bare x'); specify.skip('skip', boom); specify('option', { skip: 'why' }, boom);
      specify('pending'); specify.todo('todo'); specify.todo('failing todo', () => should(1).equal(2));
      xcontext('off', () => {
        beforeAll(boom); afterAll(boom); setup(boom); teardown(boom);
        specify('inside', boom);
        context('deeper', () => { beforeAll(boom); specify('deep', boom); specify('deep and bare'); });
      });
      xcontext('bare');
      context.todo('planned', () => { specify('inherits', () => should(1).equal(2)); });
      specify('skips itself', (t) => t.skip());`);
    assert.deepEqual(statuses(run), {
      x: 'skip',
      'bare x': 'skip',
      skip: 'skip',
      option: 'skip',
      pending: 'todo',
      todo: 'todo',
      'failing todo': 'todo',
      inside: 'skip',
      deep: 'skip',
      'deep and bare': 'skip',
      inherits: 'todo',
      'skips itself': 'skip',
    });
    assert.deepEqual(run.traced, []);
    assert.match(run.summary, /^12 specifications, 8 disabled, 4 pending/);
    assert.equal(run.code, 0);
  });

  const focused = `
    specify('above', () => trace('above'));
    context('other', () => { beforeAll(() => trace('other hook')); specify('elsewhere', () => trace('elsewhere')); });
    context('outer', () => {
      beforeAll(() => trace('outer hook'));
      specify('sibling', () => trace('sibling'));
      specify.only('chosen', () => trace('chosen'));
    });
    context.only('whole', () => { specify('one', () => trace('one')); context('in', () => specify('two', () => trace('two'))); });
    context.only('narrowed', () => { specify('not this', () => trace('not this')); specify('this', { only: true }, () => trace('this')); });
    xcontext('off', () => { specify.only('never', () => trace('never')); });`;

  it('are focused by .only with no flag, and the rest count as disabled', async () => {
    const { traced, summary, report, code } = await runDirectly(focused);
    assert.deepEqual(traced, ['outer hook', 'chosen', 'one', 'two', 'this']);
    assert.match(summary, /^9 specifications, 5 disabled/);
    assert.doesNotMatch(report, /--test-only/);
    assert.equal(code, 0);
  });

  it('refuse .only when CI is set', async () => {
    const { code, report } = await runSpecs(focused, { env: { CI: 'true' } });
    assert.match(report, /CI is set: remove \.only/);
    assert.equal(code, 1);
    assert.equal((await runDirectly(focused, { env: { CI: 'false' } })).code, 0);
  });

  it('are made for each row of a table, with its values in the title', async () => {
    const { list, traced } = await runDirectly(`
      specify.each([[1, 'a', { x: 1 }], [2.5, '%s $x', null]])('%d %s %j, row %# 100%% %s', (...row) => trace(row.length));
      specify.each([{ user: { name: 'Ann' }, n: 1 }])('$user.name has $n. $missing $$', (row, t) => trace(row.n + t.name));
      context.each(new Set(['x']))('context %s', (letter) => { specify('in ' + letter, () => {}); });
      specify.skip.each([7n])('skipped %o', () => trace('no'));
      specify.each([[1], 2])('mixed %p', { timeout: 5000 }, (row) => trace(JSON.stringify(row)));`);
    assert.deepEqual(
      list.map(({ name }) => name),
      [
        '1 a {"x":1}, row 0 100% %s',
        '2.5 %s $x null, row 1 100% %s',
        'Ann has 1. $missing $$',
        'in x',
        'context x',
        'skipped 7n',
        'mixed [ 1 ]',
        'mixed 2',
      ],
    );
    assert.deepEqual(traced, ['3', '3', '1Ann has 1. $missing $$', '[1]', '2']);
  });

  it('get done when they ask for it', async () => {
    const { results } = await runDirectly(`
      setup((t, done) => setTimeout(done, 1));
      specify('calls it', (t, done) => { setTimeout(() => { should(1).equal(1); done(); }, 5); });
      specify('gives it an error', (t, done) => { setTimeout(done, 1, new RangeError('no')); });
      specify('fails first', (t, done) => { setTimeout(() => { should(1).equal(2); done(); }, 1); });
      specify('is async too', async (t, done) => { done(); });
      specify('calls it twice', (t, done) => { done(); done(); });`);
    assert.equal(results['calls it'].status, 'pass');
    assert.equal(results['gives it an error'].error.message, 'no');
    assert.match(results['fails first'].error.message, /expected 1 to equal 2/);
    assert.match(results['is async too'].error.message, /takes done and also returns a promise/);
    assert.match(results['calls it twice'].error.message, /more than once/);
  });

  it('may be defined after an await in their context', async () => {
    const { report, traced } = await runDirectly(`
      context('slow', async () => { await sleep(5); setup(() => trace('setup')); specify('late', () => should(1).be(1)); });
      context('other', () => { specify('quick', () => should(1).be(1)); });`);
    assert.match(report, /slow\n- late\n\nother\n- quick\n/);
    assert.deepEqual(traced, ['setup']);
  });
});

describe('A definition that cannot work', () => {
  const cases = {
    'a spec in a spec': [
      `specify('a', () => { specify('b', () => {}); })`,
      /specify was called inside a running spec/,
    ],
    'a spec in a spec, caught': [
      `specify('a', () => { try { specify('b'); } catch {} })`,
      /specify was called inside/,
    ],
    'a context in a spec': [
      `specify('a', async () => { await sleep(1); context('b', () => {}); })`,
      /context was called inside/,
    ],
    'a hook in a spec': [
      `specify('a', () => { teardown(() => {}); })`,
      /teardown was called inside/,
    ],
    'a spec in a hook': [
      `beforeAll(() => { specify('b'); }); specify('a', () => {})`,
      /specify was called inside/,
    ],
    'an unknown shared name': [
      `describe_shared('a list', () => {}); behaves_like('a lsit')`,
      /Did you mean 'a list'\?/,
    ],
    'a shared name used twice': [
      `describe_shared('s', () => {}); describe_shared('s', () => {})`,
      /'s' is already defined/,
    ],
    'a shared context that includes itself': [
      `describe_shared('p', () => behaves_like('q')); describe_shared('q', () => behaves_like('p')); behaves_like('p')`,
      /includes itself: p > q > p/,
    ],
    'an async shared context': [`behaves_like(describe_shared('s', async () => {}))`, /is async/],
    'a handle that is none': [
      `behaves_like(undefined)`,
      /needs a shared context or its name, but got undefined/,
    ],
    'an empty table': [`specify.each([])('x', () => {})`, /was given no rows/],
    'a table that is none': [`specify.each('abc')('x', () => {})`, /needs an array of rows/],
    'a body that is undefined': [
      `specify('a', undefined)`,
      /must be a function, but got undefined/,
    ],
    'a body that was called': [`specify('a', Promise.resolve())`, /must be a function/],
    'a body that is a generator': [`specify('a', function* () {})`, /generator/],
    'a context with no body': [`context('a')`, /must be a function/],
    'a hook with no body': [`setup('title', () => {})`, /must be a function, but got 'title'/],
    'options after the body': [
      `specify('a', () => {}, 5000)`,
      /write specify\(title, \{ timeout \}, body\)/,
    ],
    'a title that is missing': [
      `specify(undefined, () => {})`,
      /title of specify must be a string/,
    ],
    'a before of no known kind': [`before('every', () => {})`, /takes 'each' or 'all'/],
    'a lazy value outside a spec': [`lazy(() => 1)()`, /only while a spec runs/],
    'a lazy value that needs itself': [
      `const v = lazy(() => v()); specify('a', () => v())`,
      /needs itself/,
    ],
  };
  const source = Object.entries(cases).map(
    ([name, [code]]) => `context('${name}', () => { ${code}; });`,
  );
  const running = runDirectly(source.join('\n'));

  Object.entries(cases).forEach(([name, [, message]], index) => {
    it(`is a DefinitionError at the user's line: ${name}`, async () => {
      const { list, code } = await running;
      const here = new RegExp(`^[^]*?\\n +at .*a\\.spec\\.js:${index + 1}:`);
      const { error } = list.find(
        (result) => result.line === index + 1 && result.error?.name === 'DefinitionError',
      );
      assert.match(error.message, message);
      assert.match(error.stack.replace(/(\n +at .*)[^]*/, '$1'), here);
      assert.equal(code, 1);
    });
  });
});
