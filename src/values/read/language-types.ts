// What each kind of object consists of. Comparing, hashing, copying and showing all read objects
// through this table, so a new kind is one entry.
import { types } from '../../base/index.js';
import { arrayKeys, errorKeys, hasHoles, type Key, ownKeys, typedArrayKeys } from './keys.js';

export interface ObjectKind<Value = object> {
  /** The properties that count, apart from `elements`. */
  keys(value: Value): Key[];
  /** One primitive that stands for the built-in content, such as a date's time. */
  primitive?(value: Value): unknown;
  /** The primitive laid out in lines, where it is a long text. */
  lines?(value: Value): string[];
  /** For content that can be compared but not read. */
  same?(value: Value, other: Value): boolean;
  elements?(value: Value): ArrayLike<unknown>;
  /** The memory behind the elements, which is quicker to compare. */
  bytes?(value: Value): Uint8Array;
  members?(value: Value): Iterable<unknown>;
  entries?(value: Value): Map<unknown, unknown>;
  /**
   * A new object with the same primitive or bytes; the caller adds the rest. Without this method, a deep
   * copy keeps the original object.
   */
  emptyCopy?(value: Value): object;
  /** Set when the content cannot be read, so the object equals only itself. */
  isOpaque?: true;
  /** Set for a DOM object, whose class and hidden fields are not compared. */
  isDom?: true;
  /** The getters to print for an object whose content cannot be read. */
  summary?: string[];
}

export const kind = <Value>(definition: ObjectKind<Value>): ObjectKind => definition as ObjectKind;
export const noKeys = (): Key[] => [];

function noArguments(): object {
  // eslint-disable-next-line prefer-rest-params
  return arguments;
}

export const record = kind<object>({
  keys: ownKeys,
  emptyCopy: (value) => (types.isArgumentsObject(value) ? noArguments() : {}),
});

export const array = kind<unknown[]>({
  keys: arrayKeys,
  elements: (value) => value,
  emptyCopy: () => [],
});

/** An array with holes may be four billion long, so its indices are taken as keys. */
export const sparseArray = kind({
  keys: (value: object) => ['length', ...ownKeys(value)],
  emptyCopy: () => [],
});

export const arrayKind = (value: unknown[]): ObjectKind => (hasHoles(value) ? sparseArray : array);

export const error = kind({ keys: errorKeys, emptyCopy: () => new Error() });

export const opaque = kind({ keys: noKeys, isOpaque: true });

function timeOf(value: Date): number {
  try {
    return Date.prototype.getTime.call(value);
  } catch {
    // The value is a proxy of a Date.
    return value.getTime();
  }
}

export const date = kind<Date>({
  keys: ownKeys,
  primitive: timeOf,
  emptyCopy: (value) => new Date(timeOf(value)),
});

export const regExp = kind<RegExp>({
  keys: (value) => ['lastIndex', ...ownKeys(value)],
  primitive: ({ source, flags }) => `/${source}/${flags}`,
  emptyCopy: (value) => new RegExp(value),
});

const set = kind<Set<unknown>>({
  keys: ownKeys,
  members: (value) => (types.isProxy(value) ? value.values() : Set.prototype.values.call(value)),
  emptyCopy: () => new Set(),
});

const map = kind<Map<unknown, unknown>>({
  keys: ownKeys,
  // Use Map's own methods, since a subclass may override `get` or iteration.
  entries: (value) => {
    if (types.isProxy(value)) return new Map(value.entries());
    const isPlain = Object.getPrototypeOf(value) === Map.prototype;
    return isPlain ? value : new Map(Map.prototype.entries.call(value));
  },
  emptyCopy: () => new Map(),
});

function unbox(value: object): unknown {
  if (types.isNumberObject(value)) return Number.prototype.valueOf.call(value);
  if (types.isStringObject(value)) return String.prototype.valueOf.call(value);
  if (types.isBooleanObject(value)) return Boolean.prototype.valueOf.call(value);
  if (types.isSymbolObject(value)) return Symbol.prototype.valueOf.call(value);
  return BigInt.prototype.valueOf.call(value);
}

export const boxed = kind<object>({
  keys: (value) => ownKeys(value).slice(types.isStringObject(value) ? String(value).length : 0),
  primitive: unbox,
  emptyCopy: (value) => Object(unbox(value)) as object,
});

function bytesOf(value: ArrayBufferView | ArrayBufferLike): Uint8Array {
  // No view can be made of a buffer that was transferred.
  if (value.byteLength === 0) return new Uint8Array();
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

type ViewClass = new (buffer: ArrayBufferLike, offset?: number, length?: number) => object;

const viewClassOf = (view: NodeJS.TypedArray): ViewClass => globalThis[view[Symbol.toStringTag]];

function bareTwinOf(view: NodeJS.TypedArray): object {
  const twin = new (viewClassOf(view))(view.buffer, view.byteOffset, view.length);
  return Object.setPrototypeOf(twin, Reflect.getPrototypeOf(view)) as object;
}

const typedArray = kind<NodeJS.TypedArray>({
  keys: (value) => typedArrayKeys(value, () => bareTwinOf(value)),
  elements: (value) => value,
  bytes: bytesOf,
  emptyCopy: (value) => new (viewClassOf(value))(bytesOf(value).slice().buffer),
});

const memory = kind<DataView | ArrayBufferLike>({
  keys: ownKeys,
  elements: bytesOf,
  bytes: bytesOf,
  emptyCopy(value) {
    const Memory = types.isSharedArrayBuffer(value) ? SharedArrayBuffer : ArrayBuffer;
    const buffer = new Memory(value.byteLength);
    new Uint8Array(buffer).set(bytesOf(value));
    return ArrayBuffer.isView(value) ? new DataView(buffer) : buffer;
  },
});

/** The kind of a proxied Date, Set or Map. Brand checks fail on a proxy, but one like Vue's forwards the methods. */
export function kindBehindProxy(proxy: object): ObjectKind | undefined {
  try {
    if (proxy instanceof Date) return typeof proxy.getTime() === 'number' ? date : undefined;
    if (!(proxy instanceof Set || proxy instanceof Map)) return undefined;
    proxy.values();
    return proxy instanceof Set ? set : map;
  } catch {
    return undefined;
  }
}

const isError = (value: object): boolean => value instanceof Error || types.isNativeError(value);

/** The kinds that are found by a brand check, whatever a value's prototype is. */
export const branded: [test: (value: object) => boolean, kind: ObjectKind][] = [
  [types.isDate, date],
  [types.isMap, map],
  [types.isSet, set],
  [types.isTypedArray, typedArray],
  [types.isRegExp, regExp],
  [isError, error],
  [types.isAnyArrayBuffer, memory],
  [types.isDataView, memory],
  [types.isBoxedPrimitive, boxed],
  [types.isExternal, opaque],
];
