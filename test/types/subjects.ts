// Which matchers a subject is offered, and which arguments they take.
import { mock } from 'node:test';
import { a, an, type Chain, fuzz, range, should } from 'specdox';

declare const some: <T>() => T;

// Numbers, strings and dates
should(2).be.above(1n);
should(2).be.close(2, { relative: 0.1 });
should('b').be.within('a', 'c');
should(new Date()).be.atMost(new Date());
should('abc').match(/b/);
should('abc').startWith('a');
should('abc').have.length(3);
// @ts-expect-error a string is not ordered against a number
should('10').be.above(9);
// @ts-expect-error nor is a date
should(new Date()).be.above(9);
// @ts-expect-error an array has no order
should([1]).be.above(0);
// @ts-expect-error a bigint is exact
should(1n).be.close(1);
// @ts-expect-error a number is not empty
should(0).be.empty();
// @ts-expect-error a number has no length
should(5).have.length(1);
// @ts-expect-error a number is not true
should(1).be.true();
// @ts-expect-error a number matches nothing
should(1).match(/1/);
// @ts-expect-error a string holds no number
should('1').include(1);
// @ts-expect-error null holds nothing
should(null).not.include('admin');

// Arguments, and words that nothing knows
// @ts-expect-error of another type
should(1).equal('1');
// @ts-expect-error of another type
should(1).be('1');
// @ts-expect-error a missing argument
should(1).equal();
// @ts-expect-error an extra argument
should(1).equal(1, 2);
// @ts-expect-error an extra argument
should(1).be.nil(3);
// @ts-expect-error a misspelt word
should(1).not.eqaul(1);
// @ts-expect-error a misspelt word
should(true).be.ture();
// @ts-expect-error two subjects
should(1, 1);
// @ts-expect-error an article is not a matcher
should(1).be.a(Number);

// Literals, brands and unions
should(some<'open' | 'shut'>()).equal('open');
// @ts-expect-error it could never be equal
should(some<'open' | 'shut'>()).not.equal('opne');
should(some<'open'>()).not.equal('shut');
should(some<false>()).be.true();
should(some<undefined>()).equal('set by a callback');
should(some<{ id: string & { brand: 'id' } }>()).equal({ id: 'abc' });
should(some<string | undefined>()).startWith('a');
should(some<string | undefined>()).equal(undefined);
should(some<number | null>()).be.above(1);
should(some<number[] | undefined>()).include(1);
should(some<{ id: number } | undefined>()).match({ id: 1 });
// @ts-expect-error still not a number
should(some<string | undefined>()).be.above(1);
// @ts-expect-error still not a string
should(some<number[] | undefined>()).include('1');

// Collections
should(some<readonly number[]>()).equal([1, a.above(1)]);
should([1, 2]).equal(some<readonly number[]>());
should([1, 2]).equal([1, 2] as const);
should(some<readonly number[]>()).endWith([1, 2]);
should(some<readonly number[]>()).startWith(1);
should([]).not.include(1);
should([]).not.equal([1]);
should(new Set([{ id: 1 }])).include({ id: a.above(0) });
should(new Map([['k', 1]])).include('k');
should(new Map([['k', 1]])).have.length(1);
should(new Headers()).include('accept');
should({ id: 1 }).not.include('password');
// @ts-expect-error a Map holds keys
should(new Map([['k', 1]])).include(1);
// @ts-expect-error include looks for a key
should({ id: 1 }).include({ id: 1 });
// @ts-expect-error a Set has no start
should(new Set([1])).startWith(1);
// @ts-expect-error a plain object has no length
should({ id: 1 }).have.length(1);

