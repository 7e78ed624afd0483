import { classNameOf, isObject, show } from '../../values/index.js';
import type { Matcher } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { aBoolean, aClass, type AnyClass, isKindOf, optionsOf } from '../table/value-types.js';
import type { Outcome } from '../types/outcome.js';
import { nameOf, say } from './messages.js';

/** Whatever may follow `instanceof`, also a class with a private constructor. */
export interface Class {
  readonly prototype: unknown;
  [Symbol.hasInstance](value: unknown): boolean;
}

export type InstanceOf<C> = C extends abstract new (...args: never[]) => infer Made
  ? Made
  : C extends Class
    ? C['prototype']
    : never;

type Unboxed<C> = C extends
  NumberConstructor | StringConstructor | BooleanConstructor | BigIntConstructor | SymbolConstructor
  ? ReturnType<C>
  : InstanceOf<C>;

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
  ): Outcome<How, Narrowed<T, InstanceOf<C>>>;
  /** Like `instanceOf`, but also takes `3` for a `Number`, and so on. Returns the subject. */
  kindOf<C extends Class>(type: C): Outcome<How, Narrowed<T, Unboxed<C>>>;
}

export const nameOfClass = (type: AnyClass): string => nameOf(type, 'the anonymous class');

/** Extra text for the message when the subject looks as if it should have passed. */
function surprise(given: unknown, type: AnyClass): string {
  if (given instanceof type) return '';
  if (!isObject(given))
    return isKindOf(given, type) ? ', but it is a primitive: .kindOf(…) accepts that' : '';
  const isNamesake = type.name !== '' && classNameOf(given) === type.name;
  return isNamesake ? ', but it is of another class with that name' : '';
}

function describe(given: unknown, matcher: Matcher, relation: string, type: AnyClass): void {
  say(matcher, (to) => {
    const note = matcher.negated ? '' : surprise(given, type);
    return `expected ${show(given)} ${to} be ${relation} of ${nameOfClass(type)}${note}`;
  });
  if (!matcher.negated) matcher.result = given;
}

builtIn(
  'instanceOf',
  {
    phrase: 'be an instance of',
    args: [aClass],
    optional: [optionsOf('{ exact: true }', { exact: aBoolean })],
    takesPromise: true,
  },
  (given, matcher, [type, options]: [AnyClass, { exact?: boolean }?]) => {
    describe(given, matcher, options?.exact ? 'a direct instance' : 'an instance', type);
    return (
      given instanceof type && (!options?.exact || Object.getPrototypeOf(given) === type.prototype)
    );
  },
);

builtIn(
  'kindOf',
  { phrase: 'be a kind of', args: [aClass], takesPromise: true },
  (given, matcher, [type]: [AnyClass]) => {
    describe(given, matcher, 'a kind', type);
    return isKindOf(given, type);
  },
);
