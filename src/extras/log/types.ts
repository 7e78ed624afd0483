import type { BooleanChain } from '../../should/index.js';

export interface LogOptions {
  /** The name of the root element. Default: `log`. */
  rootName?: string | undefined;
  /** Spaces for each level; 0 for none, and -1 for a file of one line. Default: 2. */
  indent?: number | undefined;
  /** Puts the counts of verdicts, failures and errors first in the file. Default: false. */
  summary?: boolean | undefined;
  /** Adds a last verdict, `error_count`, that no error was logged. Default: false. */
  errorVerdict?: boolean | undefined;
  /** Frames that match are left out of backtraces. */
  backtraceFilter?: RegExp | undefined;
}

/** The union of the arguments' types, without `any` and `unknown`, which would swallow the rest. */
type Known<Args extends readonly unknown[]> = {
  [Index in keyof Args]: unknown extends Args[Index] ? never : Args[Index];
}[number];

type BodyIn<Args extends readonly unknown[]> = Extract<Known<Args>, () => unknown>;

type IfRescued<Args extends readonly unknown[]> =
  typeof RESCUE extends Extract<Known<Args>, symbol> ? undefined : never;

/** What is given for a body that returns `Result`, or else gives `Instead`. */
export type LogResult<Result, Instead = never> = [Result] extends [never]
  ? Instead
  : Result extends PromiseLike<infer Value>
    ? Promise<Value | Instead>
    : Result | Instead;

/** What the body among `Args` returns, or undefined if there is none or it may be rescued. */
type SectionResult<Args extends readonly unknown[]> = [BodyIn<Args>] extends [never]
  ? undefined
  : LogResult<ReturnType<BodyIn<Args>>, IfRescued<Args>>;

/** An open log. Each method writes in the section that is running, and works unbound too. */
export interface Log {
  /**
   * Logs a named section. In any order: plain objects give attributes; `TIMESTAMP`, `DURATION` and
   * `RESCUE` switch those on; a function is the body, whose result is returned; the rest is text.
   */
  readonly section: <const Args extends readonly unknown[]>(
    name: string | number,
    ...args: Args
  ) => SectionResult<Args>;
  /** Logs an element of your own. It takes the same arguments as `section`. */
  readonly element: <const Args extends readonly unknown[]>(
    tag: string,
    ...args: Args
  ) => SectionResult<Args>;
  /** Logs a value with its type and size: pairs for a Map or object, items for an iterable. */
  readonly data: (name: string | number, value: unknown) => void;
  /** Logs text on lines of its own, or with `verbatim` exactly as it is. */
  readonly pre: (text: string, options?: { verbatim?: boolean | undefined }) => void;
  /** Logs text as CDATA. */
  readonly cdata: (text: string) => void;
  /** Logs an XML comment. */
  readonly comment: (text: string) => void;
  /**
   * Starts a chain like `should(subject)`, whose check is logged and returns a boolean. If it fails
   * the spec goes on, and fails at its end. Each `id` may be used once in a log.
   */
  readonly verdict: <T>(id: string | number, subject: T) => BooleanChain<T>;
}

/** Gives a section a `timestamp` attribute: when it began, in ISO 8601. */
export const TIMESTAMP = Symbol('TIMESTAMP');
/** Gives a section a `duration_seconds` attribute: how long its body took. */
export const DURATION = Symbol('DURATION');
/** Makes an exception end its section only. It is logged, and the section returns undefined. */
export const RESCUE = Symbol('RESCUE');
