// specdox/mock, and the words for its spies and for snapshots.
import { expectTypeOf } from 'expect-type';
import { a, should } from 'specdox';
import { fakeClock, fn, type Mock, mocked, spyOn, stubEnv } from 'specdox/mock';

const mailer = { send: (to: string) => to.length, sender: 'ann' };

const send = spyOn(mailer, 'send').mockReturnValueOnce(1);
expectTypeOf(send).toEqualTypeOf<Mock<(to: string) => number>>();
should(send).be.calledWith('bo');
should(send).have.returned();
should(mailer.send).have.returned(a.above(1));
mocked(mailer.send).mockReturnValue(2);
mocked(mailer, { deep: true }).send.mockReturnValue(2);
spyOn(mailer, 'sender', 'get').mockReturnValue('bo');
should(fn()).have.returned('anything');
// @ts-expect-error an argument of another type
should(send).be.calledWith(1);
// @ts-expect-error a result of another type
should(send).have.returned('1');
// @ts-expect-error a result of another type
fn((n: number) => n).mockReturnValue('1');
// @ts-expect-error not a method
spyOn(mailer, 'sender');
// @ts-expect-error not a function
should(1).have.returned();

expectTypeOf(fakeClock({ now: new Date() }).tickAsync(1)).toEqualTypeOf<Promise<number>>();
// @ts-expect-error a misspelt option
fakeClock({ noww: 1 });
// @ts-expect-error variables are strings
stubEnv('PORT', 80);

const user = { id: 1, name: 'Ann' };
should(user).matchSnapshot({ id: a.kindOf(Number) }, 'a name');
should([user]).matchInlineSnapshot([{ id: a.above(0) }], '');
// @ts-expect-error a field that the subject lacks
should(user).matchSnapshot({ di: a.above(0) });
