import { show } from '../../values/index.js';
import type { ValueType } from '../table/definition.js';
import { builtIn } from '../table/table.js';
import { aNumber, optionsOf } from '../table/value-types.js';
import type { Nothing, Outcome } from '../types/outcome.js';
import { say } from './messages.js';

type Tolerance = number | { relative: number };

export interface CloseMatchers<How> {
  /** Passes when the subject is within `tolerance` of `target`; by default, 1e-13 relative. */
  close(target: number, tolerance?: Tolerance): Outcome<How, Nothing, number>;
}

const DEFAULT_TOLERANCE = { relative: 1e-13 };

const aSize: ValueType = {
  name: 'a size',
  is: (value) => Number.isFinite(value) && (value as number) >= 0,
};
const aRatio = optionsOf('{ relative }', { relative: aSize });
const aTolerance: ValueType = {
  name: 'a tolerance of 0 or more, or { relative },',
  is: (value) => aSize.is(value) || (aRatio.is(value) && 'relative' in (value as object)),
};

function deltaOf(tolerance: Tolerance, target: number): number {
  if (typeof tolerance === 'number') return tolerance;
  return Number.isFinite(target) ? tolerance.relative * Math.abs(target) : 0;
}

/** Both numbers to six digits, unless that would make them look alike. */
function rounded(...numbers: [number, number]): number[] {
  const short = numbers.map((number) => Number(number.toPrecision(6)));
  return short[0] === short[1] ? numbers : short;
}

builtIn(
  'close',
  { phrase: 'be close to', subject: aNumber, args: [aNumber], optional: [aTolerance] },
  (given, matcher, [target, tolerance = DEFAULT_TOLERANCE]: [number, Tolerance?]) => {
    const delta = deltaOf(tolerance, target);
    const distance = given === target ? 0 : Math.abs(given - target);
    say(matcher, (to) => {
      const [allowed, found] = rounded(delta, distance);
      const needsDelta = target === 0 && distance > 0 && typeof tolerance !== 'number';
      const advice = needsDelta
        ? ': nothing is relatively close to 0, so write .close(0, delta)'
        : '';
      return `expected ${show(given)} ${to} be within ${show(allowed)} of ${show(target)}, but it is ${show(found)} away${advice}`;
    });
    // Allow for rounding: 1.1 is within 0.1 of 1, but 1.1 - 1 is slightly more than 0.1.
    const rounding = Number.EPSILON * Math.max(Math.abs(given), Math.abs(target));
    return distance <= delta + Math.min(rounding, delta / 1e6);
  },
);
