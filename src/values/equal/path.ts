import { isName, quote } from '../show/text.js';
import type { Key } from '../read/keys.js';

/** A place in a value. Most are never printed, so a step is an index or gives its text when asked. */
export interface Path {
  parent: Path | undefined;
  step: number | (() => string);
  depth: number;
}

const STEPS_AT_EACH_END = 8;
const KEY_WIDTH = 60;

export function stepToKey(key: Key, isPrivate: boolean): string {
  if (typeof key === 'symbol')
    return `[Symbol(${quote(key.description ?? '', KEY_WIDTH).slice(1, -1)})]`;
  if (isPrivate || (isName(key) && key.length <= KEY_WIDTH)) return `.${key}`;
  return `[${/^(0|[1-9]\d{0,9})$/.test(key) ? key : quote(key, KEY_WIDTH)}]`;
}

export function textOf(path: Path | undefined): string {
  const steps: Path['step'][] = [];
  for (let at = path; at; at = at.parent) steps.push(at.step);
  const skipped = steps.length - 2 * STEPS_AT_EACH_END;
  if (skipped > 1) steps.splice(STEPS_AT_EACH_END, skipped, () => `<${skipped} more steps>`);
  return steps
    .reverse()
    .map((step) => (typeof step === 'number' ? `[${step}]` : step()))
    .join('');
}
