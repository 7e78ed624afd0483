// Makes a copy of a module's exports in which every function and method is a spy.
import { types } from '../base/index.js';
import { isObject } from '../loader/index.js';
import type { AnyFunction } from '../should/index.js';
import { makeSpy } from './spies.js';

export interface AutomockOptions {
  /** Another runner's way to make a spy. */
  fn?: () => AnyFunction;
  /** Another runner's way to mock all of a module's exports. */
  copy?: ((exports: object, options: AutomockOptions) => object) | undefined;
  /** For `copy`: whether each spy calls the function that it stands for. */
  spy?: boolean;
}

const OF_FUNCTIONS = new Set<PropertyKey>(['arguments', 'caller', 'length', 'name', 'prototype']);
const ROOTS = new Set<unknown>([null, Object.prototype, Function.prototype]);

/** Own and inherited members. The nearest wins. */
function membersOf(value: object): Map<PropertyKey, TypedPropertyDescriptor<unknown>> {
  if (ROOTS.has(value)) return new Map();
  const members = membersOf(Object.getPrototypeOf(value) as object);
  for (const key of Reflect.ownKeys(value)) {
    const isFixed = typeof value === 'function' ? OF_FUNCTIONS.has(key) : key === 'constructor';
    if (!isFixed) members.set(key, Reflect.getOwnPropertyDescriptor(value, key) ?? {});
  }
  return members;
}

const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/** Mocks each of `values`. An object that several of them hold is mocked once. */
export function automock(values: unknown[], { fn }: AutomockOptions = {}): unknown[] {
  const copies = new Map<unknown, unknown>();

  function copyMembers(from: object, to: object): void {
    const isModule =
      types.isModuleNamespaceObject(from) || tagOf(from) === 'Module' || '__esModule' in from;
    for (const [key, { get, set, enumerable = false, value }] of membersOf(from)) {
      // The spy's own methods must stay.
      if (typeof to === 'function' && Object.hasOwn(to, key)) continue;
      const common = { enumerable, configurable: true };
      // An export is a getter, and so are the lazy members of Node's modules. Other getters may fail.
      const isRead = get && (isModule || (enumerable && values.includes(from)));
      if ((get ?? set) && !isRead) {
        Reflect.defineProperty(to, key, { ...common, get: () => undefined, set: () => undefined });
      } else {
        const read = (): unknown => mocked(isRead ? Reflect.get(from, key) : value);
        try {
          Reflect.defineProperty(to, key, { ...common, writable: true, value: read() });
        } catch {
          // In a circle of imports, an export may not exist yet.
          Reflect.defineProperty(to, key, { ...common, get: read });
        }
      }
    }
  }

  function mocked(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (copies.has(value)) return copies.get(value);
    if (Array.isArray(value)) return [];
    if (typeof value === 'function') {
      const { name, prototype } = value as { name: string; prototype?: unknown };
      const copy = fn ? fn() : makeSpy({ name });
      copies.set(value, copy);
      copyMembers(value, copy);
      if (isObject(prototype)) copyMembers(prototype, copy.prototype as object);
      return copy;
    }
    // A date, a map or a promise has its state where no copy can reach it.
    if (!/^(Object|Module)$/.test(tagOf(value)) && !values.includes(value)) return value;
    const copy = {};
    copies.set(value, copy);
    copyMembers(value, copy);
    return copy;
  }

  return values.map(mocked);
}
