import { types } from '../../base/index.js';

export const isTextPattern = (value: unknown): value is string | RegExp =>
  typeof value === 'string' || types.isRegExp(value);

/** `search`, because `test` on a global RegExp starts where its last use stopped. */
export const matchesText = (text: string, pattern: string | RegExp): boolean =>
  typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0;
