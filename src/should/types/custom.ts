// The types of a user's own matchers.
/* eslint-disable @typescript-eslint/no-redundant-type-constituents, @typescript-eslint/no-duplicate-type-constituents, @typescript-eslint/no-generated-empty-object-type -- `Matchers` is empty until a user adds to it */
import type { Matcher, MatcherOptions, ValueType } from '../table/definition.js';
import type { After, AnyWord, IsAsync, MatcherValue, Nothing, Unawaited } from './outcome.js';
import type { Callable, For, Overloads } from './subject.js';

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

/** Invariant, so that one subject type is not taken for a wider one. */
interface Exactly<T> {
  same: (value: T) => T;
}

/** What `MatchersOf` knows of one matcher. */
interface Described<Name, Short, Subject, Args, Result> {
  name: Name;
  short: Short;
  subject: Exactly<unknown extends Subject ? unknown : Subject>;
  call: (...args: Extract<Args, unknown[]>) => Result;
}

type ShortName<Name> = Name extends `to${infer Rest}`
  ? Uncapitalize<
      Rest extends `${'Be' | 'Have'}${infer Last extends Capitalize<string>}` ? Last : Rest
    >
  : never;

type Tail<Args> = Args extends [unknown?, ...infer Rest] ? Rest : never;
type Waits<Returned> = IsAsync<Returned> extends true ? Promise<void> : Nothing;

/** jest-extended declares its matchers as `expect` offers them: no subject, and a result of `any`. */
type Style<Returned> = 0 extends 1 & Returned
  ? 'expect'
  : Returned extends MatcherValue<never>
    ? 'specdox'
    : 'jest';

// prettier-ignore
type Describe<Name, Member extends Callable, Returned = ReturnType<Member>> =
  Style<Returned> extends 'expect' ? Described<Name, ShortName<Name>, unknown, Parameters<Member>, Name extends 'toResolve' | 'toReject' ? Promise<void> : Nothing>
  : Returned extends MatcherValue<infer Given, infer Result> ? Described<Name, never, Given, Parameters<Member>, Result>
  : Described<Name, ShortName<Name>, Parameters<Member> extends [] ? unknown : Parameters<Member>[0], Tail<Overloads<Member>>, Waits<Returned>>;

type KeyFor<Name, Member> = string extends Name
  ? never
  : Member extends (...args: never[]) => infer Returned
    ? `${Style<Returned>} ${Name & string}`
    : never;

/**
 * Declares words from their definitions, for `defMatchers` and `defMatcher` alike.
 *
 *     declare module 'specdox' {
 *       interface Matchers<T> extends MatchersOf<typeof mine> {}
 *     }
 */
export type MatchersOf<Mine> = {
  // The key is prefixed, not the bare word, so that a chain can offer the word only for a subject of the right type.
  [Name in keyof Mine as KeyFor<Name, Mine[Name]>]: Describe<Name, Extract<Mine[Name], Callable>>;
};

type DescribedKeys = keyof Matchers & `${'specdox' | 'jest' | 'expect'} ${string}`;
type WrittenOut = Exclude<keyof Matchers, DescribedKeys>;
type NameIn<Key> = Key extends `specdox ${infer Name}` ? Name : never;

/** The user's matcher names. They take precedence over predicates and over newer built-in words. */
export type OwnWords = WrittenOut | NameIn<DescribedKeys>;

interface AnyDescribed {
  name: string;
  short: string;
  subject: unknown;
  call: unknown;
}
type AllDescribed = Extract<Matchers[DescribedKeys], AnyDescribed>;

type Spelling<Each, Used> = Each extends AnyDescribed
  ? Exclude<Each['name'], 'pass'> | Exclude<Each['short'], Used>
  : never;
type CallsOf<Used> = { [Each in AllDescribed as Spelling<Each, Used>]: Each['call'] };

/** Groups the words by subject type once, so that the compiler tests a few types for each check, not hundreds. */
type WordsFor<Subject, Used> = Spelling<Extract<AllDescribed, { subject: Subject }>, Used>;
type WordsOn<T, Used, Subject = AllDescribed['subject']> =
  Subject extends Exactly<infer Given>
    ? For<T, Given, 'suits'> extends 'suits'
      ? WordsFor<Subject, Used>
      : never
    : never;
type Offering<Words, Used, How> = {
  [Word in Words & string]: InMode<CallsOf<Used>[Word & keyof CallsOf<Used>], How>;
};

/** An unknown subject is `any` here, so that it gets the matchers declared only for some types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type MatchersOn<T> = Matchers<unknown extends T ? any : T>;

/**
 * The user's words. `Used` are the built-in ones, which no short name replaces. With none declared,
 * the empty interface keeps a chain an intersection, and so keeps its name in errors.
 */
// prettier-ignore
export type Declared<T, How, Used> =
  keyof Matchers extends never ? Matchers
  : DescribedKeys extends never ? AllInMode<MatchersOn<T>, How>
  : Offering<WordsOn<T, Used | OwnWords>, Used | OwnWords, How> &
    (WrittenOut extends never ? unknown : AllInMode<Pick<MatchersOn<T>, WrittenOut & keyof MatchersOn<T>>, How>);

type Refinements = NonNullable<MatcherOptions['refinements']>;
type Accepted<Kinds> = Extract<
  { [Index in keyof Kinds]: Kinds[Index] extends ValueType<infer T> ? T : never },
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
) => (...args: Args) => Refinable<MatcherValue<Given, Waits<Answer>>, Calls>;
