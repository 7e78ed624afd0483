// What a check returns in each mode, and the words that come from the subject's own members.
import { expectTypeOf } from 'expect-type';
import { a, fuzz, range, should } from 'specdox';

declare const some: <T>() => T;
class HttpError extends Error {
  status = 500;
}
const act = () => undefined;
const save = async () => 1;

expectTypeOf(should(1).equal(1)).toBeVoid();
expectTypeOf(should(1).be(1)).toBeVoid();
expectTypeOf(
  should(some<number>()).blaming('why').messaging('how').not.be.a.nil(),
).toEqualTypeOf<number>();
expectTypeOf(should.fail).returns.toBeNever();

// Errors
expectTypeOf(should(act).raise(HttpError, /x/, { status: 1 })).toEqualTypeOf<HttpError>();
expectTypeOf(should(act).throw(HttpError, Date)).toEqualTypeOf<HttpError | Date>();
expectTypeOf(should(act).raise(RangeError)).toEqualTypeOf<RangeError>();
expectTypeOf(should(act).raise()).toBeUnknown();
expectTypeOf(should(act).not.raise(HttpError)).toBeVoid();
expectTypeOf(should(act).not.not.raise(HttpError)).toEqualTypeOf<HttpError>();
expectTypeOf(should(act).pass(a.raise(HttpError))).toEqualTypeOf<HttpError>();
expectTypeOf(should(fuzz((x: number) => x, range(1, 2))).raise(HttpError)).toBeVoid();

// Narrowing
expectTypeOf(should(some<string | null | undefined>()).not.be.nil()).toEqualTypeOf<string>();
expectTypeOf(should(some<string | null>()).be.nil()).toBeVoid();
expectTypeOf(should(some<unknown>()).be.kindOf(String)).toEqualTypeOf<string>();
expectTypeOf(should(some<unknown>()).be.kindOf(BigInt)).toEqualTypeOf<bigint>();
expectTypeOf(should(some<string | number[]>()).be.kindOf(Array)).toEqualTypeOf<number[]>();
expectTypeOf(should(some<Error>()).be.an.instanceOf(HttpError)).toEqualTypeOf<HttpError>();
expectTypeOf(
  should(some<Date | null>()).be.instanceOf(Date, { exact: true }),
).toEqualTypeOf<Date>();
expectTypeOf(should(some<Error>()).not.be.instanceOf(HttpError)).toBeVoid();
// @ts-expect-error not a class
should(1).be.kindOf('number');

// Promises
expectTypeOf(should(save()).resolve()).toEqualTypeOf<Promise<number>>();
expectTypeOf(should(save).resolve(a.above(0))).toEqualTypeOf<Promise<number>>();
expectTypeOf(should(save).reject(HttpError)).toEqualTypeOf<Promise<HttpError>>();
expectTypeOf(should(save).not.reject()).toEqualTypeOf<Promise<void>>();
expectTypeOf(should(save()).pass(a.reject(HttpError))).toEqualTypeOf<Promise<HttpError>>();
expectTypeOf(should(save()).eventually.be.above(0)).toEqualTypeOf<Promise<void>>();
expectTypeOf(should(save).eventually({ timeout: 9 }).not.be.nil()).toEqualTypeOf<Promise<number>>();
expectTypeOf(should(act).eventually.be.called()).toEqualTypeOf<Promise<void>>();
expectTypeOf(should(act).output('x')).toBeVoid();
expectTypeOf(should(save).output('x')).toEqualTypeOf<Promise<void>>();
expectTypeOf(should(1).satisfy((n) => n > 0)).toBeVoid();
expectTypeOf(should(1).satisfy(async (n) => n > 0)).toEqualTypeOf<Promise<void>>();

// Soft checks and queries
expectTypeOf(should.soft(1).equal(1)).toBeBoolean();
expectTypeOf(should.soft(act).raise(HttpError)).toBeBoolean();
expectTypeOf(should.query(some<string | null>()).not.be.nil()).toBeBoolean();
expectTypeOf(should.query(save).reject()).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(should.soft(save).eventually.equal(1)).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(should.soft(act).pass(a.change(() => 1).by(1))).toBeBoolean();
// @ts-expect-error the arguments still follow the subject
should.soft(1).equal('1');

// Change
should(act)
  .change(() => 1)
  .from(1)
  .to(a.above(1))
  .by(1)
  .byAtLeast(1)
  .byAtMost(1);
expectTypeOf(
  should(act)
    .change(() => 1)
    .by(1),
).not.toExtend<Promise<void>>();
expectTypeOf(
  should(save)
    .change(() => 1)
    .by(1),
).toExtend<Promise<void>>();
expectTypeOf(should(act).change(save).from(1).to(2)).toExtend<Promise<void>>();
expectTypeOf(should(save).not.change(() => 1)).toEqualTypeOf<Promise<void>>();
const changing = <Value>(value: Value) => should(act).change(() => value);
// @ts-expect-error text changes by no amount
a.change(String).by(1);
// @ts-expect-error a value of another type
changing(some<number>()).to('2');
// A refinement can follow neither not nor a boolean.
expectTypeOf(should(act).not.change(Date.now)).toBeVoid();
expectTypeOf(should.soft(act).change(Date.now)).toBeBoolean();

// Predicates and nouns
interface User {
  name: string;
  age: number;
  active?: boolean;
  posts: string[];
  isAdmin(): boolean;
  hasRole(role: 'editor' | 'owner'): boolean;
  hasName(name: string): boolean;
  isOnline(): Promise<boolean>;
  friends(since: Date): Promise<Set<User>>;
}
const user = some<User>();
expectTypeOf(should(user).be.an.admin()).toBeVoid();
expectTypeOf(should(user).be.online()).toEqualTypeOf<Promise<void>>();
expectTypeOf(should.query(user).not.be.active()).toBeBoolean();
expectTypeOf(should(user).have(2).posts()).toBeVoid();
expectTypeOf(should(user).have(2).friends(new Date())).toEqualTypeOf<Promise<void>>();
expectTypeOf(should.soft([1]).have(1).items()).toBeBoolean();
should(user).have.role('owner');
should(user).have.name('Ann');
should(some<User | undefined>()).be.admin();
should(some<Response>()).be.ok();
should(new Set([1]))
  .have(1)
  .widgets();
should([user]).include(a.be.admin());
// @ts-expect-error a misspelt word
should(user).be.admn();
// @ts-expect-error hasRole follows have
should(user).be.role('owner');
// @ts-expect-error isAdmin follows be
should(user).have.admin();
// @ts-expect-error an argument of another type
should(user).have.role('king');
// @ts-expect-error a property takes no argument
should(user).be.active(true);
// @ts-expect-error it answers with no boolean
should(user).have.age();
// @ts-expect-error it answers with no boolean
should(user).have.friends(new Date());
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a member of that type is the case
should(some<{ ready: any; check(): true | string }>()).be.ready();
should(some<{ check(): true | string }>()).check();
// @ts-expect-error it answers with no boolean
should([1]).be.pop();
// @ts-expect-error a misspelt word
should(user).have(2).psots();
// @ts-expect-error a number holds no items
should(user).have(2).age();
// @ts-expect-error a matcher value cannot wait
a.eventually.equal(1);
