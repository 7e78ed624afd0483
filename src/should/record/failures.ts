// Tells a failure that was caught on purpose from one that was swallowed.
import { entryIn, types } from '../../base/index.js';
import {
  captureSite,
  createFailure,
  type FailureParts,
  restack,
  userFrames,
} from '../../failure/index.js';

const partsByFailure = new WeakMap<object, FailureParts>();
const forgivenListeners = new WeakMap<object, (() => void)[]>();

export function makeFailure(parts: FailureParts, frames: readonly string[]): Error {
  const failure = createFailure(parts);
  partsByFailure.set(failure, parts);
  return restack(failure, frames);
}

/** What a failure of `should` was made from; undefined for anything else that was thrown. */
export function partsOf(thrown: unknown): FailureParts | undefined {
  return partsByFailure.get(thrown as object);
}

/** The same error with one more line of explanation. */
export function amend(error: Error, note: string): Error {
  const parts = partsOf(error);
  if (parts === undefined) return error;
  return makeFailure({ ...parts, message: `${parts.message}\n${note}` }, userFrames(error));
}

/** Marks `thrown`, and the errors that it wraps, as caught on purpose. */
export function forgive(thrown: unknown): void {
  const reached = new Set([thrown]);
  for (const error of reached) {
    // Not `instanceof`, which throws for a revoked Proxy.
    if (!types.isNativeError(error)) continue;
    for (const listener of forgivenListeners.get(error) ?? []) listener();
    // Read through descriptors, so that none of the user's getters runs.
    reached.add(Object.getOwnPropertyDescriptor(error, 'cause')?.value);
    const members: unknown = Object.getOwnPropertyDescriptor(error, 'errors')?.value;
    if (Array.isArray(members)) for (const member of members) reached.add(member);
  }
}

const calledFrom = (frame: RegExp, depth: number): boolean =>
  frame.test(String(captureSite(depth).stack));

/** Calls `listener` once `error` is known to be caught on purpose, which may be at once. */
export function onForgiven(error: Error, listener: () => void): void {
  entryIn(forgivenListeners, error, () => []).push(listener);
  if (calledFrom(/\bthrows\]? \(node:assert:/, 100)) listener();
  // assert.rejects may be called long after the throw. It returns the error from an async function,
  // so the engine reads the error's `then`, and this getter notices.
  Reflect.defineProperty(error, 'then', {
    configurable: true,
    get: () => {
      if (calledFrom(/ \(node:assert:/, 3)) forgive(error);
      return undefined;
    },
  });
}
