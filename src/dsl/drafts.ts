// node:test runs the body of a suite as it is defined, and runs suites in that same order. A draft
// separates the two: its body runs now, and what the body defines reaches node:test later.
import { AsyncResource } from 'node:async_hooks';
import type { Scope } from './scope.js';

const drafts = new WeakMap<Scope, (() => void)[]>();

/** Makes a call to node:test that belongs inside the suite of `scope`, once there is one. */
export function inSuiteOf(scope: Scope, define: () => void): void {
  const waiting = drafts.get(scope);
  if (waiting) waiting.push(define);
  else define();
}

/** Holds back what is defined in `scope` from now on. The result makes those calls. */
export function holdBack(scope: Scope): () => void {
  const waiting: (() => void)[] = [];
  drafts.set(scope, waiting);
  return () => {
    drafts.delete(scope);
    for (const define of waiting) define();
  };
}

/** Runs `body` in `scope`. Returns the body for the scope's suite, which makes the calls held back. */
export function draft(scope: Scope, body: () => void): () => void {
  const release = holdBack(scope);
  // A resource of its own, or a suite that is being defined around it would pass for its suite.
  new AsyncResource('specdox').runInAsyncScope(() => {
    scope.enter(body);
  });
  return release;
}
