// Mocha's interfaces: tdd, qunit and exports, built on the functions of bdd.
import type { Options, Scope } from '../../dsl/index.js';
import { callerPlace } from '../../failure/index.js';
import { addSuite, addTest, inCurrentScope, topLevel } from './define.js';
import { addMochaHook, suiteOf } from './hooks.js';
import type { MochaHookKind, Suite } from './suite.js';
import type { Body } from './types.js';
import * as bdd from './words.js';

const { describe, it, before, after, beforeEach, afterEach } = bdd;

export const tdd = {
  suite: describe,
  test: it,
  suiteSetup: before,
  suiteTeardown: after,
  setup: beforeEach,
  teardown: afterEach,
};

/** A suite of qunit's has no body. It lasts until the next one begins. */
const opening = (options: Options) =>
  function word(title: string): Suite {
    topLevel.openScope = undefined;
    const definition = { title, fn: undefined, place: callerPlace(word), options };
    const opened = inCurrentScope('suite', (scope) => addSuite(scope, definition));
    topLevel.openScope = opened.scope;
    return opened;
  };

const suite = Object.assign(opening({}), { only: opening({ only: true }) });
const qunit = { suite, test: it, before, after, beforeEach, afterEach };

export const GLOBALS: Record<string, object> = { bdd, tdd, qunit, exports: {} };

/** The `exports` interface: an object is a suite, and a function is a hook or a test. */
export function defineExported(scope: Scope, exported: unknown, file: string): void {
  const source = process.getBuiltinModule('node:fs').readFileSync(file, 'utf8');
  // There is no call stack to give a key's line, so search the source for the keys in order.
  let [offset, line] = [0, 1];
  const visit = (outer: Scope, members: object): void => {
    for (const [title, value] of Object.entries(members) as [string, unknown][]) {
      for (const found = source.indexOf(title, offset); offset < found; offset++) {
        if (source[offset] === '\n') line++;
      }
      const common = { title, place: { file, line, column: 1 }, options: {} };
      if (typeof value !== 'function') {
        const fn = function (this: Suite): void {
          visit(this.scope, value as object);
        };
        if (typeof value === 'object' && value) addSuite(outer, { ...common, fn });
      } else if (/^(before|after)(Each)?$/.test(title)) {
        addMochaHook(suiteOf(outer), title as MochaHookKind, ['', value], common.place);
      } else addTest(outer, { ...common, fn: value as Body });
    }
  };
  const isModule = process.getBuiltinModule('node:util').types.isModuleNamespaceObject(exported);
  visit(
    scope,
    Object((isModule && (exported as { default?: unknown }).default) || exported) as object,
  );
}
