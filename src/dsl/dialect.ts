import type { Hook } from './call.js';

/** The rules of another runner, where they differ from ours. Each is read when it is needed. */
export interface Dialect {
  /** Whether the body of a context runs, and is awaited, only after the body around it has ended. */
  readonly defersContexts: boolean;
  /** Whether the `afterEach` and `afterAll` hooks of one context run in reverse order. */
  readonly reversesAfterHooks: boolean;
  /** What a failed `beforeAll` does to each of its specs. */
  readonly failedBeforeAll: 'skips' | 'fails';
  /** Whether a function fails if it blocks past its timeout and then returns. */
  readonly failsWhenLate: boolean;
  /** Whether a failed hook satisfies `expectFailure`. */
  readonly expectsHookFailures: boolean;
  readonly allowsOnly: boolean;
  /** How many concurrent specs of one context run at a time. */
  readonly maxConcurrency: number;
  /** The limit of a body or hook that has none of its own, in milliseconds. 0 is no limit. */
  timeout(of: 'spec' | 'hook'): number;
}

/** In a dialect each hook and each body has a time limit of its own. */
export function timedBy(dialect: Dialect | undefined, hook: Hook): Hook {
  if (!dialect) return hook;
  const limit = hook.timeout ?? dialect.timeout(hook.during === undefined ? 'spec' : 'hook');
  return { ...hook, timeout: limit > 0 ? limit : Infinity, mayBlock: !dialect.failsWhenLate };
}
