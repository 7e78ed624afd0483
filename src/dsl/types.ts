import type { TestContext, TestOptions } from 'node:test';

/** The options of node:test, and specdox's own. */
export interface Options extends TestOptions {
  /** `false` turns off the guards for unfinished chains, open promises and swallowed failures. */
  strict?: boolean;
  /** `false` runs without the `setup` and `teardown` hooks. */
  setup?: boolean;
  /** How many more times a spec that fails is tried. One that passes then is marked flaky. */
  retry?: number | undefined;
  /** Whether it runs at the same time as its concurrent neighbours. A context passes this on. */
  concurrent?: boolean | undefined;
  /** Names by which `--tag` chooses specs. A context passes them on. */
  tags?: readonly string[] | undefined;
  /** The spec must fail. A string says why; anything that `assert.throws` takes says with what. */
  expectFailure?: boolean | string | { label?: string; match?: unknown } | object | undefined;
}

export interface HookOptions {
  /** Milliseconds after which the hook fails. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** A string, or a class or function, which stands for its name. */
export type Title =
  string | ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);

export type Done = (error?: unknown) => void;
export type SpecBody = (t: TestContext, done: Done) => unknown;
/** `run` runs the spec with its setups and teardowns. It resolves even if they fail. */
export type AroundBody = (run: () => Promise<void>, t: TestContext) => unknown;

/** What node:test tells the body of a context, and its `beforeAll` and `afterAll`. */
export interface ContextInfo {
  readonly name: string;
  readonly signal: AbortSignal;
}
export type ContextBody = (context: ContextInfo) => unknown;
export type ContextHook = (context: ContextInfo, done: Done) => unknown;

/** The body gets node:test's context after the row's values, but only if the row's length is known. */
type Spread<Row extends readonly unknown[], Extra> = number extends Row['length']
  ? Row
  : [...Row, Extra];

interface ForRows<Args extends readonly unknown[]> {
  (title: string, body?: (...args: Args) => unknown): void;
  (title: string, options: Options, body?: (...args: Args) => unknown): void;
}

export interface Definer<Body, Extra> {
  (title: Title, body?: Body): void;
  (title: Title, options: Options | undefined, body?: Body): void;
  /** One for each line of a table whose first line names the fields; `$field` in the title shows one. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a template cannot tell their types
  each<Row = Record<string, any>>(
    table: TemplateStringsArray,
    ...cells: unknown[]
  ): ForRows<[row: Row, context: Extra]>;
  /** One for each row, spread over the body's parameters; `%s` in the title shows a value. */
  each<Row extends readonly unknown[] | []>(
    rows: Iterable<Row> & object,
  ): ForRows<Spread<Row, Extra>>;
  /** One for each row; `%s` or `$field` in the title shows a value. */
  each<Row>(rows: Iterable<Row> & object): ForRows<[row: Row, context: Extra]>;
  /** Listed and counted as disabled, but not run. */
  skip: Definer<Body, Extra>;
  /** Disabled if `condition` is truthy. */
  skipIf(condition: unknown): Definer<Body, Extra>;
  /** Disabled unless `condition` is truthy. */
  runIf(condition: unknown): Definer<Body, Extra>;
  /** A spec runs together with its concurrent neighbours. In a context, all specs are concurrent. */
  concurrent: Definer<Body, Extra>;
  /** Counted as pending. A body is run, but cannot fail the run. */
  todo: Definer<Body, Extra>;
  /** Disables the other specs of its file. It is an error when `CI` is set. */
  only: Definer<Body, Extra>;
}
