import { Printer } from './printer.js';
import { clip } from './text.js';
import type { Key } from '../read/keys.js';

const MAX_LENGTH = 200;

/** A value as one short line, for a sentence. Never throws, and runs no getter. */
export function show(value: unknown): string {
  return clip(new Printer().value(value), MAX_LENGTH);
}

/** Like `show(holder[key])`, but a getter is named rather than run. */
export function showProperty(holder: object, key: Key): string {
  return clip(new Printer().property(holder, key), MAX_LENGTH);
}
