// A user's own matchers.
import { expectTypeOf } from 'expect-type';
import { CustomShould, a, defMatcher, should } from 'specdox';

declare const some: <T>() => T;

const inRange = defMatcher('inRange', (given: number, matcher, [low, high]: [number, number]) => {
  matcher.positiveMsg = () => `expected ${given} to be in ${low}..${high}`;
  return low <= given && given <= high;
});
const reachable = defMatcher('reachable', async (given: URL) => given.port !== '');

// With no declaration
expectTypeOf(should(2).be(inRange(1, 3))).toBeVoid();
expectTypeOf(should.soft(2).pass(inRange(1, 3))).toBeBoolean();
expectTypeOf(should(some<URL>()).be(reachable())).toEqualTypeOf<Promise<void>>();
should(2).be(inRange(1, 3).exclusive());
should(some<number | undefined>()).be(inRange(1, 3));
should(some<unknown>()).pass(inRange(1, 3));
should({ sizes: [2] }).equal({ sizes: [inRange(1, 3)] });
// @ts-expect-error a subject of another type
should('2').be(inRange(1, 3));
// @ts-expect-error a part of another type
should({ sizes: ['2'] }).equal({ sizes: [inRange(1, 3)] });
// @ts-expect-error a missing argument
inRange(1);
// @ts-expect-error an extra argument
reachable(1);
// @ts-expect-error not a matcher
should(2).pass(2);

// With declared refinements
const aNumber = { name: 'a number', is: (value: unknown) => typeof value === 'number' };
const near = defMatcher('near', (given: number, _, [to]: [number]) => given === to, {
  refinements: { exactly: [], give: [aNumber] },
});
expectTypeOf(should(2).be(near(2).give(1).exactly())).toBeVoid();
// @ts-expect-error a misspelt word
near(2).exatcly();
// @ts-expect-error an argument of another type
near(2).give('1');
// @ts-expect-error still a matcher of numbers
should('2').be(near(2).exactly());

// As words of the chain
declare module 'specdox' {
  interface Matchers<T> {
    inRange(low: number, high: number): void;
    reachable(): Promise<void>;
    oneOf(...choices: T[]): void;
    even: T extends number ? () => void : never;
  }
}
declare module 'specdox' {
  interface Matchers {
    shiny(): void;
  }
}
expectTypeOf(should(2).be.inRange(1, 3)).toBeVoid();
expectTypeOf(should(2).not.be.inRange(1, 3)).toBeVoid();
expectTypeOf(should(2).be.shiny()).toBeVoid();
expectTypeOf(should(() => 2).eventually.be.inRange(1, 3)).toEqualTypeOf<Promise<void>>();
expectTypeOf(should.soft(2).be.inRange(1, 3)).toBeBoolean();
expectTypeOf(should.query(2).not.be.inRange(1, 3)).toBeBoolean();
expectTypeOf(should.query(some<URL>()).be.reachable()).toEqualTypeOf<Promise<boolean>>();
should([2]).equal([a.inRange(1, 3), a.not.even(), a.inRange(1, 3).exclusive()]);
should(2).be.even();
// @ts-expect-error an argument of another type
should(2).not.be.inRange('1', 3);
// @ts-expect-error an argument that does not follow the subject
should(2).be.oneOf('1');
// @ts-expect-error declared only for numbers
should('2').be.even();

// The class form
class Above extends CustomShould<number, number> {
  matches(given: number) {
    return given > this.object;
  }
}
class Stored extends CustomShould<string> {
  async assumptions(given: string) {
    should(given).not.be.empty();
  }
}
expectTypeOf(should(2).pass(new Above(1))).toBeVoid();
expectTypeOf(should('key').be(new Stored())).toEqualTypeOf<Promise<void>>();
should([2]).equal([new Above(1)]);
// @ts-expect-error a subject of another type
should('2').pass(new Above(1));
