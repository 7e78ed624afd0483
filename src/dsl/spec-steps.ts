// The hooks, body and settings with which one spec or subtest runs.
import type { TestContext } from 'node:test';
import type { Caught, Place } from '../protocol/index.js';
import type { CheckRecord, ListedSpec } from '../should/index.js';
import type { Hook } from './call.js';
import { type Expectation, expectationOf } from './expected-failure.js';
import { checkOptions, optionsForNode } from './options.js';
import type { Running } from './running.js';
import type { AroundHook, Scope } from './scope.js';
import type { Options } from './types.js';

/**
 * For a spec that follows the rules of another framework. Such a spec is never reported as empty, and it runs even
 * in a disabled context: its own steps must skip it.
 */
export interface RetryPolicy {
  /** For `--list`: the status that the spec's own steps would give it, if they would not run its body. */
  readonly status?: 'disabled' | 'pending' | undefined;
  /** Called with the errors from before the teardowns. Return true to drop them and retry the spec. */
  grantsRetry(caught: readonly Caught[]): boolean;
}

export interface SpecSteps {
  scope: Scope;
  /** The record of the context, or for a subtest that of its spec. */
  outer: CheckRecord;
  order: number;
  strict: boolean;
  isPending: boolean;
  arounds?: readonly AroundHook[];
  setups: readonly Hook[];
  body: Hook;
  teardowns: readonly Hook[];
  /** For each try. */
  timeout?: number | undefined;
  retry?: number | undefined;
  /** How many rounds it must pass. */
  repeat?: number | undefined;
  isConcurrent?: boolean | undefined;
  hasSignal?: boolean;
  /** The definition that the front end passed to `defineSpec`. */
  definition?: object;
  retryPolicy?: RetryPolicy | undefined;
  expectation?: Expectation | undefined;
  /** Identifies the spec for its snapshots. Undefined for a subtest. */
  listed?: ListedSpec | undefined;
  /** For a subtest, its spec. */
  parent?: Running | undefined;
}

let definitions = 0;
export const nextOrder = (): number => definitions++;

/**
 * The arguments of `t.test`, with `run` in place of the body. This gives a subtest its own record, so that its
 * failure does not count as one that the spec swallowed.
 */
export function subtestArguments(
  args: unknown[],
  place: Place,
  spec: { steps: SpecSteps; running: Running },
  run: (steps: SpecSteps, t: TestContext) => Promise<void>,
): unknown[] {
  const options: Options = args.find((arg) => typeof arg === 'object') ?? {};
  checkOptions('a subtest', options, place);
  const { retry = 0, timeout, strict = spec.steps.strict } = options;
  return args.map((arg) => {
    if (arg === options) return optionsForNode(options, retry + 1, timeout);
    if (typeof arg !== 'function') return arg;
    const steps: SpecSteps = {
      scope: spec.steps.scope,
      outer: spec.running.record,
      parent: spec.running,
      order: nextOrder(),
      strict,
      isPending: spec.steps.isPending || Boolean(options.todo),
      setups: [],
      body: { fn: arg as Hook['fn'], during: undefined, place },
      teardowns: [],
      timeout,
      retry,
      isConcurrent: spec.steps.isConcurrent,
      hasSignal: options.signal !== undefined,
      expectation: expectationOf(options.expectFailure),
    };
    return Object.defineProperty((t: TestContext) => run(steps, t), 'name', { value: arg.name });
  });
}
