// Which kind an object is of. An object is a plain record only if nothing in its prototype chain
// suggests state that cannot be read; that is worked out once for each prototype.
import { types } from '../../base/index.js';
import { kindOfInterface } from './dom-types.js';
import { FieldReader } from './hidden-fields.js';
import { hasHoles, isRevoked } from './keys.js';
import {
  arrayKind,
  branded,
  kindBehindProxy,
  type ObjectKind,
  opaque,
  record,
} from './language-types.js';
import { kindOfTag } from './platform-types.js';

interface ClassInfo {
  /** The kind of an instance that has no brand. */
  kind: ObjectKind;
  fields?: FieldReader;
}

type Constructor = new () => object;

const iteratorPrototype = Reflect.getPrototypeOf(Reflect.getPrototypeOf([].values()) ?? {});

export const tagOf = (value: object): string => Object.prototype.toString.call(value);

const ownValue = (holder: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(holder, key)?.value;

function isBound(fn: object): boolean {
  const name = ownValue(fn, 'name');
  return typeof name === 'string' && name.startsWith('bound ');
}

export function isNative(value: unknown): boolean {
  return (
    typeof value === 'function' &&
    !isBound(value) &&
    Function.prototype.toString.call(value).endsWith('{ [native code] }')
  );
}

/** The kind of every instance of this prototype. Undefined for the prototype of an ordinary class. */
function kindSetBy(prototype: object): ObjectKind | undefined {
  const owner = ownValue(prototype, 'constructor');
  const tag = ownValue(prototype, Symbol.toStringTag);
  const known = typeof tag === 'string' ? kindOfTag(tag) : undefined;
  if (known) return known;
  const dom = typeof owner === 'function' && kindOfInterface(owner.name, prototype, tag);
  if (dom) return dom;
  if (typeof owner !== 'function') {
    const isBuiltIn = ['next', 'containing'].some((name) => isNative(ownValue(prototype, name)));
    if (isBuiltIn) return opaque;
  } else if (isNative(owner)) {
    return ['Object', 'Array'].includes(owner.name) ? record : opaque;
  } else if (Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.get) {
    return kindOfTag(owner.name);
  } else if (owner.name === 'Stream' && 'pipe' in prototype) {
    return opaque;
  }
  return prototype === iteratorPrototype ? opaque : undefined;
}

function examine(start: object): ClassInfo {
  const prototypes: object[] = [];
  let kind: ObjectKind | undefined;
  for (let at: object | null = start; at && !kind; at = Reflect.getPrototypeOf(at)) {
    kind = kindSetBy(at);
    if (!kind) prototypes.push(at);
  }
  return kind?.isDom ? { kind } : { kind: kind ?? record, fields: new FieldReader(prototypes) };
}

const ordinary: ClassInfo = { kind: record, fields: new FieldReader([]) };
const classInfos = new WeakMap<object, ClassInfo>();

function classInfoOf(prototype: object | null): ClassInfo {
  if (prototype === Object.prototype || prototype === Array.prototype || !prototype)
    return ordinary;
  let info = classInfos.get(prototype);
  if (!info) classInfos.set(prototype, (info = examine(prototype)));
  return info;
}

// process.env has a native prototype, but all its content is in its keys.
classInfos.set(Reflect.getPrototypeOf(process.env) ?? {}, ordinary);

export function kindOf(value: object): ObjectKind {
  if (isRevoked(value)) return opaque;
  const prototype = Reflect.getPrototypeOf(value);
  const { kind, fields } = classInfoOf(prototype);
  if (kind.isDom) return kind;
  if (fields?.isBlind) return opaque;
  if (Array.isArray(value)) return arrayKind(value);
  if (kind === record && prototype && tagOf(value) === '[object Object]') return record;
  for (const [test, brand] of branded) if (test(value)) return brand;
  return (types.isProxy(value) && kindBehindProxy(value)) || kind;
}

/** An object's `#private` fields and other hidden state, as properties. */
export class PrivateFields {
  [name: string]: unknown;
}

/** Only a class can give an object private fields, so the fields of a deep copy are kept here. */
export const copiedFields = new WeakMap<object, PrivateFields>();

export function privateFieldsOf(value: object, kind: ObjectKind): PrivateFields | undefined {
  const copied = copiedFields.get(value);
  if (copied) return copied;
  const found = classInfoOf(Reflect.getPrototypeOf(value)).fields?.read(value, kind === record);
  if (!found?.length) return undefined;
  const fields = new PrivateFields();
  for (const [name, field] of found) {
    // A class and its parent may each have a field of the same name.
    let unused = name;
    while (unused in fields) unused += "'";
    fields[unused] = field;
  }
  return fields;
}

/** An own `constructor` is data, unless it poses as a built-in class, as fake timers' dates do. */
const classOf = (value: object): unknown =>
  Object.hasOwn(value, 'constructor') && !isNative(value.constructor)
    ? Reflect.getPrototypeOf(value)?.constructor
    : value.constructor;

/** As in node:assert, the constructor decides. A built-in one is the same in every realm. */
export function isSameClass(value: object, other: object): boolean {
  if (Reflect.getPrototypeOf(value) === Reflect.getPrototypeOf(other)) return true;
  const [one, two] = [classOf(value), classOf(other)];
  return (
    one !== undefined &&
    (one === two ||
      (isNative(one) && isNative(two) && (one as Constructor).name === (two as Constructor).name))
  );
}

/** A quick test for the commonest objects, which have no class, tag or hidden state to look into. */
export const isLiteral = (value: object): boolean =>
  Reflect.getPrototypeOf(value) === Object.prototype && tagOf(value) === '[object Object]';

export const isArrayLiteral = (value: object): value is unknown[] =>
  Array.isArray(value) &&
  Reflect.getPrototypeOf(value) === Array.prototype &&
  !(Symbol.toStringTag in value) &&
  !hasHoles(value);

/** Whether it was written as a literal, in any realm, or has no prototype. */
export function isPlain(value: object): boolean {
  const prototype = Reflect.getPrototypeOf(value);
  const isBare = !prototype || (!Reflect.getPrototypeOf(prototype) && isSameClass(value, {}));
  return isBare && tagOf(value) === '[object Object]' && kindOf(value) === record;
}

/** The name of an object's class; empty if it has none. */
export function classNameOf(value: object): string {
  if (isRevoked(value)) return 'Revoked Proxy';
  for (let at = Reflect.getPrototypeOf(value); at; at = Reflect.getPrototypeOf(at)) {
    const owner = ownValue(at, 'constructor');
    const tag = ownValue(at, Symbol.toStringTag);
    const name = typeof owner === 'function' ? ownValue(owner, 'name') : tag;
    if (typeof name !== 'string' || name === '') continue;
    // The tag is the fuller name of Temporal's and Intl's classes.
    return typeof tag === 'string' && tag.endsWith(`.${name}`) ? tag : name;
  }
  return '';
}
