// Prints all that `equal` compares, for a snapshot. Users store this text, so it must not change
// between releases or Nodes. Plain data looks as it does in a snapshot of jest or vitest.
import { UsageError } from '../../base/index.js';
import { isPattern } from '../pattern.js';
import { classNameOf, isPlain, kindOf, privateFieldsOf } from '../read/classify.js';
import { domNode } from '../read/dom-types.js';
import { isObject, isRevoked, type Key } from '../read/keys.js';
import {
  boxed,
  date,
  error,
  type ObjectKind,
  regExp,
  sparseArray,
} from '../read/language-types.js';

const MAX_LENGTH = 10_000_000;
const MAX_DEPTH = 500;

/** Characters that are invisible, or that an editor or git may change. Avoids \p{C}, which varies between Nodes. */
const FRAGILE = String.raw`[\0-\x08\v-\x1f\x7f-\xa0\xad\u2000-\u200f\u2028-\u202f\u205f-\u206f\ufeff\p{Cs}]|[ \t](?=\n)`;

function escapeOf(character: string): string {
  const digits = character.charCodeAt(0).toString(16).padStart(4, '0');
  return { '\r': '\\r', '\n': '\\n' }[character] ?? `\\u${digits}`;
}

/** Backslashes are doubled only before what would read as an escape, so that `\d+` stays readable. */
function escaping(special: string): (text: string) => string {
  let patterns: [RegExp, RegExp] | undefined;
  return (text) => {
    const [backslashes, characters] = (patterns ??= [
      new RegExp(String.raw`(?<!\\)\\+(?=["nr]|u[\da-f]{4}|$|${special})`, 'gu'),
      new RegExp(special, 'gu'),
    ]);
    return text.replace(backslashes, '$&$&').replace(characters, escapeOf);
  };
}

const escaped = escaping(FRAGILE);
const oneLine = escaping(String.raw`${FRAGILE}|\n`);
const quotedKey = (text: string): string => `"${oneLine(text).replaceAll('"', '\\"')}"`;
/** A quotation mark is escaped only where it could be taken for the end of the string. */
const quoted = (text: string): string => `"${escaped(text).replace(/"(?=,\n| => )/g, '\\"')}"`;

function labelOf(key: Key): string {
  return typeof key === 'string' ? quotedKey(key) : oneLine(String(key));
}

function primitiveOf(value: unknown): string {
  if (typeof value === 'string') return quotedKey(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'function') return Object.is(value, -0) ? '-0' : oneLine(String(value));
  const name: unknown = Object.getOwnPropertyDescriptor(value, 'name')?.value;
  return typeof name === 'string' && name !== '' ? `[Function ${oneLine(name)}]` : '[Function]';
}

/** The text of an object's built-in content, if that is not a list of parts. */
function headOf(value: object, kind: ObjectKind, name: string): string | undefined {
  if (kind === error) {
    const message: unknown = Reflect.get(value, 'message');
    const text = typeof message === 'string' ? escaped(message) : primitiveOf(message);
    return `[${name}${text && ':'}${/^[^\n]/.test(text) ? ' ' : ''}${text}]`;
  }
  const primitive = kind.primitive?.(value);
  const subclass = name === 'Date' || name === 'RegExp' ? '' : `${name} `;
  if (kind === regExp)
    return subclass + (primitive as string).replace(new RegExp(FRAGILE, 'gu'), escapeOf);
  if (kind === date)
    return (
      subclass +
      (Number.isNaN(primitive) ? 'Invalid Date' : new Date(primitive as number).toISOString())
    );
  if (kind === boxed) return `[${name}: ${primitiveOf(primitive)}]`;
  return kind.primitive && `${name}(${primitiveOf(primitive)})`;
}

/** Whether the head already says what this property is. */
function isImplied(value: object, kind: ObjectKind, key: Key): boolean {
  if (kind === regExp) return key === 'lastIndex' && Reflect.get(value, key) === 0;
  if (kind !== error) return false;
  return key === 'message' || (key === 'name' && Reflect.get(value, key) === classNameOf(value));
}

class FullPrinter {
  private length = 0;
  private readonly ancestors: object[] = [];

