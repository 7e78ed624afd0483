// Runs mocha suites as they are. This is the only entry that touches `globalThis`.
import { addPluginHooks } from './preloads.js';
import { servePackage } from './serve-package.js';
import { settings } from './settings.js';
import type { HookWord, SuiteWord, TestWord, WithForms } from './types.js';
import * as words from './words.js';

export * from './words.js';
export type { Context, Done, Runnable, Suite } from './types.js';

declare global {
  var describe: WithForms<SuiteWord>;
  var context: WithForms<SuiteWord>;
  var xdescribe: SuiteWord;
  var xcontext: SuiteWord;
  var it: WithForms<TestWord>;
  var specify: WithForms<TestWord>;
  var xit: TestWord;
  var xspecify: TestWord;
  var before: HookWord;
  var after: HookWord;
  var beforeEach: HookWord;
  var afterEach: HookWord;
}

Object.assign(globalThis, words);
if (!settings) {
  servePackage();
  addPluginHooks();
}
