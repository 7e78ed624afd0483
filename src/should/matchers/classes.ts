import { show } from '../show.js';
import type { Matcher } from '../table/definition.js';
import type { AnyClass } from '../table/kinds.js';
import { aClass, aKey, isObject, isPlainObject, notNil, optionsOf } from '../table/kinds.js';
import { builtIn } from '../table/table.js';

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
