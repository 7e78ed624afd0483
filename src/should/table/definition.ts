import type { Place } from '../../protocol/index.js';

/** A call chained on a matcher, such as `.exclusive()` in `inRange(1, 3).exclusive()`. */
export interface Msg {
  name: string;
  args: unknown[];
}

/** What a matcher's body is given, to learn about the check and to describe its outcome. */
export interface Matcher {
  /** The message when the matcher does not hold. A function is called only if it is needed. */
  positiveMsg: string | (() => string) | undefined;
  /** The message when the matcher holds under `not`. */
  negativeMsg: string | (() => string) | undefined;
  /** What the check returns, or resolves to, when it passes. */
  result: unknown;
  /** An error that explains a failure, shown below it. */
  cause: unknown;
  /** Where the check is written. */
  readonly loc: Place;
  /** The calls chained on the matcher, in order. */
  readonly msgs: readonly Msg[];
  /** Whether the check is under `not`. The body still answers whether the matcher holds. */
  readonly negated: boolean;
  /** Names a step. If `step` returns false or one of its checks fails, the failure says so. */
  part<T>(label: string, step: () => T): T;
  /** Compares as `equal` does. If this check then fails, it shows the paths that differ, unless `diff` is false. */
  equals(actual: unknown, expected: unknown, options?: { diff?: boolean }): boolean;
  /** Compares as `match` does for objects, and shows the paths that differ likewise. */
  matches(actual: unknown, expected: unknown): boolean;
  /** Refuses the subject with a `UsageError`, under `not` as well. */
  refuse(reason: string): never;
  /** Runs `observe` once, although each refinement in a chain runs the body again. */
  once<T>(observe: () => T): T;
}

/** A sort of value that a matcher accepts as its subject or as an argument. */
export interface ValueType<T = unknown> {
  /** As it reads after "needs": `a string`. */
  name: string;
  is: ((value: unknown) => value is T) | ((value: unknown) => boolean);
}

export interface MatcherOptions<Given = unknown> {
  /** The words after "expected … to", before the arguments. By default, from the name. */
  phrase?: string;
  /** Any other subject is a `UsageError`. */
  subject?: ValueType<Given>;
  /** The arguments that must be given. With this set, an extra one is a `UsageError` too. */
  args?: readonly ValueType[];
  /** Arguments that may follow `args`. */
  optional?: readonly ValueType[];
  /** Any number of arguments that may follow those. */
  rest?: ValueType;
  /** Says what is wrong with arguments that are each of the right kind, if anything is. */
  senseless?: (args: never) => string | undefined;
  /** The calls that may be chained on it, in a chain as well as on the value, and their arguments. */
  refinements?: Readonly<Record<string, readonly ValueType[]>>;
  /** A promise is a proper subject, not a forgotten `await`. */
  takesPromise?: boolean;
  /**
   * The check is about a function itself. So `eventually` and `fuzz` hand it over uncalled, and a
   * check that fails inside it is the spec's failure, not this matcher's answer.
   */
  takesFunction?: boolean;
}

export type MatcherBody<Given = unknown, Args = readonly unknown[]> = (
  given: Given,
  matcher: Matcher,
  args: Args,
) => unknown;

/** The options that only built-in matchers have. */
export interface BuiltInOptions<Given = unknown> extends MatcherOptions<Given> {
  /** The word is newer than 0.1.1, so a custom matcher or a predicate of the same name wins. */
  yields?: boolean;
  /** Lets in a subject that would be refused. `isNested`: the matcher stands in expected data. */
  admits?: (subject: unknown, args: readonly unknown[], isNested: boolean) => boolean;
}

/** A row of the matcher table. */
export interface MatcherDefinition extends Readonly<BuiltInOptions> {
  readonly name: string;
  readonly body: MatcherBody;
  /** For a word whose meaning depends on the subject: the definition to use in its place. */
  readonly choose?: (subject: unknown, args: readonly unknown[]) => MatcherDefinition;
  /** For a custom matcher that declares no refinements: its body may still read them from `msgs`. */
  readonly takesAnyCall?: boolean;
  /** For a word of `defMatchers`: the name that it was given under. */
  readonly jestName?: string;
}

export function definitionOf<Given, Args>(
  name: string,
  options: BuiltInOptions<Given>,
  body: MatcherBody<Given, Args>,
): MatcherDefinition {
  const args = options.args ?? ((options.optional ?? options.rest) && []);
  return { ...options, ...(args && { args }), name, body: body as MatcherBody };
}
