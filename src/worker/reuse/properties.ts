// Detects and undoes changes to globals, built-in modules, their classes and `process.env`.
import { entryIn, withoutWarnings } from '../../base/index.js';
import { isObject } from '../../loader/index.js';

const { defineProperty, deleteProperty, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } =
  Reflect;
const { syncBuiltinESMExports } = process.getBuiltinModule('node:module');
const { is, isExtensible } = Object;

type Key = string | symbol;
type Property = PropertyDescriptor | undefined;

interface Member {
  get?: (this: object) => unknown;
  set?: (this: object, value: unknown) => void;
  value?: unknown;
  configurable: boolean;
}

interface Change {
  holder: object;
  key: Key;
  before: Property;
  after: Property;
}

interface Watched {
  properties: Map<Key, Property>;
  prototype: object | null;
  isExtensible: boolean;
  /** Whether Node keeps internal state on the object. If so, symbols and keys that start with `_` are not watched. */
  hasState: boolean;
}

const watched = new Map<object, Watched>();
const holders = new WeakSet<object>();
/** An undo function for each call of a setter, since no property descriptor shows a setter's effect. */
const setterUndos: (() => void)[] = [];

/** The properties whose setters cannot be wrapped, such as `EventEmitter.defaultMaxListeners`. */
const fixedAccessors: { holder: object; key: Key; first: unknown }[] = [];

/** Suppresses the warning that Node prints when a deprecated property, such as `crypto.fips`, is read. */
const readQuietly = ({ holder, key }: { holder: object; key: Key }): unknown =>
  withoutWarnings((): unknown => Reflect.get(holder, key));

const isSame = (a: Property, b: Property): boolean =>
  a && b
    ? is(a.value, b.value) && a.get === b.get && a.set === b.set && a.writable === b.writable
    : a === b;

const keysOf = (object: object, hasState: boolean): Key[] =>
  ownKeys(object).filter((key) => !hasState || (typeof key === 'string' && !key.startsWith('_')));

export function watch(object: unknown, { hasState = false } = {}): void {
  if (!isObject(object) || watched.has(object)) return;
  const keys = keysOf(object, hasState);
  const properties = new Map(keys.map((key) => [key, getOwnPropertyDescriptor(object, key)]));
  const prototype = getPrototypeOf(object);
  watched.set(object, { properties, prototype, isExtensible: isExtensible(object), hasState });
  watch(prototype);
  watch(properties.get('prototype')?.value);
}

function watchMember(value: unknown): void {
  const isClass = typeof value === 'function' && Object.hasOwn(value, 'prototype');
  if (isClass) watch(value);
  else if (typeof value === 'object' && value !== null) {
    watch(value, { hasState: true });
    // For example `https.globalAgent.options`. Most other objects at this depth are Node's internal state.
    watch(getOwnPropertyDescriptor(value, 'options')?.value);
  }
}

/** Watches an object, such as a module, and its members. A lazy member is watched from its first use. */
export function watchHolder(holder: object, options?: { hasState: boolean }): void {
  if (holders.has(holder)) return;
  holders.add(holder);
  const members: unknown[] = [];
  for (const key of keysOf(holder, true)) {
    const { get, set, value, ...flags } = getOwnPropertyDescriptor(holder, key) as Member;
    // Node's own record of what it has loaded.
    if (key !== 'moduleLoadList') members.push(value);
    if (get && set && !flags.configurable)
      fixedAccessors.push({ holder, key, first: readQuietly({ holder, key }) });
    if (!get || !flags.configurable) continue;
    // A getter may store its value through the setter, which is no change to undo.
    let isReading = false;
    const read = (): unknown => {
      isReading = true;
      try {
        return get.call(holder);
      } finally {
        isReading = false;
      }
    };
    const accessor = {
      ...flags,
      get(): unknown {
        const member = read();
        watchMember(member);
        return member;
      },
      set:
        set &&
        ((member: unknown): void => {
          if (!isReading) setterUndos.push(set.bind(holder, read()));
          set.call(holder, member);
        }),
    };
    defineProperty(holder, key, accessor);
  }
  watched.delete(holder);
  watch(holder, options);
  members.forEach(watchMember);
}

/** The properties that changed since they were first watched. `byValue` is faster, but misses changed flags. */
function changes({ byValue = false } = {}): Change[] {
  const found: Change[] = [];
  for (const [holder, { properties, hasState }] of watched) {
    for (const [key, before] of properties) {
      const value: unknown = byValue ? before?.value : undefined;
      if (value !== undefined && value === (holder as Record<Key, unknown>)[key]) continue;
      const after = getOwnPropertyDescriptor(holder, key);
      if (!isSame(before, after)) found.push({ holder, key, before, after });
    }
    for (const key of keysOf(holder, hasState)) {
      if (properties.has(key)) continue;
      found.push({ holder, key, before: undefined, after: getOwnPropertyDescriptor(holder, key) });
    }
  }
  return found;
}

function put(holder: object, key: Key, property: Property): boolean {
  return property ? defineProperty(holder, key, property) : deleteProperty(holder, key);
}

/** Two harmless changes: Node turns a lazy getter into a value, and code restores a missing key as undefined. */
const hasSameValue = ({ holder, before, after }: Change): boolean =>
  after !== undefined &&
  'value' in after &&
  is(before?.get ? before.get.call(holder) : before?.value, after.value);

const fixedValues = (): unknown[] => fixedAccessors.map(readQuietly);

/** Call before a package loads. The returned function tells whether a watched property has changed since. */
export function watchChanges(): () => boolean {
  const earlier = new Map<object, Map<Key, Property>>();
  for (const { holder, key, after } of changes({ byValue: true }))
    entryIn(earlier, holder, () => new Map()).set(key, after);
  const [setterCalls, values] = [setterUndos.length, fixedValues()];
  return () => {
    const made = changes({ byValue: true }).filter((change) => {
      const { holder, key, after } = change;
      const known = earlier.get(holder);
      const before = known?.has(key) ? known.get(key) : change.before;
      if (isSame(before, after) || hasSameValue({ ...change, before })) return false;
      if (before || after?.configurable) return true;
      // The package added a property that cannot be deleted, so treat the property as part of the original state.
      watched.get(holder)?.properties.set(key, after);
      return false;
    });
    const valuesNow = fixedValues();
    const hasSet = values.some((value, at) => !is(value, valuesNow[at]));
    return made.length > 0 || setterUndos.length > setterCalls || hasSet;
  };
}

/** Undoes all changes to the watched objects. Returns false if a change could not be undone. */
export function restore(): boolean {
  for (let undo; (undo = setterUndos.pop());) undo();
  for (const each of fixedAccessors)
    if (!is(readQuietly(each), each.first)) Reflect.set(each.holder, each.key, each.first);
  let isWhole = true;
  const made = changes();
  for (const { holder, key, before } of made) if (!put(holder, key, before)) isWhole = false;
  if (made.some(({ holder }) => holders.has(holder) && holder !== globalThis))
    syncBuiltinESMExports();
  for (const [holder, was] of watched) {
    isWhole &&=
      getPrototypeOf(holder) === was.prototype && isExtensible(holder) === was.isExtensible;
  }
  return isWhole;
}
