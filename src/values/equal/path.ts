import { PrivateFields } from '../read/classify.js';
import type { Key } from '../read/keys.js';
import { isName, quote } from '../show/text.js';

interface Property {
  /** The actual value, which may lack the key. */
  holder: object;
  key: Key;
}

/** An index, a property, or a function that gives the step's text. The text is lazy, since few steps are printed. */
export type PathStep = number | Property | (() => string);

/** A place in a value. */
export interface ValuePath {
  parent: ValuePath | undefined;
  step: PathStep;
  depth: number;
  /** The actual and the expected value there, if both have one. */
  values?: unknown[];
}

export const below = (parent: ValuePath | undefined, step: PathStep): ValuePath => ({
  parent,
  step,
  depth: (parent?.depth ?? 0) + 1,
});

const STEPS_AT_EACH_END = 8;
const KEY_WIDTH = 60;

function textOfStep(step: PathStep): string {
  if (typeof step === 'number') return `[${step}]`;
  if (typeof step === 'function') return step();
  const { holder, key } = step;
  if (typeof key === 'symbol')
    return `[Symbol(${quote(key.description ?? '', KEY_WIDTH).slice(1, -1)})]`;
  if (holder instanceof PrivateFields || (isName(key) && key.length <= KEY_WIDTH)) return `.${key}`;
  return `[${/^(0|[1-9]\d{0,9})$/.test(key) ? key : quote(key, KEY_WIDTH)}]`;
}

export function textOf(path: ValuePath | undefined): string {
  const steps: PathStep[] = [];
  for (let at = path; at; at = at.parent) steps.push(at.step);
  const skipped = steps.length - 2 * STEPS_AT_EACH_END;
  if (skipped > 1) steps.splice(STEPS_AT_EACH_END, skipped, () => `<${skipped} more steps>`);
  return steps.reverse().map(textOfStep).join('');
}
