import { timers } from '../base/index.js';
import { callerPlace } from '../failure/index.js';
import { currentRecord } from '../should/index.js';
import { checkBody, refuse } from './refuse.js';
import { currentScope, type Scope } from './scope.js';
import { runsAround, type SpecRun } from './spec-run.js';

/** Gives the running spec's value, making it on first use. */
export interface Lazy<T> {
  (): T;
  /** Replaces the value for the specs of this context. In `make`, the getter gives the outer value. */
  override(make: () => T): void;
}

function dispose(value: unknown): unknown {
  const disposable = value as Partial<AsyncDisposable & Disposable> | null | undefined;
  return (disposable?.[Symbol.asyncDispose] ?? disposable?.[Symbol.dispose])?.call(disposable);
}

function disposerOf(value: unknown): () => unknown {
  if (!(value instanceof Promise)) return () => dispose(value);
  let isSettled = false;
  // Ignore a rejection: the spec that awaits the value gets it, and there is nothing to dispose of.
  const made: Promise<unknown> = value.catch(() => undefined).finally(() => (isSettled = true));
  return async () => {
    await new Promise(timers.nextTick);
    const disposed = made.then(dispose);
    // Do not wait for a pending value: it may never settle.
    if (isSettled) await disposed;
  };
}

/** A value that is made on first use in a spec, afresh for each, and disposed of after it. */
export function lazy<T>(make: () => T): Lazy<T> {
  checkBody('lazy', make);
  const place = callerPlace(lazy);
  const overrides = new WeakMap<Scope, () => T>();
  const values = new WeakMap<SpecRun, T>();
  /** How many `make` calls are in progress. An override that calls the getter gets the next outer value. */
  let depth = 0;

  const get = (): T => {
    const run = runsAround(currentRecord()).at(-1);
    if (run === undefined) {
      refuse('a lazy value exists only while a spec runs: use it in a spec, a setup or a teardown');
    }
    if (values.has(run)) return values.get(run) as T;
    const makers = [make, ...run.steps.scope.path.flatMap((scope) => overrides.get(scope) ?? [])];
    const maker =
      makers.at(-1 - depth) ?? refuse('this lazy value needs itself in order to be made');
    depth++;
    let value: T;
    try {
      value = maker();
    } finally {
      depth--;
    }
    if (depth === 0) values.set(run, value);
    disposeAfter(run, value);
    return value;
  };

  const toDispose = new WeakMap<SpecRun, Set<unknown>>();
  function disposeAfter(run: SpecRun, value: T): void {
    // An override may return the outer value itself.
    const known = toDispose.get(run) ?? new Set();
    if (known.has(value)) return;
    toDispose.set(run, known.add(value));
    run.disposals.push({ fn: disposerOf(value), during: 'teardown', place });
  }

  const override = (replacement: () => T): void => {
    const scope = currentScope('override');
    checkBody('override', replacement);
    overrides.set(scope, replacement);
  };
  return Object.assign(get, { override });
}
