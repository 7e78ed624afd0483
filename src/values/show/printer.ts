// Prints in util.inspect's style. That function itself will not do: it has no budget, so a shared
// structure takes for ever, and it shows neither #private fields nor invisible characters.
import { types, util } from '../../base/index.js';
import { isPattern } from '../pattern.js';
import { classNameOf, kindOf, PrivateFields, privateFieldsOf } from '../read/classify.js';
import { domNode } from '../read/dom-types.js';
import { isObject, isRevoked, type Key } from '../read/keys.js';
import {
  boxed,
  date,
  error,
  type ObjectKind,
  record,
  regExp,
  sparseArray,
} from '../read/language-types.js';
import { errorNameOf, showBuffer, showCustom, showFunction, TEXT_WIDTH } from './special.js';
import { clip, countedMore, isName, quote } from './text.js';

/** No new item is begun after this many columns. */
const BUDGET = 80;
const MAX_DEPTH = 4;
const MIN_TEXT_WIDTH = 24;

/** Keys that count as content, but are printed in another way or not at all. */
const IMPLIED_KEYS = new Map<ObjectKind, Key[]>([
  [error, ['name', 'message']],
  [regExp, ['lastIndex']],
  [sparseArray, ['length']],
]);

/** The key or index with which to start an object, so that two that differ late do not print alike. */
export const focus = new Map<unknown, Key | number>();

type Item = () => string;

/** A run of things to list. `count` is how many there are, so that the rest need not be visited. */
interface ItemRun {
  count: number;
  items: Iterable<Item>;
}

function itemsOf<Part>(
  count: number,
  parts: Iterable<Part>,
  print: (part: Part) => string,
): ItemRun {
  function* items(): Iterable<Item> {
    for (const part of parts) yield () => print(part);
  }
  return { count, items: items() };
}

const startingWith = (first: Key, keys: Key[]): Key[] =>
  keys.includes(first) ? [first, ...keys.filter((key) => key !== first)] : keys;

class ShortPrinter {
  private left = BUDGET;
  private readonly ancestors: object[] = [];

  value(value: unknown): string {
    const { left, ancestors } = this;
    const depth = ancestors.length;
    let text;
    try {
      text = this.render(value);
    } catch {
      text = '<unreadable>';
    }
    ancestors.length = depth;
    this.left = left - text.length;
    return text;
  }

  /** Runs no getter, except the inherited ones that a kind names as its content. */
  property(holder: object, key: Key): string {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (!descriptor) return this.value(holder[key as never]);
    if ('value' in descriptor) return this.value(descriptor.value);
    return `[${[descriptor.get && 'Getter', descriptor.set && 'Setter'].filter(Boolean).join('/')}]`;
  }

  private get textWidth(): number {
    return Math.max(this.left, MIN_TEXT_WIDTH);
  }

  private render(value: unknown): string {
    if (isRevoked(value)) return '<Revoked Proxy>';
    if (isPattern(value)) return clip(value.describe(), 2 * TEXT_WIDTH);
    if (typeof value === 'string') return quote(value, this.textWidth);
    if (typeof value === 'function') return showFunction(value);
    if (!isObject(value)) return clip(util.inspect(value), TEXT_WIDTH);
    if (value === globalThis) return 'document' in value ? '[Window]' : '[globalThis]';
    if (this.ancestors.includes(value)) return '[Circular]';
    this.ancestors.push(value);
    const kind = kindOf(value);
    if (Buffer.isBuffer(value) && kind.bytes) return showBuffer(value);
    return (kind === record && showCustom(value)) || this.object(value, kind);
  }

  private object(value: object, kind: ObjectKind): string {
    const name = clip(classNameOf(value), TEXT_WIDTH);
    if (kind.summary) return `${name} ${this.list('{}', [this.properties(value, kind.summary)])}`;
    if (kind.isOpaque) return `[${name || 'External'}]`;

