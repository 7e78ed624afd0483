// The types of subject and argument that matchers declare.
import { isThenable, types } from '../../base/index.js';
import { isNative, isObject, sharedByCopies } from '../../values/index.js';
import { Choices } from '../fuzz.js';
import type { ValueType } from './definition.js';

export type AnyFunction = (...args: unknown[]) => unknown;
export type AnyClass = abstract new (...args: never[]) => unknown;

export const isNil = (value: unknown): value is null | undefined =>
  value === null || value === undefined;

const hasMethods = (value: object, ...names: string[]): boolean =>
  names.every((name) => typeof Reflect.get(value, name) === 'function');

/** Made by a literal or by `Object.create(null)`, in any realm. */
export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || (Object.getPrototypeOf(prototype) === null && !isIterable(value));
}

export const isIterable = (value: unknown): value is Iterable<unknown> =>
  isObject(value) && typeof (value as Partial<Iterable<unknown>>)[Symbol.iterator] === 'function';

export interface Keyed<Key = unknown> {
  has(key: Key): boolean;
  get(key: never): unknown;
  keys(): Iterable<Key>;
}

/** A Map, or one of Headers, URLSearchParams and the like, which hold keys as a Map does. */
export const isKeyed = (value: unknown): value is Iterable<unknown> & Keyed =>
  isIterable(value) && hasMethods(value, 'has', 'get', 'keys') && isMadeOfPairs(value);

function isMadeOfPairs([first = []]: Iterable<unknown>): boolean {
  return Array.isArray(first);
}

export const isClass = (value: unknown): boolean =>
  typeof value === 'function' &&
  /^class\b/.test(Function.prototype.toString.call(value)) &&
  'prototype' in value;

const PRIMITIVES = ['Number', 'String', 'Boolean', 'BigInt', 'Symbol'];

/** `instanceof`, but also true for primitives, and for built-in classes across realms, as under jest. */
export function isKindOf(given: unknown, type: AnyClass): boolean {
  if (given instanceof type) return true;
  const name = isNative(type) ? type.name : '';
  if (name === 'Array') return Array.isArray(given);
  if (name === 'Object') return isPlainObject(given) || Array.isArray(given);
  if (PRIMITIVES.includes(name)) return typeof given === name.toLowerCase();
  return !isNil(given) && Object(given) instanceof type;
}

export const isReferenceError = (value: unknown): boolean =>
  types.isNativeError(value) &&
  (value instanceof ReferenceError || value.name === 'ReferenceError');

/** A matcher of jest or vitest, of sinon, or of specdox 0.1. */
export const isForeignMatcher = (value: object): boolean =>
  hasMethods(value, 'asymmetricMatch') ||
  hasMethods(value, 'test', 'and', 'or') ||
  hasMethods(value, 'accepts', 'describe', 'explain');

/** Functions that make a matcher, such as `a.nil`: given uncalled, they are a mistake. */
export const matcherMakers = sharedByCopies('matcherMakers', new WeakSet<object>());

export const anything: ValueType = {
  name: 'a value',
  is: (value) => !matcherMakers.has(value as object) && !(value instanceof Choices),
};

export const notNil: ValueType<object> = {
  name: 'something other than null or undefined',
  is: (value) => !isNil(value),
};

export const notFunction: ValueType = {
  name: 'a value',
  is: (value) => typeof value !== 'function',
};

export const aFunction: ValueType<AnyFunction> = {
  name: 'a function',
  is: (value) => typeof value === 'function',
};

export const aClass: ValueType<AnyClass> = {
  name: 'a class',
  is: (value) =>
    typeof value === 'function' &&
    (value.prototype !== undefined || Object.hasOwn(value, Symbol.hasInstance)),
};

export const aBoolean: ValueType<boolean> = {
  name: 'true or false',
  is: (value) => typeof value === 'boolean',
};

export const aString: ValueType<string> = {
  name: 'a string',
  is: (value) => typeof value === 'string',
};

export const aNumber: ValueType<number> = {
  name: 'a number',
  is: (value) => typeof value === 'number' && !Number.isNaN(value),
};

export const aCount: ValueType<number> = {
  name: 'a whole number, 0 or more',
  is: (value) => Number.isInteger(value) && (value as number) >= 0,
};

export const aKey: ValueType<PropertyKey> = {
  name: 'a property name',
  is: (value) => ['string', 'number', 'symbol'].includes(typeof value),
};

/** A function to call and observe. Excludes generator functions, since calling one runs none of its code. */
export const anAction: ValueType<AnyFunction> = {
  name: 'a function that is not a generator',
  is: (value) => aFunction.is(value) && !types.isGeneratorFunction(value),
};

export const textOrObject: ValueType<string | object> = {
  name: 'a string or an object',
  is: (value) => typeof value === 'string' || isObject(value),
};

/** For an argument that is compared with an awaited value, which can never equal a promise. */
export const notPromise: ValueType = {
  name: anything.name,
  is: (value) => anything.is(value) && !isThenable(value),
};

/** The type of an options object: only the keys in `kinds`, each with a value of its type. */
export function optionsOf(name: string, kinds: Record<string, ValueType>): ValueType {
  const isOption = ([key, value]: [string, unknown]): boolean =>
    Object.hasOwn(kinds, key) && kinds[key]?.is(value) === true;
  return { name, is: (value) => isPlainObject(value) && Object.entries(value).every(isOption) };
}

export const isTextPattern = (value: unknown): value is string | RegExp =>
  typeof value === 'string' || types.isRegExp(value);

/** Uses `search`, because `test` on a global RegExp starts where its last use stopped. */
export const matchesText = (text: string, pattern: string | RegExp): boolean =>
  typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0;
