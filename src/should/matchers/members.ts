import { isThenable, types, UnsuitableSubject, UsageError } from '../../base/index.js';
import { isObject, show } from '../../values/index.js';
import type { ValueType } from '../table/definition.js';
import { refuseUnawaited } from '../table/refusals.js';
import { builtIn } from '../table/table.js';
import { aFunction, aKey, anything, isKeyed, notNil } from '../table/value-types.js';
import type { Outcome } from '../types/outcome.js';
import type { Expected, KeyOf, Nil } from '../types/subject.js';
import { say } from './messages.js';

type ValueAt<T, Key> = Key extends keyof T ? Expected<T[Key]> | Nil : unknown;

export interface MemberMatchers<T, How> {
  /** Passes when the subject has this property, own or inherited, and it equals `value` if one is given. */
  property<Key extends KeyOf<T>>(key: Key, value?: ValueAt<NonNullable<T>, Key>): Outcome<How>;
  /** Passes when the subject has a method of this name. */
  respondTo(name: KeyOf<T>): Outcome<How>;
  /** Passes when the subject is frozen, as by `Object.freeze`. */
  frozen(): Outcome<How>;
}

/** Refuses a key such as `'a.b'`, which other libraries read as a path. Here it is missing, so `not` would pass. */
function refusePath(holder: object, key: PropertyKey): void {
  const names = typeof key === 'string' ? (key.match(/[^.[\]]+/g) ?? []) : [];
  let reached: unknown = holder;
  for (const name of names) {
    if (!isObject(reached) || !(name in reached)) return;
    reached = Reflect.get(reached, name);
  }
  if (names.length < 2) return;
  throw new UsageError(
    `property takes one key, and ${show(key)} is a path: write should(…).match({ … }), or start from the inner object`,
  );
}

/** Refuses a key that the collection holds as an item. An item is not a property, so `not` would pass. */
function refuseContent(holder: object, key: PropertyKey): void {
  const isAsked =
    types.isSet(holder) || types.isMap(holder) || (typeof key === 'string' && isKeyed(holder));
  const isElement = typeof key === 'string' && Array.isArray(holder) && holder.includes(key);
  if (!(isElement || (isAsked && holder.has(key)))) return;
  throw new UnsuitableSubject(
    `${show(holder)} holds ${show(key)}, but not as a property: write .include(${show(key)})`,
  );
}

/** Admits a thenable that has the member, since then no `await` was forgotten. */
const admits = (given: unknown, [key]: readonly unknown[]): boolean =>
  isThenable(given) && (key as PropertyKey) in given;

builtIn(
  'property',
  { phrase: 'have the property', subject: notNil, args: [aKey], optional: [anything], admits },
  (given, matcher, [key, ...value]: [PropertyKey, unknown?]) => {
    const holder = Object(given) as Record<PropertyKey, unknown>;
    const isPresent = key in holder;
    if (!isPresent) {
      refusePath(holder, key);
      refuseContent(holder, key);
    }
    if (value.length === 0) return isPresent;

    const [expected] = value;
    const actual = holder[key];
    say(matcher, (to) => {
      const found = isPresent ? `it is ${show(actual)}` : 'it has none';
      return `expected ${show(given)} ${to} have the property ${show(key)} equal to ${show(expected)}, but ${found}`;
    });
    if (isPresent && matcher.equals(actual, expected)) return true;
    refuseUnawaited('property', expected, [actual]);
    return false;
  },
);

builtIn(
  'respondTo',
  { phrase: 'respond to', subject: notNil, args: [aKey], admits },
  (given, _, [name]: [PropertyKey]) => aFunction.is(Reflect.get(Object(given) as object, name)),
);

const anObject: ValueType = {
  name: 'an object',
  is: (value) => isObject(value) || aFunction.is(value),
};

builtIn('frozen', { phrase: 'be frozen', subject: anObject }, (given) => Object.isFrozen(given));
