// The keys of an object that count as its content. `Object.keys` makes a string of each index,
// which is too slow for a large array, so arrays are read in other ways.
import { util } from '../../base/index.js';
import { inspector } from './inspector.js';

export type Key = string | symbol;

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Almost anything throws on a revoked proxy, even `instanceof`. */
export function isRevoked(value: unknown): boolean {
  try {
    Array.isArray(value);
    return false;
  } catch {
    return true;
  }
}

export function isEnumerable(value: object, key: Key): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key);
}

/** Adds the value's own enumerable symbols to `keys`. */
function withSymbols(keys: Key[], value: object): Key[] {
  const symbols = Object.getOwnPropertySymbols(value);
  if (symbols.length > 0) keys.push(...symbols.filter((symbol) => isEnumerable(value, symbol)));
  return keys;
}

export function ownKeys(value: object): Key[] {
  return withSymbols(Object.keys(value), value);
}

export function hasHoles(array: readonly unknown[]): boolean {
  for (let index = 0; index < array.length; index++) {
    if (array[index] === undefined && !Object.hasOwn(array, index)) return true;
  }
  return false;
}

const FEW_ELEMENTS = 16;

/** The keys of an array without holes, apart from its indices. */
export function arrayKeys(array: readonly unknown[]): Key[] {
  const count = (array.length > FEW_ELEMENTS ? Object.values(array) : Object.keys(array)).length;
  return withSymbols(count > array.length ? Object.keys(array).slice(array.length) : [], array);
}

/** The enumerable names of a typed array, without making a string of each of its indices. */
function namesBesideElements(view: object): string[] | undefined {
  const engine = inspector();
  return engine?.releasingAfter(() => {
    const { result } = engine.propertiesOf(engine.remoteOf(view));
    return result.filter(({ enumerable, symbol }) => enumerable && !symbol).map(({ name }) => name);
  });
}

/** The keys of a typed array besides its indices. `bare` makes a keyless view of the same memory, for a fast check. */
export function typedArrayKeys(view: NodeJS.TypedArray, bare: () => object): Key[] {
  const listed = (): string[] => Object.keys(view).slice(view.length);
  if (view.length <= FEW_ELEMENTS) return withSymbols(listed(), view);
  if (util.isDeepStrictEqual(view, bare())) return [];
  return withSymbols(namesBesideElements(view) ?? listed(), view);
}

/**
 * An error's data counts whether it is enumerable or not, since that depends on how it was set.
 * Its stack does not, nor the methods that Node puts on its own errors.
 */
export function errorKeys(error: object): Key[] {
  const names = Object.getOwnPropertyNames(error).filter((name) => {
    const descriptor = Object.getOwnPropertyDescriptor(error, name) ?? {};
    const isData = 'value' in descriptor && typeof descriptor.value !== 'function';
    return name !== 'stack' && (isData || descriptor.enumerable);
  });
  return withSymbols([...new Set(['name', 'message', ...names])], error);
}
