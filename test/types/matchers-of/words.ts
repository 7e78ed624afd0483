// Words declared by MatchersOf. A project of its own, since they would reach every other type test.
import * as dom from '@testing-library/jest-dom/matchers';
import { expectTypeOf } from 'expect-type';
import * as extended from 'jest-extended';
import { a, defMatcher, defMatchers, type MatchersOf, should } from 'specdox';

declare const some: <T>() => T;

const result = { pass: true, message: () => '' };
const forJest = {
  toBeEvenly(received: number, divisor: number) {
    return { ...result, pass: received % divisor === 0 };
  },
  toHaveHost: async (received: URL, host?: string) => ({ ...result, pass: received.host === host }),
  toBeam: (received: string) => ({ ...result, pass: received !== '' }),
};
export const mine = {
  inRange: defMatcher('inRange', (given: number, _, [low, high]: [number, number]) => {
    return low <= given && given <= high;
  }),
  reachable: defMatcher('reachable', async (given: URL) => given.port !== ''),
  named: defMatcher('named', (given: { name: string }) => {
    should(given.name).not.be.empty();
  }),
};
for (const matchers of [dom, extended, forJest]) defMatchers(matchers);

declare module 'specdox' {
  interface Matchers extends MatchersOf<typeof dom>, MatchersOf<typeof extended> {}
  interface Matchers<T> extends MatchersOf<typeof forJest & typeof mine> {
    sameAs(other: T): void;
  }
}

// jest-dom
const button = some<HTMLButtonElement>();
expectTypeOf(should(button).be.visible()).toBeVoid();
should(button).be.disabled();
should(some<Element | null>()).not.be.inTheDocument();
should(button).not.have.textContent('x');
should(button).toHaveTextContent(/x/, { normalizeWhitespace: true });
should(button).have.attribute('type', a.match(/sub/));
should(button).have.class('one', 'two');
should(button).have.class('one two', { exact: true });
should([button]).include(a.visible());
expectTypeOf(should.query(button).be.visible()).toBeBoolean();
expectTypeOf(should(() => button).eventually.be.visible()).toEqualTypeOf<Promise<void>>();
// @ts-expect-error an argument of another type
should(button).have.textContent(3);
// @ts-expect-error a misspelt word
should(button).be.visibel();

// jest-extended
should([1]).be.arrayOfSize(1);
should(new Date()).toBeAfter(new Date());
expectTypeOf(should(Promise.resolve()).toResolve()).toEqualTypeOf<Promise<void>>();
// @ts-expect-error an argument of another type
should([1]).be.arrayOfSize('1');
// @ts-expect-error the built-in word keeps its subjects
should(1).be.empty();

// A user's own, written for jest
should(4).be.evenly(2);
should(some<number | undefined>()).toBeEvenly(2);
should(some<unknown>()).evenly(2);
should('light').beam();
expectTypeOf(should(some<URL>()).have.host()).toEqualTypeOf<Promise<void>>();
// @ts-expect-error a subject of another type
should('4').be.evenly(2);
// @ts-expect-error a missing argument
should(4).be.evenly();

// From defMatcher, beside a word that is written out, and the predicates
expectTypeOf(should(2).be.inRange(1, 3)).toBeVoid();
expectTypeOf(should.soft(some<URL>()).be.reachable()).toEqualTypeOf<Promise<boolean>>();
should({ name: 'Ann', age: 3 }).be.named();
should([2]).equal([a.inRange(1, 3)]);
should(2).be.sameAs(3);
should({ isValid: (age: number) => age > 0 }).be.valid(1);
// @ts-expect-error a subject of another type
should('2').be.inRange(1, 3);
// @ts-expect-error a subject of another type
should({ age: 3 }).be.named();
// @ts-expect-error an argument that does not follow the subject
should(2).be.sameAs('3');
