import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runDirectly } from '../support/specs.js';

describe('A shared context', { concurrency: 2 }, () => {
  it('runs only where it is included, with its arguments and hooks, as if written there', async () => {
    const { traced, report } = await runDirectly(`
      const sized = describe_shared('sized', (size) => {
        setup(() => trace('setup ' + size));
        specify('has size ' + size, () => should(size).be.above(0));
      });
      describe_shared('unused', () => { specify('never', () => {}); });
      context('by handle', () => { behaves_like(sized, 1); specify('own', () => should(1).be(1)); });
      context('by name', () => { it_should_behave_like('sized', 2); });`);
    assert.match(report, /^\nby handle\n- has size 1\n- own\n\nby name\n- has size 2\n\nFinished/);
    assert.deepEqual(traced, ['setup 1', 'setup 1', 'setup 2']);
  });

  it('is found in the nearest scope, in a helper module too, and not in a sibling', async () => {
    const helper = `import { describe_shared, specify } from 'specdox'; describe_shared('s', () => specify('from the helper'));`;
    const { results } = await runDirectly(
      `import './helper.js';
      context('a', () => { describe_shared('s', () => specify('from a')); describe_shared('t', () => {}); behaves_like('s'); });
      context('b', () => { behaves_like('s'); });
      context('c', () => { behaves_like('t'); });`,
      { files: { 'helper.js': helper } },
    );
    assert.equal(results['from a'].status, 'todo');
    assert.match(results['from the helper'].file, /helper\.js$/);
    assert.match(results.c.error.message, /no shared context 't'/);
  });
});

describe('A lazy value', { concurrency: 2 }, () => {
  it('is made on first use, once for each spec, under concurrency too', async () => {
    const { traced, code } = await runDirectly(`
      let made = 0;
      const value = lazy(() => ++made);
      specify('unused', () => trace(made));
      context('c', { concurrency: true }, () => {
        let wake; const woken = new Promise((resolve) => (wake = resolve));
        specify('a', async (t) => { value(); await woken; await t.test('sub', () => trace('a' + value())); });
        specify('b', async () => { await sleep(1); trace('b' + value() + value()); wake(); });
      });`);
    assert.deepEqual(traced, ['0', 'b22', 'a1']);
    assert.equal(code, 0);
  });

  it('is overridden for one nested context, where it can build on the outer value', async () => {
    const { traced } = await runDirectly(`
      const name = lazy(() => 'Ann');
      const greeting = lazy(() => 'Hello ' + name());
      context('outer', () => {
        context('inner', () => { specify('a', () => trace(greeting())); name.override(() => name() + ' Lee'); });
        specify('b', () => trace(greeting()));
      });`);
    assert.deepEqual(traced, ['Hello Ann Lee', 'Hello Ann']);
  });

  it('is disposed of after the teardowns, last made first, even when the spec fails', async () => {
    const { traced, results } = await runDirectly(`
      const first = lazy(() => ({ [Symbol.dispose]() { trace('first'); throw new Error('stuck'); } }));
      const second = lazy(async () => { first(); return { async [Symbol.asyncDispose]() { await sleep(5); trace('second'); } }; });
      const never = lazy(() => new Promise(() => {}));
      teardown(() => trace('teardown'));
      specify('spec', async () => { never(); await second(); should(1).equal(2); });`);
    assert.deepEqual(traced, ['teardown', 'second', 'first']);
    assert.match(results.spec.error.message, /expected 1 to equal 2[^]*stuck/);
  });

  it('can be garbage-collected once its spec has passed', async () => {
    const { code } = await runDirectly(
      `
      const value = (globalThis.getter = lazy(() => ({})));
      const made = [];
      context('c', () => {
        specify('is sync', () => { made.push(new WeakRef(value())); });
        specify('is async', async () => { await sleep(1); made.push(new WeakRef(value())); });
        specify('comes between', () => {});
        specify('finds both gone', () =>
          should(() => { gc(); return made.map((each) => !each.deref()); }).eventually({ timeout: 5000 }).equal([true, true]));
      });`,
      { env: { NODE_OPTIONS: '--expose-gc' } },
    );
    assert.equal(code, 0);
  });
});
