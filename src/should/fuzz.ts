// Imported by specdox/inline outside test runs too, so it must load nothing of the chain.
import { UsageError } from './errors.js';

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
export class Fuzz<out Result> {
  constructor(
    readonly size: number,
    readonly argumentsAt: (index: number) => unknown[],
    readonly call: (args: unknown[]) => Result,
    readonly name: string,
  ) {}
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
  // The allowance keeps the end of range(0, 0.3, 0.1), whose quotient is 2.9999999999999996.
  const size = Math.floor((to - from) / step + 1e-9) + 1;
  if (size < 1) {
    refuse(`range(${from}, ${to}, ${step}) holds no number: write a step of ${-step}`, range);
  }
  const bounded = step > 0 ? Math.min : Math.max;
  return new Choices(size, (index) => bounded(from + index * step, to));
}

/** For `fuzz`: each of these values. */
export function oneOf<const T>(...values: T[]): Choices<T> {
  if (values.length === 0) refuse('oneOf needs at least one value: write oneOf(a, b, …)', oneOf);
  return new Choices(values.length, (index) => values[index] as T);
}

/** Stands for the results of `fn` over every combination of values, `range`s and `oneOf`s. */
export function fuzz<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  ...args: NoInfer<{ [Index in keyof Args]: Args[Index] | Choices<Args[Index]> }>
): Fuzz<Result> {
  if (typeof fn !== 'function') refuse('fuzz needs a function: write fuzz(fn, …args)', fuzz);
  const choices = args.map((arg): Choices<unknown> => (arg instanceof Choices ? arg : oneOf(arg)));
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
