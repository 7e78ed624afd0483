// specdox/terse.
import { expectTypeOf } from 'expect-type';
import { a, defMatcher, fuzz, range } from 'specdox';
import { C, D, E, Eq, F, Ft, Id, Ko, L, Mt, N, S, T, currentTest, stop } from 'specdox/terse';
import type { State } from 'specdox/terse';

const even = defMatcher('even', (given: number) => given % 2 === 0);
const act = (): number => 1;

D('has a state that takes anything', (state) => {
  expectTypeOf(state).toEqualTypeOf<State>();
  state.list = [1];
  state.list.push(2);
});
D.insulated(Map, async (state: { size: number }) => {
  // @ts-expect-error an annotated state is checked
  state.size = 'large';
});
D('takes done', (_, done) => done());
D('is pending');
D.beforeEach((state: { size: number }) => (state.size = 0));
// @ts-expect-error a body is a function
D('x', 1);

expectTypeOf(T(1, 'why')).toBeVoid();
expectTypeOf(T(2, even(), 'why')).toBeVoid();
expectTypeOf(T.not(act, even())).toBeVoid();
expectTypeOf(T.query(2, even())).toEqualTypeOf<boolean>();
expectTypeOf(T.query(Promise.resolve(), a.reject())).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(T(async () => 1, a.reject(RangeError))).toEqualTypeOf<Promise<RangeError>>();
// @ts-expect-error the matcher is for numbers
T('2', even());
// @ts-expect-error only a matcher or a message may follow
T(1, 2);

expectTypeOf(F.query(0)).toEqualTypeOf<boolean>();
N.not(0, 'why');
Eq([1], [a.above(0)], 'why');
Id.not({}, {});
Mt('text', /x/);
Ko(1n, BigInt);
Ft(1, 1, 0.1, 'why');
Ft(fuzz(Math.sqrt, range(1, 1)), 1, 'why');
C('halt', act, 'why');
// @ts-expect-error the expected value is missing
Eq(1);
// @ts-expect-error a message is text
Eq(1, 1, 1);
// @ts-expect-error not a class
Ko(1, 'number');
// @ts-expect-error not a number
Ft('1', 1);
// @ts-expect-error the function is missing
C('halt', 'why');

expectTypeOf(E(RangeError, act)).toEqualTypeOf<RangeError>();
expectTypeOf(E(RangeError, /far/, act, 'why')).toEqualTypeOf<RangeError>();
expectTypeOf(E(act)).toBeUnknown();
expectTypeOf(E.not({ code: 'ENOENT' }, act, 'why')).toBeVoid();
expectTypeOf(E.query(TypeError, RangeError, act)).toEqualTypeOf<boolean>();
// @ts-expect-error the function comes last
E(act, /far/);

S('fills', (state: { size: number }) => state.size++);
expectTypeOf(S('fills')).toBeUnknown();
expectTypeOf(S.now('waits', async () => 1)).toEqualTypeOf<Promise<number>>();
expectTypeOf(S.has('fills')).toEqualTypeOf<boolean>();
expectTypeOf(currentTest()).toEqualTypeOf<string | undefined>();
L('size', 1);
stop();
