// node:test sends an error to the runner by cloning every property that it can list. One function
// in there and all but the error's text is lost; a huge or shared value stalls the reporter.
import { types } from '../base/index.js';
import { array, date, isObject, kindOf, record } from '../values/index.js';

const MAX_PARTS = 50;
const MAX_TEXT = 1000;

function partsOf(value: object): unknown[] | undefined {
  const kind = types.isProxy(value) ? undefined : kindOf(value);
  // Node's TAP reporter throws on an invalid date.
  if (kind === date) return Number.isNaN(kind.primitive?.(value)) ? undefined : [];
  if (kind !== record && (kind !== array || (value as unknown[]).length > MAX_PARTS))
    return undefined;
  const keys = Object.keys(value);
  if (keys.length > MAX_PARTS) return undefined;
  const descriptors = keys.map((key) => Object.getOwnPropertyDescriptor(value, key) ?? {});
  if (!descriptors.every((descriptor) => 'value' in descriptor)) return undefined;
  return descriptors.map((descriptor): unknown => descriptor.value);
}

/** Whether the values are small plain data, which every reporter can take. */
export function isPortable(values: unknown[]): boolean {
  const parts = [...values];
  for (const part of parts) {
    if (typeof part === 'function' || typeof part === 'symbol') return false;
    if (typeof part === 'string' && part.length > MAX_TEXT) return false;
    const inner = isObject(part) ? partsOf(part) : [];
    if (!inner || parts.push(...inner) > MAX_PARTS) return false;
  }
  return true;
}

/** Leaves these properties readable, but moves them to a prototype that does not list them. */
export function hideFromSerializer(error: object, keys: string[]): void {
  const kept = new Map<unknown, unknown>(keys.map((key) => [key, Reflect.get(error, key)]));
  for (const key of keys) Reflect.deleteProperty(error, key);
  // With a proxy among its prototypes, the error would be tagged [object Object], and Node would not clone it.
  kept.set(Symbol.toStringTag, 'Error');
  const unlisted = new Proxy(Object.create(Reflect.getPrototypeOf(error)) as object, {
    has: (target, key) => kept.has(key) || key in target,
    get: (target, key, receiver): unknown =>
      kept.has(key) ? kept.get(key) : Reflect.get(target, key, receiver),
    set: (target, key, value, receiver) =>
      kept.has(key) ? Boolean(kept.set(key, value)) : Reflect.set(target, key, value, receiver),
  });
  Reflect.setPrototypeOf(error, unlisted);
}
