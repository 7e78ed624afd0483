// A project of its own, so that these globals do not reach the other type tests.
import { expectTypeOf } from 'expect-type';
import type { Context, Done, Runnable, Suite } from 'specdox/mocha';
import * as mocha from 'specdox/mocha';

describe('a suite', function () {
  expectTypeOf(this).toEqualTypeOf<Suite>();
  expectTypeOf(this.timeout('2s').retries(1).timeout()).toEqualTypeOf<number>();

  beforeEach('a title', function (done) {
    expectTypeOf(done).toEqualTypeOf<Done>();
    expectTypeOf(this.currentTest).toEqualTypeOf<Runnable | undefined>();
    this.anything = 1;
  });
  after(async () => undefined);

  const test = it('a test', function () {
    expectTypeOf(this).toEqualTypeOf<Context>();
    expectTypeOf(this.skip).returns.toBeNever();
  });
  expectTypeOf(test.timeout(5).slow(1)).toEqualTypeOf<Runnable>();
  it.skip('skipped', () => undefined);
  specify.only('pending');
  xcontext('disabled');

  // @ts-expect-error: a suite has no skip
  this.skip();
  // @ts-expect-error: the only parameter is done
  it('two parameters', (t: unknown, done: Done) => done(t));
  // @ts-expect-error: a hook needs a function
  before('a title');
});

expectTypeOf(mocha.it).toEqualTypeOf(it);
expectTypeOf(mocha.describe).toEqualTypeOf(describe);
