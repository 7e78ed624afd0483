// The words that are newer than 0.1.1. custom.ts declares a `oneOf` of its own, which wins.
import { mock } from 'node:test';
import { expectTypeOf } from 'expect-type';
import { a, should } from 'specdox';

declare const some: <T>() => T;
class Point {
  x = 1;
  tags = ['new'];
  move(): void {}
}

should(new Point()).resemble({ x: a.above(0), tags: ['new'], more: undefined });
should([new Point()]).resemble([{ x: 1 }]);
should(some<string>()).not.be.null();
should(() => 1).be.defined();
expectTypeOf(should.soft(1).be.undefined()).toBeBoolean();
// @ts-expect-error of another type
should(new Point()).resemble({ x: '1' });
// @ts-expect-error of another type
should(1).resemble('1');
// @ts-expect-error an await is missing
should(Promise.resolve(1)).be.defined();

should([1, 2]).have.members([2, a.above(0)]);
should(new Set([{ id: 1 }])).includeAll([{ id: a.above(0) }]);
should('one two').includeAll(['two']);
should(new Map([[1, 'a']])).have.keys(1);
should({ id: 1 }).not.have.keys('id', 'other');
should([1, 2]).all((n) => expectTypeOf(n).toBeNumber());
should({ sizes: [1] }).equal({ sizes: a.all((n: number) => n > 0) });
// @ts-expect-error an element of another type
should([1]).have.members(['1']);
// @ts-expect-error a list is needed
should([1]).includeAll(1);
// @ts-expect-error a key of another type
should(new Map([[1, 'a']])).have.keys('1');
// @ts-expect-error a matcher of numbers for strings
should(['a']).all(a.above(0));
// @ts-expect-error a number has no members
should(1).have.members([1]);

const save = mock.fn((id: number) => id);
should(save).be.lastCalledWith(a.above(0));
should(save).be.nthCalledWith(1, 2);
// @ts-expect-error an argument of another type
should(save).be.nthCalledWith(1, '2');

// A predicate of the subject keeps its own types.
interface Team {
  hasMembers(...names: string[]): Promise<boolean>;
  isDefined(scope: string): boolean;
}
expectTypeOf(should(some<Team>()).have.members('Ann', 'Bo')).toEqualTypeOf<Promise<void>>();
should(some<Team>()).be.defined('globally');
should(some<Record<string, boolean>>()).resemble({});
