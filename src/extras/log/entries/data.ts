import { types, util } from '../../../base/index.js';
import { isError } from '../../../failure/index.js';
import { isIterable, isPlainObject } from '../../../should/index.js';
import { isObject, ownKeys, showProperty } from '../../../values/index.js';
import { refuse } from '../arguments.js';
import type { LogElement } from '../xml/markup.js';
import { type FrameFilter, textOf, valueEntry } from './value.js';

/** An iterable that does not know its size has to be read first, and it may never end. */
const MOST_UNCOUNTED_ITEMS = 1_000_000;

/** What `data` logs of a value: its members one by one, or else its text. */
interface Contents {
  size?: number;
  members?: Iterable<LogElement>;
  text?: string;
}

function* mapped<T>(
  items: Iterable<T>,
  entryOf: (item: T, index: number) => LogElement,
): Generator<LogElement> {
  let index = 0;
  for (const item of items) yield entryOf(item, index++);
}

function readAll(iterable: Iterable<unknown>): unknown[] {
  const items: unknown[] = [];
  for (const item of iterable) {
    if (items.push(item) <= MOST_UNCOUNTED_ITEMS) continue;
    refuse(`data reads at most ${MOST_UNCOUNTED_ITEMS} items of an iterable: pass it an array`);
  }
  return items;
}

/** A getter is named, not run: logging should not change what it logs. */
function propertyEntry(holder: object, key: string | symbol, filter: FrameFilter): LogElement {
  const property = Object.getOwnPropertyDescriptor(holder, key) ?? { value: undefined };
  if ('value' in property) return valueEntry('value', property.value, filter);
  return { tag: 'value', attributes: { type: 'accessor' }, text: showProperty(holder, key) };
}

export function contentsOf(value: unknown, filter: FrameFilter): Contents {
  const pair = (key: unknown, held: LogElement): LogElement => ({
    tag: 'pair',
    children: [valueEntry('key', key, filter), held],
  });
  const list = (items: Iterable<unknown>, size: number): Contents => ({
    size,
    members: mapped(items, (item, index) => valueEntry('item', item, filter, index)),
  });

  if (typeof value === 'string') return { size: value.length, text: value };
  if (!isObject(value)) return { text: textOf(value, filter) };
  if (types.isMap(value)) {
    const members = mapped(value, ([key, held]) => pair(key, valueEntry('value', held, filter)));
    return { size: value.size, members };
  }
  if (types.isSet(value)) return list(value, value.size);
  if (Array.isArray(value) || types.isTypedArray(value)) return list(value, value.length);
  if (isIterable(value)) {
    const items = readAll(value);
    return list(items, items.length);
  }
  const keys = ownKeys(value);
  // Log a date, promise, error or URL as text, since its properties are not its content.
  const isOpaque =
    keys.every((key) => typeof key === 'symbol') || isError(value) || util.inspect.custom in value;
  if (isOpaque && !isPlainObject(value)) return { text: textOf(value, filter) };
  const members = mapped(keys, (key) => pair(key, propertyEntry(value, key, filter)));
  return { size: keys.length, members };
}
