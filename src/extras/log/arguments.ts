// Parses and validates the arguments that users pass to a log.
import { nearest, path as nodePath, types, url, UsageError } from '../../base/index.js';
import { restack } from '../../failure/index.js';
import { aBoolean, isPlainObject, type ValueType } from '../../should/index.js';
import { show } from '../../values/index.js';
import { textOf } from './entries/value.js';
import { DURATION, type LogOptions, RESCUE, TIMESTAMP } from './types.js';
import { isXmlName } from './xml/escape.js';
import type { Tag } from './xml/markup.js';

/** Taken at import, so that fake timers in a spec do not change the log's clock. */
const RealDate = Date;

export const now = (): string => new RealDate().toISOString();

export function refuse(message: string): never {
  throw restack(new UsageError(message));
}

export function aString(value: unknown, role: string): string {
  if (typeof value !== 'string') refuse(`${role} must be a string, but got ${show(value)}`);
  return value;
}

export function aLabel(value: unknown, role: string): string {
  return typeof value === 'number' ? String(value) : aString(value, role);
}

export function aName(value: unknown, role: string): string {
  const name = aString(value, role);
  if (isXmlName(name)) return name;
  refuse(
    `XML forbids ${show(name)} as ${role}: start with a letter or _, and go on with those, digits, - or .`,
  );
}

export function pathOf(path: unknown): string {
  if (path instanceof URL && path.protocol === 'file:') return url.fileURLToPath(path);
  if (typeof path === 'string' && path !== '') return nodePath.resolve(path);
  refuse(`openLog needs the path of a file, but got ${show(path)}`);
}

const optionKinds = new Map<string, ValueType>(
  Object.entries({
    rootName: { name: 'a name that XML allows', is: (v) => typeof v === 'string' && isXmlName(v) },
    indent: {
      name: 'a whole number from -1 to 16',
      is: (value) => Number.isInteger(value) && Number(value) >= -1 && Number(value) <= 16,
    },
    summary: aBoolean,
    errorVerdict: aBoolean,
    backtraceFilter: { name: 'a RegExp', is: types.isRegExp },
  } satisfies Record<keyof LogOptions, ValueType>),
);

export function readOptions(given: unknown = {}): LogOptions {
  if (!isPlainObject(given)) refuse(`a log's options must be an object, but got ${show(given)}`);
  for (const [name, value] of Object.entries(given)) {
    const kind = optionKinds.get(name);
    if (kind === undefined) {
      const meant = nearest(name, optionKinds.keys()) ?? [...optionKinds.keys()].join(', ');
      refuse(`a log has no option ${show(name)}. Did you mean ${meant}?`);
    }
    if (value !== undefined && !kind.is(value)) {
      refuse(`the option ${name} must be ${kind.name}, but got ${show(value)}`);
    }
  }
  return { ...given };
}

/** What a call of `section` or `element` asks for. */
export interface SectionCall extends Tag {
  text: string | undefined;
  body: (() => unknown) | undefined;
  isTimed: boolean;
  rescues: boolean;
}

export function readSectionCall(tag: string, args: readonly unknown[]): SectionCall {
  // With no prototype, __proto__ is a name like any other.
  const attributes = Object.create(null) as Record<string, string | undefined>;
  const setAttribute = (name: string, value: string | undefined): void => {
    if (name in attributes) refuse(`<${tag}> is given the attribute ${name} twice: rename one`);
    attributes[aName(name, 'the name of an attribute')] = value;
  };
  const switches = new Set<unknown>();
  const texts: string[] = [];
  let body: SectionCall['body'];

  for (const arg of args) {
    if (arg === TIMESTAMP || arg === DURATION || arg === RESCUE) switches.add(arg);
    else if (isPlainObject(arg)) {
      for (const [name, value] of Object.entries(arg)) setAttribute(name, textOf(value));
    } else if (typeof arg !== 'function') texts.push(textOf(arg));
    else if (body) refuse(`<${tag}> is given two functions, but can have only one body`);
    else body = arg as SectionCall['body'];
  }
  if (switches.has(TIMESTAMP)) setAttribute('timestamp', now());
  if (switches.has(DURATION)) setAttribute('duration_seconds', undefined);

  const text = texts.length > 0 ? texts.join(' ') : undefined;
  const [isTimed, rescues] = [switches.has(DURATION), switches.has(RESCUE)];
  return { tag, attributes, text, body, isTimed, rescues };
}