// Matcher values at any depth
interface Order {
  id: number;
  placed: Date;
  note?: string;
  lines: { sku: string; tags: Set<string> }[];
  totals: Map<string, number>;
}
should(some<Order>()).equal({
  id: a.kindOf(Number),
  placed: an.instanceOf(Date),
  lines: [{ sku: a.match(/^x/), tags: new Set([a.not.empty()]) }],
  totals: new Map([['net', a.close(3, 0.1)]]),
});
should(some<Order>()).match({ lines: [{ sku: a.not.nil() }] });
should(some<Order>()).have.property('id', a.above(0));
should(some<Order>()).not.have.property('secret');
should(some<Order>()).match({ id: a.satisfy((id: number) => id > 0) });
should({ id: some<number | undefined>() }).equal({ id: a.within(1, 2n) });
should(some<number | undefined>()).pass(a.above(0));
// @ts-expect-error a matcher of numbers for a string
should({ id: 'x' }).equal({ id: a.above(0) });
// @ts-expect-error a matcher of numbers for a string
should('x').be(a.close(1));
// @ts-expect-error equal needs every property
should(some<Order>()).equal({ id: 1 });
// @ts-expect-error a misspelt property
should(some<Order>()).match({ lines: [{ skew: 'x' }] });
// @ts-expect-error a property of another type
should(some<Order>()).match({ lines: [{ sku: 1 }] });
// @ts-expect-error a value of another type
should(some<Order>()).have.property('id', '1');
// @ts-expect-error an object matches no RegExp
should(some<Order>()).match(/x/);
// @ts-expect-error a matcher that was not called
should(some<Order>()).match({ id: a.nil });

// Right checks of which the types know too little
should(some<Record<string, string>>().key as string).be(undefined);
should(some<Response>()).not.be(null);
should(some<Response>()).not.equal(undefined);
should(some<Order>()).match({ id: undefined });
should(['on', 'off'] as const).include(some<string>());
should(new Set(['on', 'off'] as const)).not.include('dim');
should(some<200 | 404>()).be(some<number>());
should(some<'on' | 'off'>()).equal(some<string | undefined>());
should([1]).equal(some<unknown>());
should(some<() => Promise<void>>()).raise(TypeError);
should(some<() => Response | Promise<Response>>()).not.raise();
should(some<undefined>()).be.called();
should(Object.assign(() => 1, { version: 1 })).match({ version: a.above(0) });
should(
  class {
    static version = 1;
    name = '';
  },
).match({ version: 1 });
should(some<PromiseLike<number> & { table: string }>()).have.property('table', 'users');
should(some<{ list: number[]; more: 1 }>()).not.be(some<{ readonly list: readonly number[] }>());
// @ts-expect-error another object altogether
should(some<Order>()).be(new Date());
should<unknown>(some<Order>()).be('of an untrue type');
const kept: Chain<Promise<number>> = should(Promise.resolve(1));
await kept.resolve(1);
// @ts-expect-error still of another type
should(some<200 | 404>()).be(some<string>());
// @ts-expect-error it could never be
should(some<200 | 404>()).not.be(201);

// Predicates
should(some<{ ok: boolean & { brand: 1 } }>()).be.ok();
should({ ok: JSON.parse('true') }).be.ok();
should(some<{ isReady?(): Promise<boolean> }>()).be.ready();
should(new AbortController().signal).not.be.aborted();
should(Object.assign(() => 1, { isCached: true })).be.cached();
should(Object.assign([1], { isSorted: () => true })).be.sorted();
should('abc').includes('b');
// @ts-expect-error a number is no answer
should({ id: 1, isNew: true }).be.id();
// @ts-expect-error nor is what may be anything
should(some<Record<string, unknown>>()).be.enabled();

// Recursive types
type Endless<T> = T extends object ? Endless<T & { next: T }> : never;
should(some<{ id: 1; json<T extends object>(body: T): Endless<T> }>()).have.property('id');
type Tree = number | Tree[];
type List = [number, List] | null;
type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
should(some<Tree>()).equal([1, [2, [a.above(2)]]]);
should(some<Tree>()).include([1]);
should(some<List>()).equal([1, [a.above(1), null]]);
should(some<Json>()).match({ deep: [{ id: a.above(0) }] });
// @ts-expect-error a leaf of another type
should(some<Tree>()).equal([1, ['2']]);

