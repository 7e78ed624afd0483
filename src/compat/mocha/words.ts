// `describe`, `it` and the hooks, in all their forms.
import { Caller, checkBody, type Options, refuse } from '../../dsl/index.js';
import { callerPlace, describePlace } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { addSuite, addTest, inCurrentScope, topLevel } from './define.js';
import { addMochaHook, suiteOf } from './hooks.js';
import { Runnable } from './members.js';
import type { MochaHookKind } from './suite.js';
import type { HookWord, SuiteWord, TestWord, WithForms } from './types.js';

function checkTitle(word: string, title: unknown): void {
  if (typeof title !== 'string') {
    refuse(`the title of ${word} must be a string, but got ${show(title)}`);
  }
}

function suiteWord(options: Options): SuiteWord {
  return function word(title, fn) {
    checkTitle('describe', title);
    if (fn !== undefined || !options.skip) checkBody(`'${title}'`, fn);
    const place = callerPlace(word);
    return inCurrentScope('describe', (scope) => addSuite(scope, { title, fn, place, options }));
  };
}

function testWord(options: Options): TestWord {
  return function word(title, fn) {
    checkTitle('it', title);
    const place = callerPlace(word);
    if (new Caller().isInTest && !topLevel.takesLateTests) {
      const where = describePlace(place);
      process.emitWarning(`'${title}' at ${where} never runs: it is inside a running test or hook`);
      return new Runnable('test', title, fn, suiteOf(topLevel.scope), place);
    }
    return inCurrentScope('it', (scope) => addTest(scope, { title, fn, place, options }));
  };
}

const withForms = <Word extends object>(make: (options: Options) => Word): WithForms<Word> =>
  Object.assign(make({}), { skip: make({ skip: true }), only: make({ only: true }) });

const hookWord =
  (kind: MochaHookKind): HookWord =>
  (...args: unknown[]) =>
    inCurrentScope(kind, (scope) => addMochaHook(suiteOf(scope), kind, args));

/** A suite. Its own tests run first, and then its nested suites. */
export const describe = withForms(suiteWord);
export const context = describe;
export const xdescribe = describe.skip;
export const xcontext = describe.skip;

/** A test. With no function it is pending. */
export const it = withForms(testWord);
export const specify = it;
export const xit = it.skip;
export const xspecify = it.skip;

/** Runs once, before the tests of this suite. */
export const before = hookWord('before');
/** Runs once, after the tests of this suite. */
export const after = hookWord('after');
/** Runs before each test of this suite, nested ones too. */
export const beforeEach = hookWord('beforeEach');
/** Runs after each test of this suite, nested ones too. */
export const afterEach = hookWord('afterEach');
