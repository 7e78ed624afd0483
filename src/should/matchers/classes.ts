import { show } from '../show.js';
import type { Matcher } from '../table/definition.js';
import type { AnyClass } from '../table/kinds.js';
import { aClass, aKey, isObject, isPlainObject, notNil, optionsOf } from '../table/kinds.js';
import { builtIn } from '../table/table.js';
import type { Outcome } from '../types/outcome.js';

/** Whatever may follow `instanceof`, also a class with a private constructor. */
export interface Class {
  readonly prototype: unknown;
  [Symbol.hasInstance](value: unknown): boolean;
}

export type Instance<C> = C extends abstract new (...args: never[]) => infer Made
  ? Made
  : C extends Class
    ? C['prototype']
    : never;

type Unboxed<C> = C extends
  NumberConstructor | StringConstructor | BooleanConstructor | BigIntConstructor | SymbolConstructor
  ? ReturnType<C>
  : Instance<C>;

type Narrowed<T, To> = unknown extends T
  ? To
  : [Extract<T, To>] extends [never]
    ? [To] extends [T]
      ? To
      : T & To
    : Extract<T, To>;

export interface ClassMatchers<T, How> {
  /** Passes when the subject is an `instanceof` the class (with `exact`, of no subclass), and returns it. */
  instanceOf<C extends Class>(
    type: C,
    options?: { exact?: boolean },
  ): Outcome<How, Narrowed<T, Instance<C>>>;
  /** Like `instanceOf`, but also takes `3` for a `Number`, and so on. Returns the subject. */
  kindOf<C extends Class>(type: C): Outcome<How, Narrowed<T, Unboxed<C>>>;
}

export const nameOf = ({ name }: { name: string }): string => name || 'the anonymous class';

function describeClassCheck(given: unknown, matcher: Matcher, relation: string): void {
  matcher.positiveMsg = () => `expected ${show(given)} to be ${relation}`;
  matcher.negativeMsg = () => `expected ${show(given)} not to be ${relation}`;
  matcher.result = given;
}

const exactness = optionsOf('{ exact: true }', {
  exact: { name: '', is: (value) => typeof value === 'boolean' },
});

builtIn(
  'instanceOf',
  { args: [aClass], optional: [exactness], takesPromise: true },
  (given, matcher, [type, options]: [AnyClass, { exact?: boolean }?]) => {
    describeClassCheck(
      given,
      matcher,
      `${options?.exact ? 'a direct' : 'an'} instance of ${nameOf(type)}`,
    );
    return (
      given instanceof type && (!options?.exact || Object.getPrototypeOf(given) === type.prototype)
    );
  },
);

function isKindOf(given: unknown, type: AnyClass): boolean {
  if (given instanceof type) return true;
  if (type === Array) return Array.isArray(given);
  if (type === Object) return isPlainObject(given) || Array.isArray(given);
  return notNil.is(given) && !isObject(given) && Object(given) instanceof type;
}

builtIn('kindOf', { args: [aClass], takesPromise: true }, (given, matcher, [type]: [AnyClass]) => {
  describeClassCheck(given, matcher, `a kind of ${nameOf(type)}`);
  return isKindOf(given, type);
});

builtIn(
  'respondTo',
  { phrase: 'respond to', subject: notNil, args: [aKey] },
  (given, _, [name]: [PropertyKey]) =>
    typeof Reflect.get(Object(given) as object, name) === 'function',
);
