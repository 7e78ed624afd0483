import { isPattern } from '../pattern.js';
import { copiedFields, kindOf, PrivateFields, privateFieldsOf } from '../read/classify.js';
import { isEnumerable, isObject, type Key } from '../read/keys.js';
import type { ObjectKind } from '../read/language-types.js';
import { MAX_DEPTH, tooDeep } from './comparer.js';

type Copier = (value: unknown) => unknown;

function copyProperty(original: object, copy: object, key: Key, copyOf: Copier): void {
  const value = copyOf(original[key as never]);
  const enumerable = isEnumerable(original, key);
  // An array's length and a RegExp's lastIndex are there already, and cannot be redefined.
  if (
    !Reflect.defineProperty(copy, key, { value, enumerable, writable: true, configurable: true })
  ) {
    Reflect.set(copy, key, value);
  }
}

function fill(original: object, copy: object, kind: ObjectKind, copyOf: Copier): void {
  if (Array.isArray(copy)) {
    const elements = kind.elements?.(original) ?? [];
    for (let index = 0; index < elements.length; index++) copy.push(copyOf(elements[index]));
  } else if (copy instanceof Set) {
    for (const member of kind.members?.(original) ?? []) copy.add(copyOf(member));
  } else if (copy instanceof Map) {
    for (const [key, item] of kind.entries?.(original) ?? []) copy.set(copyOf(key), copyOf(item));
  }
  for (const key of kind.keys(original)) copyProperty(original, copy, key, copyOf);
  const tag = Object.getOwnPropertyDescriptor(original, Symbol.toStringTag);
  if (tag) Reflect.defineProperty(copy, Symbol.toStringTag, tag);
  Reflect.setPrototypeOf(copy, Reflect.getPrototypeOf(original));

  const fields = privateFieldsOf(original, kind);
  if (!fields) return;
  const copied = new PrivateFields();
  for (const [name, field] of Object.entries(fields)) copied[name] = copyOf(field);
  copiedFields.set(copy, copied);
}

/**
 * A deep copy that stays `isEqual` to `value` for as long as `value` is not changed. Functions, and
 * objects that cannot change or cannot be read, are kept as they are.
 */
export function deepCopy(value: unknown): unknown {
  const copies = new Map<object, object>();
  const unfilled: [original: object, copy: object, kind: ObjectKind, depth: number][] = [];
  let depth = 0;
  const copyOf: Copier = (original) => {
    if (!isObject(original) || isPattern(original)) return original;
    let copy = copies.get(original);
    if (copy) return copy;
    const kind = kindOf(original);
    copy = kind.emptyCopy?.(original);
    if (!copy) return original;
    if (depth > MAX_DEPTH) throw tooDeep();
    copies.set(original, copy);
    unfilled.push([original, copy, kind, depth + 1]);
    return copy;
  };
  const root = copyOf(value);
  for (let next; (next = unfilled.pop());) {
    depth = next[3];
    fill(next[0], next[1], next[2], copyOf);
  }
  return root;
}
