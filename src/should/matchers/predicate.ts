// Any word that is not a matcher asks the subject: `be.admin()` asks `isAdmin`, else `admin`.
import { meaningOf } from '../chain/advice.js';
import type { Check } from '../chain/check.js';
import type { Wording } from '../chain/wording.js';
import { UsageError } from '../errors.js';
import { andThen } from '../promises.js';
import { show } from '../show.js';
import type { Definition, Matcher } from '../table/definition.js';
import { definitionOf } from '../table/definition.js';
import { isObject, isPlainObject } from '../table/kinds.js';
import { NONE } from '../table/table.js';
import type { After } from '../types/outcome.js';

type Answer<Member> = Member extends (...args: never[]) => infer Result ? Result : Member;

type Unprefixed<Name, Prefix extends string> = Name extends `${Prefix}${infer Rest}`
  ? Rest extends Uncapitalize<Rest>
    ? never
    : Uncapitalize<Rest>
  : never;

type WordsFor<Name, How> =
  | Name
  | ('have' extends How ? never : Unprefixed<Name, 'is'>)
  | ('be' extends How ? never : Unprefixed<Name, 'has'>);

/** A word for each member of `T` that answers with a boolean, but for those that are `Taken`. */
export type Predicates<T, How, Taken> = {
  [
    Name in keyof T & string as [Extract<Awaited<Answer<T[Name]>>, boolean>] extends [never]
      ? never
      : Exclude<WordsFor<Name, How>, Taken>
  ]: (
    ...args: NonNullable<T[Name]> extends (...args: infer Args) => unknown ? Args : []
  ) => After<Answer<T[Name]>, How>;
};

/** Calls or reads a member, whose answer must be a boolean or a promise of one. */
export function answerOf(
  given: unknown,
  name: string,
  args: readonly unknown[],
  matcher: Matcher,
): boolean | Promise<boolean> {
  const member = (given as Record<string, unknown>)[name];
  if (typeof member !== 'function' && args.length > 0) {
    throw new UsageError(
      `${name} is a property, so it takes no arguments: write .have.property('${name}', ${show(args[0])})`,
    );
  }
  const answer: unknown =
    typeof member === 'function' ? Reflect.apply(member, given, args) : member;
  if (typeof answer === 'boolean') return answer;
  const read = typeof member === 'function' ? `${name}()` : name;
  return andThen(answer, (settled) =>
    typeof settled === 'boolean'
      ? settled
      : matcher.refuse(
          `${read} must answer true or false, but gave ${show(settled)}: return a boolean, or write should(….${read}).equal(…)`,
        ),
  );
}

function refuseWord(word: string, [is, has]: string[], given: unknown, check: Check): never {
  const type: unknown = isObject(given) && !isPlainObject(given) ? given.constructor : undefined;
  const subject = typeof type === 'function' && type.name !== '' ? type.name : show(given);
  const other = [is, has].find((name) => name !== undefined && name in Object(given));
  const missing =
    other === undefined
      ? `${word}, ${is ?? ''} or ${has ?? ''}`
      : `${word} or ${(other === is ? has : is) ?? ''}`;
  const meant = meaningOf(word, check.step, given);
  check.refuse(
    `${subject} has no ${missing}${meant ? `. Did you mean ${meant}?` : `, and ${word} is not a matcher`}`,
  );
}

function define(word: string, verb: Wording['verb']): Definition {
  const capitalised = word.replace(/^./, (initial) => initial.toUpperCase());
  const [is, has] = [`is${capitalised}`, `has${capitalised}`];
  const names = { be: [is, word], have: [has, word], none: [is, has, word] }[verb ?? 'none'];
  return definitionOf(word, { refinements: NONE }, (given, matcher, args: unknown[]) => {
    if (given !== null && given !== undefined) {
      const holder = Object(given) as object;
      for (const name of names) if (name in holder) return answerOf(given, name, args, matcher);
    }
    return refuseWord(word, [is, has], given, matcher as Check);
  });
}

const known = {
  be: new Map<string, Definition>(),
  have: new Map<string, Definition>(),
  none: new Map<string, Definition>(),
};

export function predicate(word: string, verb: Wording['verb']): Definition {
  const definitions = known[verb ?? 'none'];
  let definition = definitions.get(word);
  if (definition === undefined) definitions.set(word, (definition = define(word, verb)));
  return definition;
}
