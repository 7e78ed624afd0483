/** Two multi-line texts that differ, cut to a window around the first difference. */
export interface TextPair {
  /** Where they are in the compared values; empty when they are the values themselves. */
  path: string;
  actual: string;
  expected: string;
  /** The line number, from 1, at which both windows start. */
  firstLine: number;
  /** Lines after each window that were left out. */
  omittedLines: { actual: number; expected: number };
  /** Set when the texts are not the user's strings, but outlines of two objects around the properties that differ. */
  outline?: true;
}

/** How two values differ, cut to a limited size. */
export interface Comparison {
  /** One line each: `.users[41].name: expected 'Ann', got 'Anne'`. */
  differences: string[];
  omittedDifferences: number;
  texts: TextPair[];
}

/** A thrown value, as JSON-safe text of limited size. The strings are not escaped for output. */
export interface Problem extends Partial<Comparison> {
  /** A `failure` is a check that did not hold. Anything else is an `error`. */
  kind: 'failure' | 'error';
  /** The error's class, such as `RangeError`; empty for a thrown value that is not an error. */
  name: string;
  /** The message, without the lines that `differences` holds. */
  message: string;
  /** The stack's frames as V8 wrote them, each without its leading `at `. None is filtered out. */
  frames: string[];
  /** The hook that was running, such as `setup`. */
  during?: string;
  /** An error's own data, such as `code`, as names and shown values. */
  properties?: [name: string, value: string][];
  /** Local variables at the failing line, with SPECDOX_VARS=1. */
  variables?: [name: string, value: string][];
  cause?: Problem;
  /** The members of an AggregateError, and how many more there were. */
  errors?: Problem[];
  omittedErrors?: number;
}

/** Something that a spec or hook threw. */
export interface Caught {
  thrown: unknown;
  during?: string | undefined;
}
