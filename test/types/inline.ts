// specdox/inline and fuzz.
import { expectTypeOf } from 'expect-type';
import * as specdox from 'specdox';
import { fuzz, oneOf, range, tested, untested } from 'specdox/inline';
import type { Specs, Toolkit } from 'specdox/inline';

const add = tested(
  function add(x: number, y: number) {
    return x + y;
  },
  (subject, { it, should, fuzz, range }) => {
    expectTypeOf(subject).toEqualTypeOf<(x: number, y: number) => number>();
    it('adds', () => should(fuzz(subject, 0, range(1, 9))).be.above(0));
    // @ts-expect-error the subject keeps its type
    subject('1', 2);
    // @ts-expect-error so does the chain
    should(subject(1, 2)).equal('3');
  },
);
expectTypeOf(add).toEqualTypeOf<(x: number, y: number) => number>();
expectTypeOf<Toolkit['should']>().toEqualTypeOf(specdox.should);
expectTypeOf<keyof Toolkit>().toEqualTypeOf<Exclude<keyof typeof specdox, 'default'>>();

const first = tested(
  'first',
  <T>(list: T[]) => list[0],
  async (first, { should }) => should(first(['a'])).equal('a'),
);
expectTypeOf(first([true])).toEqualTypeOf<boolean | undefined>();

export class Counter {
  #count = 0;
  static {
    tested(this, (Counter, { should }) => should(new Counter().#count).equal(0));
  }
}

const shared: Specs<{ size: number }> = (subject, { should }) => should(subject.size).equal(0);
expectTypeOf(tested(new Set<string>(), shared)).toEqualTypeOf<Set<string>>();
expectTypeOf(untested(Counter)).toEqualTypeOf<typeof Counter>();
expectTypeOf(untested('Settings', { debug: true })).toEqualTypeOf<{ debug: boolean }>();

// @ts-expect-error the specs are missing
tested(add);
// @ts-expect-error the subject is missing
tested('add', () => undefined);
// @ts-expect-error a subject is a function, class or object
untested(3);

fuzz(add, oneOf(1, range(5, 9)), fuzz(add, 1, range(1, 2)));
fuzz((side: 'left' | 'right', n?: number) => [side, n], oneOf('left', 'right'));
fuzz((list: number[]) => list.length, oneOf([], [1, 2]));
fuzz((user: { tags: string[] } | null) => user, oneOf(null, { tags: ['a'] }));
fuzz((move: { side: 'left'; by: [number, number] }) => move, oneOf({ side: 'left', by: [1, 2] }));
fuzz((value: unknown) => value, oneOf(1 as unknown, 'a'));
fuzz(Math.max, range(1, 2), 3, oneOf(4, 5));
// @ts-expect-error an argument is missing
fuzz(add, range(1, 9));
// @ts-expect-error one of the values has the wrong type
fuzz(add, 1, oneOf(1, '2'));
// @ts-expect-error a range gives numbers
fuzz((text: string) => text, range(1, 9));
