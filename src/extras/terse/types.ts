import type { Done, Title } from '../../dsl/index.js';
import type { Applied, Fuzz, MatcherFor, Nothing } from '../../should/index.js';

/** What a test keeps for its hooks and nested tests. Annotate the parameter to narrow it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests put on it whatever they like
export type State = Record<string, any>;

type Body<S> = (this: S, state: S, done: Done) => unknown;

export type Define = <S extends object = State>(title: Title, body?: Body<S>) => void;
type AddHook = <S extends object = State>(hook: Body<S>) => void;

export interface Tests extends Define {
  /** A test that starts with a fresh state. */
  insulated: Define;
  /** Runs before each test directly inside this one, on that test's state. */
  beforeEach: AddHook;
  /** Runs after each test directly inside this one, even one that failed. */
  afterEach: AddHook;
  /** Runs once, before the tests inside this one. */
  beforeAll: AddHook;
  /** Runs once, after the tests inside this one. */
  afterAll: AddHook;
}

export interface Sharing {
  /** Shares code under a name. */
  <S extends object = State>(name: string, body: (this: S, state: S) => unknown): void;
  /** Runs shared code on the state of the running test, and returns what it returns. */
  (name: string): unknown;
  /** Shares code and runs it. */
  now: <S extends object = State, Result = unknown>(
    name: string,
    body: (this: S, state: S) => Result,
  ) => Result;
  has: (name: string) => boolean;
}

type Check<Plain, Query, Not = Plain> = Plain & {
  /** The opposite check. */
  readonly not: Not;
  /** Only returns whether the check holds. */
  readonly query: Query;
};

type Simple<Args extends unknown[]> = Check<
  (...args: [...Args, message?: string]) => void,
  (...args: [...Args, message?: string]) => boolean
>;

type Class<Instance = unknown> = abstract new (...args: never[]) => Instance;
type ResultOf<Value> = Value extends Fuzz<infer Result> | (() => infer Result) ? Result : Value;
type Action = (() => unknown) | Fuzz<unknown>;

interface TruthyCall<How> {
  (value: unknown, message?: string): How extends 'soft' ? boolean : Nothing;
  <Value, Matcher extends MatcherFor<Value> | MatcherFor<ResultOf<Value>>>(
    value: Value,
    matcher: Matcher,
    message?: string,
  ): Applied<How, Matcher>;
}

interface NearCall<Result> {
  (actual: number | Fuzz<number>, expected: number, message?: string): Result;
  (actual: number | Fuzz<number>, expected: number, relative: number, message?: string): Result;
}

type RaisingArgs =
  [...expected: unknown[], fn: Action] | [...expected: unknown[], fn: Action, message: string];

interface RaisingCall {
  <Thrown>(type: Class<Thrown>, fn: Action, message?: string): Thrown;
  <Thrown>(type: Class<Thrown>, text: string | RegExp, fn: Action, message?: string): Thrown;
  (...args: RaisingArgs): unknown;
}

export type Truthy = Check<TruthyCall<'should'>, TruthyCall<'soft'>, TruthyCall<'should' | 'not'>>;
export type Near = Check<NearCall<Nothing>, NearCall<boolean>>;
export type Unary = Simple<[value: unknown]>;
export type Binary = Simple<[actual: unknown, expected: unknown]>;
export type Matching = Simple<[text: string | object, pattern: string | object]>;
export type KindOf = Simple<[value: unknown, type: Class | BigIntConstructor | SymbolConstructor]>;
export type Throwing = Simple<[value: unknown, fn: Action]>;
export type Raising = Check<
  RaisingCall,
  (...args: RaisingArgs) => boolean,
  (...args: RaisingArgs) => void
>;
