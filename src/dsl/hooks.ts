import { callerPlace } from '../failure/index.js';
import { show } from '../values/index.js';
import { addAllHook } from './all-hooks.js';
import type { Hook } from './call.js';
import { checkOptions } from './options.js';
import { refuse } from './refuse.js';
import { currentScope } from './scope.js';
import type { ContextHook, HookOptions, SpecBody } from './types.js';
import { checkBody } from './words.js';

type Kind = 'setup' | 'teardown' | 'beforeAll' | 'afterAll';
type Called = (...args: never[]) => unknown;

function addHook(kind: Kind, called: Called, fn: unknown, options?: HookOptions): void {
  const scope = currentScope(kind);
  checkBody(kind, fn);
  if (options !== undefined && typeof options !== 'object') {
    refuse(`the options of ${kind} must be an object, but got ${show(options)}: write { timeout }`);
  }
  const hook: Hook = { ...options, during: kind, fn, place: callerPlace(called) };
  checkOptions('a hook', options ?? {}, hook.place);
  if (kind === 'setup') scope.setups.push(hook);
  else if (kind === 'teardown') scope.teardowns.push(hook);
  else addAllHook(scope, kind === 'beforeAll' ? 'before' : 'after', hook);
}

/** Runs before each spec of this context, nested ones too. */
export function setup(fn: SpecBody, options?: HookOptions): void {
  addHook('setup', setup, fn, options);
}

/** Runs after each spec of this context, even one that failed. */
export function teardown(fn: SpecBody, options?: HookOptions): void {
  addHook('teardown', teardown, fn, options);
}

/** Runs once, before the specs of this context. */
export function beforeAll(fn: ContextHook, options?: HookOptions): void {
  addHook('beforeAll', beforeAll, fn, options);
}

/** Runs once, after the specs of this context. */
export function afterAll(fn: ContextHook, options?: HookOptions): void {
  addHook('afterAll', afterAll, fn, options);
}

export interface AroundHook {
  (fn: ContextHook, options?: HookOptions): void;
  (when: 'all', fn: ContextHook, options?: HookOptions): void;
  (when: 'each', fn: SpecBody, options?: HookOptions): void;
}

function around(word: string, each: Kind, all: Kind): AroundHook {
  return function hook(...args: unknown[]) {
    const [when, fn, options] = typeof args[0] === 'string' ? args : ['all', ...args];
    if (when !== 'each' && when !== 'all') {
      refuse(
        `${word} takes 'each' or 'all', but got ${show(when)}: write ${word}('each', fn) or ${word}(fn)`,
      );
    }
    addHook(when === 'each' ? each : all, hook, fn, options as HookOptions | undefined);
  };
}

/** Runs once before the specs of this context, as in node:test; with `'each'`, before each. */
export const before = around('before', 'setup', 'beforeAll');

/** Runs once after the specs of this context, as in node:test; with `'each'`, after each. */
export const after = around('after', 'teardown', 'afterAll');
