import { callerPlace } from '../failure/index.js';
import { show } from '../values/index.js';
import { addAllHook } from './all-hooks.js';
import type { Hook } from './call.js';
import { checkOptions } from './options.js';
import { checkBody, refuse } from './refuse.js';
import { type AroundHook, currentScope, type Scope } from './scope.js';
import type { AroundBody, ContextHook, HookOptions, SpecBody } from './types.js';

export type HookKind = 'beforeEach' | 'afterEach' | 'beforeAll' | 'afterAll' | 'around';

export function addHook(scope: Scope, kind: HookKind, hook: Hook): void {
  if (kind === 'around') scope.arounds.push(hook as unknown as AroundHook);
  else if (kind === 'beforeEach') scope.setups.push(hook);
  else if (kind !== 'afterEach') addAllHook(scope, kind === 'beforeAll' ? 'before' : 'after', hook);
  else if (scope.dialect?.reversesAfterHooks) scope.teardowns.unshift(hook);
  else scope.teardowns.push(hook);
}

/** The names that reports use for these kinds of hook. Other kinds go by their own name. */
const NAMES: Partial<Record<HookKind, string>> = { beforeEach: 'setup', afterEach: 'teardown' };

function define(
  kind: HookKind,
  called: (...args: never[]) => unknown,
  fn: unknown,
  options?: HookOptions,
): void {
  const during = NAMES[kind] ?? kind;
  const scope = currentScope(during);
  checkBody(during, fn);
  if (options !== undefined && typeof options !== 'object') {
    refuse(
      `the options of ${during} must be an object, but got ${show(options)}: write { timeout }`,
    );
  }
  const hook: Hook = { ...options, during, fn, place: callerPlace(called) };
  checkOptions('a hook', options ?? {}, hook.place);
  addHook(scope, kind, hook);
}

/** Runs around each spec of this context, with its setups and teardowns. It must await `run()` once. */
export function around(fn: AroundBody, options?: HookOptions): void {
  define('around', around, fn, options);
}

/** Runs before each spec of this context, nested ones too. */
export function setup(fn: SpecBody, options?: HookOptions): void {
  define('beforeEach', setup, fn, options);
}

/** Runs after each spec of this context, even one that failed. */
export function teardown(fn: SpecBody, options?: HookOptions): void {
  define('afterEach', teardown, fn, options);
}

/** Runs once, before the specs of this context. */
export function beforeAll(fn: ContextHook, options?: HookOptions): void {
  define('beforeAll', beforeAll, fn, options);
}

/** Runs once, after the specs of this context. */
export function afterAll(fn: ContextHook, options?: HookOptions): void {
  define('afterAll', afterAll, fn, options);
}

export interface EachOrAllHook {
  (fn: ContextHook, options?: HookOptions): void;
  (when: 'all', fn: ContextHook, options?: HookOptions): void;
  (when: 'each', fn: SpecBody, options?: HookOptions): void;
}

function eachOrAll(word: string, each: HookKind, all: HookKind): EachOrAllHook {
  return function hook(...args: unknown[]) {
    const [when, fn, options] = typeof args[0] === 'string' ? args : ['all', ...args];
    if (when !== 'each' && when !== 'all') {
      refuse(
        `${word} takes 'each' or 'all', but got ${show(when)}: write ${word}('each', fn) or ${word}(fn)`,
      );
    }
    define(when === 'each' ? each : all, hook, fn, options as HookOptions | undefined);
  };
}

/** Runs once before the specs of this context, as in node:test; with `'each'`, before each. */
export const before = eachOrAll('before', 'beforeEach', 'beforeAll');

/** Runs once after the specs of this context, as in node:test; with `'each'`, after each. */
export const after = eachOrAll('after', 'afterEach', 'afterAll');
