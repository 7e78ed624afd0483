// A word that is not a matcher is a predicate of the subject: `be.admin()` uses `isAdmin`, else `admin`.
import { andThen, isThenable, UsageError } from '../../base/index.js';
import { classNameOf, isObject, Pattern, show } from '../../values/index.js';
import { checkOf } from '../chain/check.js';
import { meaningOf, type Wording } from '../chain/opening.js';
import { definitionOf, type Matcher, type MatcherDefinition } from '../table/definition.js';
import { NONE } from '../table/table.js';
import { isForeignMatcher, isPlainObject } from '../table/value-types.js';
import type { Taken } from '../types/offered.js';
import type { After } from '../types/outcome.js';
import type { Callable, Nil, ReadOrCalled } from '../types/subject.js';
import { aSpy } from './spies.js';

type Unprefixed<Name, Prefix extends string> = Name extends `${Prefix}${infer Rest}`
  ? Rest extends Uncapitalize<Rest>
    ? never
    : Uncapitalize<Rest>
  : never;

type Truth<Result> = Result extends PromiseLike<infer Later> ? Later : Result;
type BooleanAnswers<Member> = Extract<Truth<ReadOrCalled<Member>>, boolean>;

type Answering<T, Name> = Name extends keyof T
  ? [BooleanAnswers<T[Name]>] extends [never]
    ? never
    : Name
  : never;

/**
 * A type that is clearly not a boolean, function or promise. `valueOf` is optional because only then is a
 * branded boolean tested as a whole, and `toString` because some member must be required.
 */
interface NoPredicate {
  toString: unknown;
  valueOf?(): object | string | number | bigint | symbol;
  call?: never;
  then?: never;
}

/**
 * Working out what every method of a class returns is slow, and for some generic ones the compiler
 * gives up. So any method is offered, and looked at only when it is used.
 */
type MaybeAnswering<T, Name extends keyof T> = Name extends Taken
  ? never
  : T[Name] extends NoPredicate | Nil
    ? never
    : Name;

/** Functions have mostly methods, and DOM nodes have hundreds of members, so their members are not filtered. */
type Unsifted = Callable | { addEventListener: unknown };

// prettier-ignore
type Names<T> =
  T & {} extends Unsifted ? (keyof T & Taken extends never ? keyof T : Exclude<keyof T, Taken>)
  : T & {} extends readonly unknown[] ? Exclude<'includes' | 'some' | 'every', Taken> | MaybeAnswering<T, Exclude<keyof T, keyof unknown[]>>
  : T & {} extends string ? Exclude<Answering<string, keyof string>, Taken> | MaybeAnswering<T, Exclude<keyof T, keyof string>>
  : T & {} extends number | bigint | boolean | symbol ? Exclude<Answering<T, keyof T>, Taken>
  : string extends keyof T ? Answering<T, keyof T>
  : MaybeAnswering<T, keyof T>;

type Predicate<T, Name, How> = Name extends keyof T
  ? [BooleanAnswers<T[Name]>] extends [never]
    ? (
        this: 'a subject for which this answers true or false. Otherwise call it, and check the result',
        ...args: unknown[]
      ) => never
    : (
        ...args: NonNullable<T[Name]> extends (...args: infer Args) => unknown ? Args : []
      ) => After<ReadOrCalled<T[Name]>, How>
  : never;

type Shortened<Name, How> =
  | ('have' extends How ? never : Unprefixed<Name, 'is'>)
  | ('be' extends How ? never : Unprefixed<Name, 'has'>);

type DataRecord = Record<string, NoPredicate | Nil>;
type Prefixed<T> = keyof T & `${'is' | 'has'}${string}`;

/** Which predicate spellings a `T` needs. One test rules out plain data, unless a field is `any`. */
// prettier-ignore
type Spellings<T> =
  keyof T extends never ? never
  : (T & {} extends DataRecord ? T[keyof T] : unknown) extends NoPredicate | Nil ? never
  : Prefixed<T> extends never ? 'full'
  : string extends keyof T ? 'full'
  : 'full' | 'short';

type Full<T, How> = { [Name in Names<T> & string]: Predicate<T, Name, How> };
type Short<T, How> = {
  [
    Name in Prefixed<T> as T[Name] extends NoPredicate | Nil
      ? never
      : Exclude<Shortened<Name, How>, Taken>
  ]: Predicate<T, Name, How>;
};

/** The predicates of a `T`: `isAdmin`, and also `admin`. */
export type Predicates<T, How> =
  'short' extends Spellings<T>
    ? Short<T, How> & Full<T, How>
    : 'full' extends Spellings<T>
      ? Full<T, How>
      : unknown;

