// Imported by specdox/inline outside test runs too, so it must load nothing of the chain.
import { UsageError } from '../base/light.js';

/** More combinations than this are refused: they would run for minutes. */
const MOST_COMBINATIONS = 10_000_000;

/** The values that one argument of `fuzz` takes in turn. Made by `range` and `oneOf`. */
export class Choices<out T> {
  constructor(
    readonly size: number,
    readonly at: (index: number) => T,
  ) {}
}

/** The results of a function over every combination of its arguments. Made by `fuzz`. */
export class Fuzz<out Result> extends Choices<Result> {
  constructor(
    size: number,
    readonly argumentsAt: (index: number) => unknown[],
    readonly call: (args: unknown[]) => Result,
    readonly name: string,
  ) {
    super(size, (index) => call(argumentsAt(index)));
  }
}

function refuse(message: string, called: (...args: never[]) => unknown): never {
  const error = new UsageError(message);
  Error.captureStackTrace(error, called);
  throw error;
}

/** For `fuzz`: the numbers from `from` to `to`, both included, `step` apart. */
export function range(from: number, to: number, step = 1): Choices<number> {
  if (![from, to, step].every((value) => Number.isFinite(value)) || step === 0) {
    refuse(
      'range needs finite numbers and a step other than 0: write range(from, to, step?)',
      range,
    );
  }
  // Rounding must not lose the end: for range(0, 0.3, 0.1) the quotient is 2.9999999999999996.
  const steps = (to - from) / step;
  const rounding = [from, to, step].every(Number.isInteger)
    ? 0
    : (4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to))) / Math.abs(step);
  const reachesEnd = Math.abs(steps - Math.round(steps)) <= rounding;
  const size = (reachesEnd ? Math.round(steps) : Math.floor(steps)) + 1;
  if (size < 1) {
    refuse(
      `range(${from}, ${to}, ${step}) holds no number: swap its ends, or step by ${-step}`,
      range,
    );
  }
  return new Choices(size, (index) =>
    reachesEnd && index === size - 1 ? to : from + index * step,
  );
}

const choicesOf = (value: unknown): Choices<unknown> =>
  value instanceof Choices ? value : new Choices(1, () => value);

/** Plain data. As a constraint it keeps literal types, and unlike `const` leaves arrays mutable. */
type Literal = PrimitiveLiteral | [] | Literal[] | { [key: string]: Literal };
type PrimitiveLiteral = '' | 0 | (string & {}) | (number & {}) | boolean | null | undefined;
type Chosen<Value> = Value extends Choices<infer T> ? T : Value;

/** For `fuzz`: each of these values. A `range` or `oneOf` among them stands for all of its own. */
export function oneOf<Values extends Literal[]>(...values: Values): Choices<Chosen<Values[number]>>;
export function oneOf<Values extends unknown[]>(...values: Values): Choices<Chosen<Values[number]>>;
export function oneOf(...values: unknown[]): Choices<unknown> {
  if (values.length === 0) refuse('oneOf needs at least one value: write oneOf(a, b, …)', oneOf);
  let size = 0;
  const parts = values
    .map(choicesOf)
    .map((part) => ({ part, start: (size += part.size) - part.size }));
  return new Choices(size, (index) => {
    const found =
      size === parts.length ? parts[index] : parts.findLast(({ start }) => start <= index);
    return found?.part.at(index - found.start);
  });
}

/** Stands for the results of `fn` over every combination of values, `range`s and `oneOf`s. */
export function fuzz<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  ...args: NoInfer<{ [Index in keyof Args]: Args[Index] | Choices<Args[Index]> }>
): Fuzz<Result> {
  if (typeof fn !== 'function') refuse('fuzz needs a function: write fuzz(fn, …args)', fuzz);
  const choices = args.map(choicesOf);
  const size = choices.reduce((product, choice) => product * choice.size, 1);
  if (size > MOST_COMBINATIONS) {
    const message = `fuzz has ${size} combinations, and the limit is ${MOST_COMBINATIONS}`;
    refuse(`${message}: narrow a range, or give it a larger step`, fuzz);
  }
  const argumentsAt = (index: number): unknown[] => {
    let stride = size;
    return choices.map((choice) => {
      stride /= choice.size;
      return choice.at(Math.floor(index / stride) % choice.size);
    });
  };
  return new Fuzz(size, argumentsAt, (given) => fn(...(given as Args)), fn.name || 'the function');
}