// Functions, promises and mocks
should(() => 1).not.raise();
should(() => JSON.parse('{')).throw(SyntaxError);
should(() => should.fail('always')).raise(/always/);
should(() => 1).output({ stderr: /x/ });
should(mock.fn((id: number, name?: string) => [id, name])).be.calledWith(a.above(0), 'Ann');
should(mock.fn()).be.calledWith(1, 'anything');
should(console.log).be.calledWith('mocked in place');
should(Promise.resolve(1)).be.instanceOf(Promise);
// @ts-expect-error a result where the function was meant
should(42).raise(TypeError);
// @ts-expect-error a function that needs arguments
should((id: number) => id).raise();
// @ts-expect-error a plain function does not reject
should(() => 1).reject();
// @ts-expect-error a misspelt class is undefined
should(() => 1).raise(undefined);
// @ts-expect-error a function where its result was meant
should(() => true).be.truthy();
// @ts-expect-error a promise where its value was meant
should(Promise.resolve(true)).be.truthy();
// @ts-expect-error a promise where its value was meant
should(Promise.resolve('x')).not.equal('admin');
// @ts-expect-error it resolves to a number
should(Promise.resolve(1)).resolve('1');
// @ts-expect-error there is nothing to wait for
should(1).eventually.equal(1);
// @ts-expect-error it comes to a number
should(async () => 1).eventually.startWith('1');
// @ts-expect-error no stream is named
should(() => 1).output({});
// @ts-expect-error an argument of another type
should(mock.fn((id: number) => id)).be.calledWith('1');
// @ts-expect-error not a function
should({}.toString()).be.called();

// Fuzz
const add = (x: number, y: number) => x + y;
should(fuzz(add, 0, range(1, 9))).be.above(0);
should(fuzz(add, 0, range(1, 9))).not.raise();
should(fuzz(async (x: number) => x, range(1, 9))).eventually.be.above(0);
// @ts-expect-error the results are numbers
should(fuzz(add, 0, range(1, 9))).startWith('1');

// Subjects of which nothing is known
for (const chain of [should(some<unknown>()), should(JSON.parse('1'))]) chain.equal(1);
should(some<unknown>()).be.above(1);
should(some<unknown>()).include({ id: 1 });
should(some<unknown>()).raise(TypeError);
should(some<unknown>()).eventually.be.calledWith(1);
should(some<unknown>()).be.admin();
should(some<unknown>()).have(2).wheels();
should(JSON.parse('1')).be.within(1, 2);
should(JSON.parse('1')).match({ id: 1 });
should(JSON.parse('1')).endWith('x');
should(JSON.parse('1')).have.length(1);
should(JSON.parse('1')).be.truthy();
should(JSON.parse('1')).raise();
should(JSON.parse('1')).reject();
should(JSON.parse('1')).be.calledWith(1);
should(JSON.parse('1')).have.role('x');
should(some<object>()).have.length(1);
// @ts-expect-error a predicate of an unknown subject follows be or have
should(JSON.parse('1')).eqaul(1);

// Type parameters
interface Stack<T> {
  items: T[];
  pop(): T;
  isFull(): boolean;
}
export async function generic<T, S extends string, U extends { isAdmin: boolean }>(
  item: T,
  text: S,
  user: U,
  stack: Stack<T>,
): Promise<T> {
  should(item).equal(item);
  should(item).be(item);
  should(item).be.truthy();
  should(text).startWith('a');
  should(text).equal(text);
  // @ts-expect-error it is known to be a string
  should(text).be.close(1);
  should(user).be.admin();
  should([item]).include(item);
  should([item]).equal([item, a.not.nil()]);
  should([item]).have(1).items();
  should({ item }).match({ item });
  should(new Map([[text, item]])).include(text);
  should(stack).not.be.full();
  should(stack).be.empty();
  should(stack).have(1).items();
  should(() => stack.pop()).raise(RangeError);
  should(() => stack.items.push(item))
    .change(() => stack.items.length)
    .by(1);
  should(() => stack.items.push(item))
    .change(() => stack.pop())
    .to(item);
  await should(Promise.resolve(item)).resolve(item);
  await should(async () => item).eventually.equal(item);
  return should(stack.items[0]).not.be.nil();
}
export const helper = <T>(chain: Chain<T>) => chain.not.be.pass(a.nil());
