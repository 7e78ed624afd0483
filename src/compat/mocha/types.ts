/** Milliseconds, or a text such as `'2s'`. */
export type Duration = number | string;

export type Done = (error?: unknown) => void;

/** The function of a test or hook. If it takes `done`, it ends when it calls `done`. */
export type Body = (this: Context, done: Done) => unknown;

/** Each method returns its limit, or sets the limit if given an argument. */
export interface Limits {
  timeout(): number;
  /** 0 is no limit. */
  timeout(duration: Duration): this;
  slow(): number;
  /** A test that takes longer gets a note in the report, if `--slow` was given too. */
  slow(duration: Duration): this;
  retries(): number;
  /** How often a failed test is run again, with its `beforeEach` and `afterEach` hooks. */
  retries(count: number): this;
}

/** The `this` of tests and hooks. Nested suites inherit what a suite stores on it. */
export interface Context extends Limits {
  /** The test or hook that is running. */
  test?: Runnable | undefined;
  /** In a hook, the test that the hook runs for. */
  currentTest?: Runnable | undefined;
  runnable(): Runnable;
  /** Stops here and marks the test as skipped; in `before`, the whole suite. */
  skip(): never;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- suites keep anything here
  [key: string]: any;
}

export interface Member extends Limits {
  title: string;
  readonly parent: Suite | undefined;
  readonly file: string | undefined;
  readonly ctx: Context;
  pending: boolean;
  isPending(): boolean;
  titlePath(): string[];
  fullTitle(): string;
}

/** A test or a hook. */
export interface Runnable extends Member {
  readonly type: 'test' | 'hook';
  readonly parent: Suite;
  fn: Body | undefined;
  /** Set once a test has its result. */
  state?: 'passed' | 'failed' | 'pending' | undefined;
  err?: unknown;
  duration?: number;
  /** The source of its function. */
  body: string;
  currentRetry(): number;
  /** Starts its timeout over. */
  resetTimeout(): void;
  /** Only on hooks. Reports a failure without stopping the suite. */
  error?: (thrown: unknown) => void;
  isPassed(): boolean;
  isFailed(): boolean;
  skip(): never;
}

/** The `this` of a `describe`. */
export interface Suite extends Member {
  readonly root: boolean;
  readonly tests: readonly Runnable[];
  readonly suites: readonly Suite[];
  /** Visits its tests, and then those of its nested suites. */
  eachTest(visit: (test: Runnable) => void): this;
  /** How many tests it and its nested suites have. */
  total(): number;
  bail(): boolean;
  /** Whether the first failed test ends this suite. */
  bail(bails: boolean): this;
  beforeAll: HookWord;
  afterAll: HookWord;
  beforeEach: HookWord;
  afterEach: HookWord;
}

export type SuiteWord = (title: string, body?: (this: Suite) => unknown) => Suite;
export type TestWord = (title: string, body?: Body) => Runnable;
export type WithForms<Word> = Word & { skip: Word; only: Word };

export interface HookWord {
  (body: Body): Runnable;
  (title: string, body: Body): Runnable;
}
