// The kinds of web, Intl, Temporal and Node classes. Node keeps their internal state under symbols, so
// only their string keys count.
import { entryIn, util } from '../../base/index.js';
import { error, kind, noKeys, type ObjectKind, opaque } from './language-types.js';

/** A copy of a polyfill's object gets methods that fail on it, so a twin of Node's own class is read instead. */
const twins = new WeakMap<object, object>();
const readable = <Value extends object>(value: Value): Value =>
  (twins.get(value) ?? value) as Value;

function withTwin<Value>(copyOf: (value: Value) => object): (value: Value) => object {
  return (value) => {
    const copy = copyOf(value);
    twins.set(copy, copyOf(value));
    return copy;
  };
}

const text = kind<{ toString(): string }>({
  keys: Object.keys,
  primitive: (value) => readable(value).toString(),
});

interface FormFields extends Iterable<[string, unknown]> {
  append(name: string, value: unknown): void;
}

const fields = (create: () => FormFields): ObjectKind =>
  kind<FormFields>({
    keys: Object.keys,
    entries(value) {
      const lists = new Map<string, unknown[]>();
      for (const [name, item] of readable(value)) entryIn(lists, name, () => []).push(item);
      return new Map([...lists].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
    },
    emptyCopy: withTwin((value) => {
      const copy = create();
      for (const [name, item] of value) copy.append(name, item);
      return copy;
    }),
  });

const formatter = kind<Intl.Collator>({
  keys: Object.keys,
  primitive: (value) => JSON.stringify(value.resolvedOptions()),
});

const unreadable = (...summary: string[]): ObjectKind => ({ ...opaque, summary });

const byTag = new Map<string, ObjectKind>([
  ['URL', { ...text, emptyCopy: withTwin((value: URL) => new URL(value.href)) }],
  [
    'URLSearchParams',
    { ...text, emptyCopy: withTwin((value: URLSearchParams) => new URLSearchParams(value)) },
  ],
  ['Headers', fields(() => new Headers())],
  ['FormData', fields(() => new FormData())],
  ['Intl.Locale', text],
  ['KeyObject', { keys: Object.keys, same: isSameKey, summary: ['type'] }],
  ['CryptoKey', { keys: noKeys, same: util.isDeepStrictEqual, summary: ['type'] }],
  ['Request', unreadable('method', 'url')],
  ['Response', unreadable('status')],
  ['Blob', unreadable('size', 'type')],
  ['File', unreadable('name', 'size')],
  ['AbortSignal', unreadable('aborted')],
  ['AbortController', opaque],
  ['DOMException', error],
]);

function isSameKey(key: { equals(other: object): boolean }, other: object): boolean {
  return key.equals(other);
}

/** The kind of a web or Node class, by its `Symbol.toStringTag`, which polyfills share. */
export function kindOfTag(tag: string): ObjectKind | undefined {
  if (/^Temporal\.(?!Now)/.test(tag)) return text;
  if (/^(Readable|Writable|Transform)Stream/.test(tag)) return opaque;
  return byTag.get(tag) ?? (tag.startsWith('Intl.') ? formatter : undefined);
}
