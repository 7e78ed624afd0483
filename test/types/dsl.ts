// Contexts, specs, hooks and sharing.
import type { TestContext } from 'node:test';
import { expectTypeOf } from 'expect-type';
import {
  after,
  around,
  before,
  beforeAll,
  behaves_like,
  context,
  describe_shared,
  it,
  lazy,
} from 'specdox';
import { setup, should, specify, teardown, test, xcontext, xit } from 'specdox';

expectTypeOf(context(Map, { timeout: 9, strict: false }, () => undefined)).toBeVoid();
expectTypeOf(specify('is pending')).toBeVoid();
specify('is pending, with options', { timeout: 9 });
specify('gets the test context', { setup: false }, (t, done) => {
  expectTypeOf(t).toEqualTypeOf<TestContext>();
  done(new Error('failed'));
});
specify.only('returns a check', () => should(Promise.resolve(1)).resolve(1));
specify.todo('later');
xit('is disabled');
xcontext('is disabled');
context.todo('later');
test('is retried', { retry: 2, expectFailure: RangeError }, () => undefined);
test.skipIf(process.env.CI).each([1])('%s', (row) => expectTypeOf(row).toBeNumber());
context.skipIf(false)(
  'is kept',
  { expectFailure: { label: 'a bug', match: /x/ } },
  () => undefined,
);
// @ts-expect-error a count of tries
test('x', { retry: true }, () => undefined);
// @ts-expect-error a title is text, a class or a function
specify(1, () => undefined);
// @ts-expect-error a misspelt option
specify('x', { timeuot: 9 }, () => undefined);
// @ts-expect-error the options come before the body
specify('x', () => undefined, { timeout: 9 });
// @ts-expect-error a body is a function
specify('x', 'body');

// Rows
it.each([
  [1, 'one'],
  [2, 'two'],
])('%s is %s', (number, word, t) => {
  expectTypeOf(number).toBeNumber();
  expectTypeOf(word).toBeString();
  expectTypeOf(t).toEqualTypeOf<TestContext>();
});
it.each([[1, 'one']] as const)('%s', (number) => expectTypeOf(number).toEqualTypeOf<1>());
it.each([{ id: 1 }])('$id', { timeout: 9 }, ({ id }) => expectTypeOf(id).toBeNumber());
it.skip.each(new Set(['a']))('%s', (text) => expectTypeOf(text).toBeString());
it.each(new Map([['a', 1]]))('%s', (_, value) => expectTypeOf(value).toBeNumber());
it.each([true, false])('%s', (flag) => expectTypeOf(flag).toBeBoolean());
it.each([1, [2]])('%s', (row) => expectTypeOf(row).toEqualTypeOf<number | number[]>());
const table = [
  [1, 2],
  [3, 4],
];
it.each(table)('%s', (x, y) => expectTypeOf(x + y).toBeNumber());
context.each([1, 2])('%s', (row) => expectTypeOf(row).toBeNumber());
it.each<{ x: number }>`
  x
  ${1}
`('$x', ({ x }) => expectTypeOf(x).toBeNumber());
// @ts-expect-error a column of another type
it.each([[1, 'one']])('%s', (number: string) => number);
// @ts-expect-error not a table
it.each(1);
// @ts-expect-error nor is a string
it.each('ab');

// Hooks
setup((t) => expectTypeOf(t).toEqualTypeOf<TestContext>(), { timeout: 9 });
teardown(async () => undefined);
beforeAll(({ name }) => expectTypeOf(name).toBeString());
before('each', (t) => expectTypeOf(t).toEqualTypeOf<TestContext>());
after('all', (_, done) => done());
after(() => undefined);
// @ts-expect-error neither each nor all
before('every', () => undefined);
// @ts-expect-error a hook for all has no test context
beforeAll((t) => t.mock);

// Shared contexts
const sized = describe_shared('a sized thing', (make: () => string[], size: number) => {
  specify('has its size', () => should(make()).have.length(size));
});
const holding = describe_shared('a holder', <T>(make: () => T[], item: T) => {
  specify('holds it', () => should(make()).include(item));
});
behaves_like(sized, () => ['a'], 1);
behaves_like(holding, () => [1], 1);
behaves_like('a sized thing', 'anything');
// @ts-expect-error a missing argument
behaves_like(sized, () => ['a']);
// @ts-expect-error an argument of another type
behaves_like(sized, () => ['a'], '1');
// @ts-expect-error not a shared context
behaves_like(42);

// Lazy values
const list = lazy(() => [1]);
expectTypeOf(list()).toEqualTypeOf<number[]>();
list.override(() => [...list(), 2]);
// @ts-expect-error a value of another type
list.override(() => 'x');

// around, runIf, concurrent and tags
around(async (run, t) => {
  expectTypeOf(run).toEqualTypeOf<() => Promise<void>>();
  expectTypeOf(t).toEqualTypeOf<TestContext>();
  await run();
});
around((run) => run(), { timeout: 9 });
// @ts-expect-error run takes nothing
around((run) => run('spec'));
test.runIf(process.env.CI).concurrent.each([1])('%s', (row) => expectTypeOf(row).toBeNumber());
context.concurrent.only('overlaps', { tags: ['slow'] as const }, () => undefined);
test('opts out', { concurrent: false }, () => undefined);
// @ts-expect-error tags are a list
test('x', { tags: 'slow' }, () => undefined);
// @ts-expect-error only the command repeats specs
test('x', { repeat: 2 }, () => undefined);
