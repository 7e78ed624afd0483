// The types of a user's own matchers.
import type { Kind, Matcher, MatcherOptions } from '../table/definition.js';
import type { After, AnyWord, IsAsync, MatcherValue, Nothing, Unawaited } from './outcome.js';

/**
 * Add to this interface to call a custom matcher as a word of the chain. `T` is the subject's type.
 * Write what the throwing form returns; the other modes follow from it.
 *
 *     declare module 'specdox' {
 *       interface Matchers<T> { inRange(low: number, high: number): void }
 *     }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface Matchers<T = unknown> {}

type InMode<Member, How> = Member extends (...args: infer Args) => infer Result
  ? (...args: Args) => After<Result, How, Awaited<Result>> & ('a' extends How ? AnyWord : unknown)
  : Member;

type AllInMode<Members, How> = [How] extends ['should' | 'generic' | 'be' | 'have' | Unawaited]
  ? Members
  : { [Name in keyof Members]: InMode<Members[Name], How> };

/**
 * An unknown subject is `any` here, so that it gets the matchers declared only for some types. With
 * none declared, the empty interface keeps a chain an intersection, and so keeps its name in errors.
 */
export type Declared<T, How> = keyof Matchers extends never
  ? Matchers
  : // eslint-disable-next-line @typescript-eslint/no-explicit-any, @typescript-eslint/no-generated-empty-object-type
    AllInMode<Matchers<unknown extends T ? any : T>, How>;

type Refinements = NonNullable<MatcherOptions['refinements']>;
type Accepted<Kinds> = Extract<
  { [Index in keyof Kinds]: Kinds[Index] extends Kind<infer T> ? T : never },
  readonly unknown[]
>;

/** A matcher that declares no refinements takes any chained call. */
type Refinable<Value, Calls> = string extends keyof Calls
  ? Value & AnyWord
  : Value & { [Name in keyof Calls]: (...args: Accepted<Calls[Name]>) => Refinable<Value, Calls> };

export type DefMatcher = <
  Given,
  Args extends readonly unknown[] = [],
  Answer = unknown,
  const Calls extends Refinements = Refinements,
>(
  name: string,
  body: (given: Given, matcher: Matcher, args: Args) => Answer,
  options?: MatcherOptions<Given> & { refinements?: Calls },
) => (
  ...args: Args
) => Refinable<MatcherValue<Given, IsAsync<Answer> extends true ? Promise<void> : Nothing>, Calls>;
