import { inspect } from 'node:util';

/** A value as one short line, for a sentence. Never throws, and runs no getter. */
export function show(value: unknown): string {
  return inspect(value, { breakLength: Infinity, compact: true }).replace(/\n\s+at .*/gs, '');
}