    const lead = this.lead(value, kind, name);
    if (this.ancestors.length > MAX_DEPTH && !focus.has(value))
      return lead ?? `[${name || 'Object'}]`;
    const keys = kind.keys(value).filter((key) => !IMPLIED_KEYS.get(kind)?.includes(key));
    const fields = privateFieldsOf(value, kind) ?? new PrivateFields();
    const first = focus.get(value) as Key;
    const rest = [
      this.properties(value, startingWith(first, keys)),
      this.properties(fields, startingWith(first, Object.keys(fields))),
    ];
    if (Object.hasOwn(fields, first)) rest.reverse();
    if (lead !== undefined) {
      this.left -= lead.length;
      return rest.some(({ count }) => count > 0) ? `${lead} ${this.list('{}', rest)}` : lead;
    }

    const content = this.content(value, kind);
    const isList = kind.elements !== undefined || kind === sparseArray;
    const size =
      kind === sparseArray
        ? (value as unknown[]).length
        : (kind.elements?.(value).length ?? content?.count);
    const isLiteral = name === (isList ? 'Array' : 'Object') && kind !== sparseArray;
    const label = isLiteral
      ? ''
      : `${name || '[Object: null prototype]'}${size === undefined ? '' : `(${size})`} `;
    this.left -= label.length;
    return label + this.list(isList ? '[]' : '{}', content ? [content, ...rest] : rest);
  }

  /** The text for a value that is not written as a list of its parts. */
  private lead(value: object, kind: ObjectKind, name: string): string | undefined {
    const primitive = kind.primitive?.(value);
    if (kind === error) {
      const message = clip(String(Reflect.get(value, 'message')), this.textWidth);
      return `[${errorNameOf(value)}${message && ': '}${message}]`;
    }
    if (kind === date)
      return Number.isNaN(primitive) ? 'Invalid Date' : new Date(primitive as number).toISOString();
    if (kind === regExp) return clip(primitive as string, this.textWidth);
    if (kind === domNode && name.endsWith('Element'))
      return clip(primitive as string, this.textWidth);
    if (kind === boxed) return `[${name}: ${this.value(primitive)}]`;
    return kind.primitive && `${name}(${this.value(primitive)})`;
  }

  private content(value: object, kind: ObjectKind): ItemRun | undefined {
    const print = (part: unknown): string => this.value(part);
    if (kind.members) {
      const size = Reflect.get(
        types.isProxy(value) ? value : Set.prototype,
        'size',
        value,
      ) as number;
      return itemsOf(size, kind.members(value), print);
    }
    if (kind.entries) {
      const entries = kind.entries(value);
      return itemsOf(entries.size, entries, (entry) => entry.map(print).join(' => '));
    }
    const elements = kind.elements?.(value);
    if (!elements) return undefined;
    const start = focus.get(value);
    if (typeof start !== 'number' || start < 1)
      return itemsOf(elements.length, Array.prototype.values.call(elements), print);
    const shown = Array.prototype.slice.call(elements, start, start + BUDGET) as unknown[];
    const skipped = Math.min(start, elements.length);
    const { items } = itemsOf(0, shown, print);
    return { count: elements.length - skipped + 1, items: [() => `<${skipped} before>`, ...items] };
  }

  private properties(holder: object, keys: Key[]): ItemRun {
    return itemsOf(keys.length, keys, (key) => {
      const isBare = typeof key === 'string' && (holder instanceof PrivateFields || isName(key));
      const label = isBare ? clip(key, this.textWidth) : this.value(key);
      if (isBare) this.left -= label.length;
      return `${typeof key === 'symbol' ? `[${label}]` : label}: ${this.property(holder, key)}`;
    });
  }

  private list([open, close]: string, runs: ItemRun[]): string {
    const texts: string[] = [];
    for (const { items } of runs) {
      for (const item of items) {
        if (this.left <= 0) break;
        this.left -= ', '.length;
        texts.push(item());
      }
    }
    const rest = runs.reduce((sum, { count }) => sum + count, -texts.length);
    if (rest > 0) texts.push(`... ${countedMore(rest, 'item')}`);
    return texts.length > 0 ? `${open} ${texts.join(', ')} ${close}` : `${open}${close}`;
  }
}

const MAX_LENGTH = 200;

/** A value as one short line, for a sentence. Never throws, and runs no getter. */
export function show(value: unknown): string {
  return clip(new ShortPrinter().value(value), MAX_LENGTH);
}

/** Like `show(holder[key])`, but a getter is named rather than run. */
export function showProperty(holder: object, key: Key): string {
  return clip(new ShortPrinter().property(holder, key), MAX_LENGTH);
}