/** Reads the source, since a `length` of 0 does not count default or rest parameters. */
function ignoresArguments(method: object): boolean {
  const source = Function.prototype.toString.call(method);
  return /^[\w$ ]*\(\s*\)/.test(source) && !/\barguments\b|\[native code]/.test(source);
}

/** An error message if the member cannot use these arguments, since the check could then pass by accident. */
function complaintAbout(
  name: string,
  member: unknown,
  args: readonly unknown[],
): string | undefined {
  if (args.length === 0) return undefined;
  if (typeof member !== 'function') {
    return `${name} is a property, so it takes no arguments: write .have.property(${show(name)}, ${show(args[0])})`;
  }
  if (member.length === 0 && ignoresArguments(member)) {
    return `${name}() takes no arguments: leave them out. To invert the check, write .not; to add a message, .blaming(text)`;
  }
  const pattern = args.find((arg) => arg instanceof Pattern);
  return (
    pattern &&
    `${name}() is the subject's own method, and cannot apply ${show(pattern)}: give it a plain value`
  );
}

const callOrRead = (given: unknown, member: unknown, args: readonly unknown[]): unknown =>
  typeof member === 'function' ? Reflect.apply(member, given, args) : member;

/** Calls or reads a member, whose answer must be a boolean or a promise of one. */
export function answerOf(
  given: unknown,
  name: string,
  args: readonly unknown[],
  matcher: Matcher,
): boolean | Promise<boolean> {
  const member = (given as Record<string, unknown>)[name];
  const complaint = complaintAbout(name, member, args);
  if (complaint !== undefined) throw new UsageError(complaint);
  const answer = callOrRead(given, member, args);
  const read = typeof member === 'function' ? `${name}()` : name;
  return andThen(answer, (settled) =>
    typeof settled === 'boolean'
      ? settled
      : matcher.refuse(
          `${read} must answer true or false, but gave ${show(settled)}: return a boolean, or write should(….${read}).equal(…)`,
        ),
  );
}

function refuseWord(word: string, prefixed: string[], given: unknown, matcher: Matcher): never {
  const subject = (isObject(given) && !isPlainObject(given) && classNameOf(given)) || show(given);
  const missing = [word, ...prefixed].filter((name) => !(name in Object(given)));
  const listed = missing.join(', ').replace(/, (?=[^,]*$)/, ' or ');
  const { opening, wording } = checkOf(matcher).step;
  const meant = meaningOf(word, given, wording, opening.record);
  const advice =
    meant === undefined ? `, and ${word} is not a matcher` : `. Did you mean ${meant}?`;
  matcher.refuse(`${subject} has no ${listed}${advice}`);
}

function prefixedNames(word: string, verb: Wording['verb']): string[] {
  const capitalised = word.charAt(0).toUpperCase() + word.slice(1);
  const prefixes = verb === undefined ? ['is', 'has'] : [verb === 'be' ? 'is' : 'has'];
  return prefixes.map((prefix) => prefix + capitalised);
}

const memberFor = (given: unknown, word: string, verb: Wording['verb']): string | undefined =>
  [...prefixedNames(word, verb), word].find((name) => name in Object(given));

export function predicate(word: string, verb: Wording['verb']): MatcherDefinition {
  return definitionOf(word, { refinements: NONE }, (given, matcher, args: unknown[]) => {
    const name = memberFor(given, word, verb);
    if (name === undefined) refuseWord(word, prefixedNames(word, undefined), given, matcher);
    return answerOf(given, name, args, matcher);
  });
}

/** A matcher that gives way to the subject's predicate of the same name, if it has one. */
export function yielding(matcher: MatcherDefinition, verb: Wording['verb']): MatcherDefinition {
  const word = matcher.name;
  const choose = (given: unknown, args: readonly unknown[]): MatcherDefinition => {
    const name = memberFor(given, word, verb);
    // On a DOM node, prefer a jest-dom matcher to the element's own `disabled` or `hasAttribute`.
    if (name === undefined || (matcher.jestName && 'nodeType' in Object(given))) return matcher;
    if (name !== word) return predicate(word, verb);
    // A sinon spy has its own `returned` method. Use that method only when an argument is a foreign matcher.
    if (aSpy.is(given) && !args.some((arg) => isObject(arg) && isForeignMatcher(arg)))
      return matcher;
    // A member with just this name is a predicate only if it gives a boolean. A Map's `keys` does not.
    const member = (given as Record<string, unknown>)[word];
    if (complaintAbout(word, member, args) !== undefined) return matcher;
    const answer = callOrRead(given, member, args);
    if (typeof answer !== 'boolean' && !isThenable(answer)) return matcher;
    return definitionOf(word, { refinements: NONE }, () => answer);
  };
  return { ...matcher, choose };
}
