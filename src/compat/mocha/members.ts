// The objects that mocha tests see: `this`, `this.test`, and the results of `describe` and `it`.
import type { Place } from '../../protocol/index.js';
import { milliseconds, rootLimits } from './settings.js';
import type * as Public from './types.js';

/** What `skip()` throws, to stop the function that called it. */
export class Skip extends Error {}

/** What suites, tests and hooks have in common. Each starts with the limits of its suite. */
export abstract class Member {
  abstract readonly ctx: Public.Context;
  abstract readonly parent: Public.Suite | undefined;
  pending = false;
  isOnly = false;
  // Private in mocha, but suites use them by these names.
  _timeout: number;
  _slow: number;
  _retries: number;

  constructor(
    public title: string,
    readonly file: string | undefined,
    outer: Public.Suite | undefined,
  ) {
    this._timeout = outer?.timeout() ?? rootLimits.timeout;
    this._slow = outer?.slow() ?? rootLimits.slow;
    this._retries = outer?.retries() ?? rootLimits.retries;
  }

  protected abstract timeoutChanged(): void;

  timeout(): number;
  timeout(duration: Public.Duration): this;
  timeout(duration?: Public.Duration): number | this {
    if (duration === undefined) return this._timeout;
    this._timeout = milliseconds(duration);
    this.timeoutChanged();
    return this;
  }

  slow(): number;
  slow(duration: Public.Duration): this;
  slow(duration?: Public.Duration): number | this {
    if (duration === undefined) return this._slow;
    this._slow = milliseconds(duration);
    return this;
  }

  retries(): number;
  retries(count: number): this;
  retries(count?: number): number | this {
    if (count === undefined) return this._retries;
    this._retries = count;
    return this;
  }

  isPending(): boolean {
    return this.pending || this.parent?.isPending() === true;
  }

  titlePath(): string[] {
    return [...(this.parent?.titlePath() ?? []), this.title];
  }

  fullTitle(): string {
    return this.titlePath().join(' ');
  }
}

/** A call of a runnable's function that is not over yet. */
export interface Call {
  restartClock(): void;
  skipped(): void;
}

export class Runnable extends Member implements Public.Runnable {
  readonly ctx: Public.Context;
  state: Public.Runnable['state'];
  err: unknown;
  duration?: number;
  error?: (thrown: unknown) => void;
  body: string;
  _currentRetry = 0;
  /** Whether an `.only` elsewhere excludes this test. */
  isOutOfFocus = false;
  call: Call | undefined;

  constructor(
    readonly type: 'test' | 'hook',
    title: string,
    public fn: Public.Body | undefined,
    readonly parent: Public.Suite,
    readonly place: Place,
    file = parent.file,
  ) {
    super(title, file, parent);
    this.ctx = parent.ctx;
    this.body = String(fn ?? '');
  }

  protected timeoutChanged(): void {
    this.call?.restartClock();
  }

  currentRetry(): number {
    return this._currentRetry;
  }

  resetTimeout(): void {
    this.timeoutChanged();
  }

  isPassed(): boolean {
    return this.state === 'passed';
  }

  isFailed(): boolean {
    return this.state === 'failed';
  }

  skip(): never {
    this.pending = true;
    this.call?.skipped();
    throw new Skip('this.skip() was called');
  }
}

function forwarded(limit: keyof Public.Limits) {
  return function (this: Public.Context, value?: number): unknown {
    const runnable = this.runnable();
    if (value === undefined) return runnable[limit]();
    runnable[limit](value);
    return this;
  };
}

/** The prototype of every `this`. Its methods act on the running test or hook. */
export const baseContext = {
  runnable(this: Public.Context): unknown {
    return this._runnable;
  },
  skip(this: Public.Context): never {
    return this.runnable().skip();
  },
  timeout: forwarded('timeout'),
  slow: forwarded('slow'),
  retries: forwarded('retries'),
};