  value(value: unknown, indent: string, pattern?: unknown): string {
    const { length } = this;
    // A part of the pattern that is not a plain object or array was compared in full, so print it instead of the value.
    const isPartial = !isObject(pattern) || isPlain(pattern) || Array.isArray(pattern);
    const text = isPartial ? this.render(value, indent, pattern) : this.render(pattern, indent);
    this.length = length + text.length + indent.length;
    this.checkRoom(0);
    return text;
  }

  private checkRoom(needed: number): void {
    if (this.length + needed <= MAX_LENGTH) return;
    throw new UsageError(
      `the value prints as more than ${MAX_LENGTH} characters: take a snapshot of a part of it`,
    );
  }

  private render(value: unknown, indent: string, pattern?: unknown): string {
    if (isRevoked(value)) return '<Revoked Proxy>';
    if (isPattern(value)) return oneLine(value.describe());
    // Nothing follows a top-level string, so its quotation marks need no escaping.
    if (typeof value === 'string' && indent === '') return `"${escaped(value)}"`;
    if (!isObject(value)) return typeof value === 'string' ? quoted(value) : primitiveOf(value);
    const { ancestors } = this;
    const at = ancestors.indexOf(value);
    if (at >= 0) return `[Circular ^${ancestors.length - at}]`;
    if (ancestors.push(value) > MAX_DEPTH) {
      throw new UsageError(
        `the value is nested over ${MAX_DEPTH} levels deep: take a snapshot of a part of it`,
      );
    }
    const text = this.object(value, kindOf(value), indent, isObject(pattern) ? pattern : undefined);
    ancestors.pop();
    return text;
  }

  private object(value: object, kind: ObjectKind, indent: string, pattern?: object): string {
    const name = oneLine(classNameOf(value));
    if (kind === domNode) {
      const lines = (kind.lines?.(value) ?? []).map(oneLine);
      if (name.endsWith('Element')) return lines.join(`\n${indent}`);
      return `${name} [${lines.map((line) => `\n${indent}  ${line}`).join('')}\n${indent}]`;
    }
    if (kind.isOpaque && !kind.summary) return `[${name || 'External'}]`;

    const inner = `${indent}  `;
    const elements = kind.elements?.(value) ?? [];
    this.checkRoom(elements.length * `\n${inner}0,`.length);
    const print = (part: unknown): string => this.value(part, inner);
    const printAt = (part: unknown, key: Key | number): string =>
      this.value(
        part,
        inner,
        pattern && Object.hasOwn(pattern, key) ? pattern[key as never] : undefined,
      );
    const keys = kind.summary ?? kind.keys(value).filter((key) => !isImplied(value, kind, key));
    const fields = kind.summary ? [] : Object.entries(privateFieldsOf(value, kind) ?? {});
    const byLabel = ([one = '']: string[], [other = '']: string[]): number =>
      Number(one > other) - Number(one < other);
    // What `equal` takes in any order is sorted, so that equal values print alike.
    const parts = [
      ...Array.from(elements, printAt),
      ...Array.from(kind.members?.(value) ?? [], print).sort(),
      ...Array.from(kind.entries?.(value) ?? [], (entry) => entry.map(print).join(' => ')).sort(),
      ...[
        ...keys.map((key) => [labelOf(key), printAt(Reflect.get(value, key), key)]).sort(byLabel),
        ...fields.map(([field, part]) => [oneLine(field), print(part)]).sort(byLabel),
      ].map((pair) => pair.join(': ')),
    ];

    const head = headOf(value, kind, name);
    if (head !== undefined && parts.length === 0) return head;
    const isList = kind.elements !== undefined || kind === sparseArray;
    const isLiteral = name === (isList ? 'Array' : 'Object');
    const label = head ?? (isLiteral ? '' : name || '[Object: null prototype]');
    const body =
      parts.map((part) => `\n${inner}${part},`).join('') + (parts[0] ? `\n${indent}` : '');
    return `${label}${label && ' '}${isList ? `[${body}]` : `{${body}}`}`;
  }
}

/**
 * Runs the value's own getters, as `equal` does, and lets their errors through. The value must match
 * `pattern`, whose matchers are printed in place of the parts that they accepted.
 */
export const showInFull = (value: unknown, pattern?: object): string =>
  new FullPrinter().value(value, '', pattern);
