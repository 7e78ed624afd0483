// Decides the scope of each suite and test, and the order in which they are passed to the core. As
// in mocha, a suite's own tests come before its nested suites.
import { isOn } from '../../base/index.js';
import {
  Caller,
  checkBody,
  currentScope,
  draftContext,
  ownOptions,
  processScope,
  refuse,
} from '../../dsl/index.js';
import type { Options, Scope } from '../../dsl/index.js';
import type { Place } from '../../protocol/index.js';
import { suiteOf } from './hooks.js';
import { Runnable } from './members.js';
import { settings } from './settings.js';
import type { Suite } from './suite.js';
import { defineTest, UNTITLED } from './test-attempt.js';
import type { Body } from './types.js';

interface MochaDefinition<Fn> {
  title: string;
  fn: Fn | undefined;
  place: Place;
  options: Options;
}

export const topLevel = {
  /** The top-level scope of the file that made the latest definition. */
  scope: processScope,
  /** Under `--mocha`, true while the root's `before` hooks run, since they may still define tests. */
  takesLateTests: false,
  /** In the qunit interface, the suite that was opened last. Top-level definitions go into it. */
  openScope: undefined as Scope | undefined,
};

/** As in mocha, what a running test or hook defines belongs to the top level. */
export function inCurrentScope<T>(word: string, define: (scope: Scope) => T): T {
  if (new Caller().isInTest) {
    return suiteOf(topLevel.scope).reenter(() => define(topLevel.scope)) as T;
  }
  const scope = currentScope(word);
  if (scope.lineage.length > 0) {
    topLevel.scope = scope.path.findLast(({ lineage }) => lineage.length === 0) ?? processScope;
    return define(scope);
  }
  topLevel.scope = scope;
  return define(topLevel.openScope ?? scope);
}

type Define = () => void;

const holders = new WeakMap<Scope, (define: Define) => unknown>();

/** Gives the suites that are defined in `scope` to `hold`, which passes them to the core later. */
export function holdSuites(scope: Scope, hold: (define: Define) => unknown): void {
  holders.set(scope, hold);
}

/** Holds back the suites of `scope` until the returned function is called. */
function putSuitesLast(scope: Scope): Define {
  const held: Define[] = [];
  holdSuites(scope, (define) => held.push(define));
  return () => {
    holders.delete(scope);
    for (const define of held) define();
  };
}

function defineLast(outer: Scope, define: Define): void {
  // At the top level, release the suites in a microtask, by when the file's synchronous code has ended.
  if (outer.lineage.length === 0 && !holders.has(outer))
    void Promise.resolve().then(putSuitesLast(outer));
  const hold = holders.get(outer);
  if (hold) hold(define);
  else define();
}

/** Under `--mocha`, hides `.only` from the core, whose `.only` is per file and reports the rest as disabled. */
function forCore(options: Options): Options {
  if (!options.only || !settings) return options;
  if (settings.forbidOnly) refuse('.only is not allowed under --forbid-only: remove .only');
  if (settings.forbidOnly === undefined && isOn('CI')) {
    refuse(
      '.only would leave out the other tests, and CI is set: remove .only, or give --no-forbid-only',
    );
  }
  return ownOptions({});
}

export function addSuite(
  outer: Scope,
  definition: MochaDefinition<(this: Suite) => unknown>,
): Suite {
  const { title, fn, place } = definition;
  const options = ownOptions(definition.options);
  let suite = suiteOf(outer);
  const define = draftContext(outer, {
    title: title || UNTITLED,
    place,
    options: forCore(options),
    body(scope) {
      suite = suiteOf(scope);
      suite.isSerial = suiteOf(outer).isSerial;
      suite.isOnly = Boolean(options.only);
      const releaseSuites = putSuitesLast(scope);
      fn?.call(suite);
      const shutsOutSuites = !settings && suite.tests.some(({ isOnly }) => isOnly);
      for (const nested of shutsOutSuites ? suite.suites : []) nested.pending = true;
      releaseSuites();
    },
  });
  defineLast(outer, define);
  return suite;
}

export function addTest(scope: Scope, definition: MochaDefinition<Body>): Runnable {
  const { title, fn, place } = definition;
  const options = ownOptions(definition.options);
  const suite = suiteOf(scope);
  // `it(title, isSupported && body)` is an idiom for a pending test.
  const body = fn || undefined;
  if (body && !options.skip && !suite.isPending()) checkBody(`'${title}'`, body);
  const test = new Runnable('test', title, body, suite, place, scope.entry);
  test.isOnly = Boolean(options.only);
  defineTest(suite, scope, test, forCore(options));
  return test;
}
