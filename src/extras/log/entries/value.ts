import { isOn, types, util } from '../../../base/index.js';
import { userFrames } from '../../../failure/index.js';
import { Pattern, show } from '../../../values/index.js';
import type { LogElement } from '../xml/markup.js';

const IN_FULL = { depth: 10, maxArrayLength: null, maxStringLength: null, colors: false };

/** The option `backtraceFilter`. */
export type FrameFilter = RegExp | undefined;

/** Node's frames and specdox's are left out, and so are those that the filter matches. */
export function isFrameKept(frame: string, filter: FrameFilter): boolean {
  // Unlike `test`, `search` keeps no state in a global RegExp.
  if (filter && frame.search(filter) >= 0) return false;
  return isOn('SPECDOX_FULL_TRACE') || userFrames({ stack: ` at ${frame}` }).length > 0;
}

/** Matches a stack frame in inspected text. Strings there are quoted, so no line of a string can match. */
const FRAME = /\n +at (.*(?::\d+:\d+\)?|\((?:<anonymous>|index \d+)\)))(?=(?: \{|,)?$)/gm;

/** A string as it is, and anything else as it would be written in code. */
export function textOf(value: unknown, filter?: FrameFilter): string {
  if (typeof value === 'string') return value;
  // Some Nodes would print the promise's async context as well.
  if (types.isPromise(value)) return show(value);
  try {
    return util
      .inspect(value, IN_FULL)
      .replace(FRAME, (line, frame: string) => (isFrameKept(frame, filter) ? line : ''));
  } catch {
    return show(value);
  }
}

/** The name of an object's class, or what `typeof` says of anything else. */
export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value;
  if (value instanceof Pattern) return 'matcher';
  try {
    const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: unknown } } | null;
    const name = prototype?.constructor?.name;
    if (typeof name === 'string' && name !== '') return name;
    return Object.prototype.toString.call(value).slice('[object '.length, -1);
  } catch {
    return 'Object';
  }
}

export function valueEntry(
  tag: string,
  value: unknown,
  filter: FrameFilter,
  index?: number,
): LogElement {
  return { tag, attributes: { index, type: typeOf(value) }, text: textOf(value, filter) };
}
