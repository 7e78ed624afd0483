// `describe`, `it` and the hooks, in all their forms.
import { Caller, checkBody, currentScope, draftContext, refuse } from '../../dsl/index.js';
import type { Options } from '../../dsl/index.js';
import { callerPlace, describePlace } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { addMochaHook, processSuite, suiteOf } from './hooks.js';
import { Runnable } from './members.js';
import type { Kind, Suite } from './suite.js';
import { UNTITLED, defineTest } from './test-attempt.js';
import type { HookWord, SuiteWord, TestWord, WithForms } from './types.js';

/** The top level of the file that was loaded last. */
let top = processSuite;

/** As in mocha, what a running test or hook defines belongs to the top level. */
function inCurrentSuite<T>(word: string, define: (suite: Suite) => T): T {
  if (new Caller().isInTest) return top.reenter(() => define(top)) as T;
  const suite = suiteOf(currentScope(word));
  top = suite.path.findLast(({ root }) => root) ?? top;
  return define(suite);
}

function checkTitle(word: string, title: unknown): void {
  if (typeof title !== 'string') {
    refuse(`the title of ${word} must be a string, but got ${show(title)}`);
  }
}

/** A suite's own tests run before its nested suites, so those wait here until its body has ended. */
const waiting = new WeakMap<Suite, (() => void)[]>();

function releaseNested(suite: Suite): void {
  const nested = waiting.get(suite) ?? [];
  waiting.delete(suite);
  for (const define of nested) define();
}

function defineLast(outer: Suite, define: () => void): void {
  if (outer.root && !waiting.has(outer)) {
    waiting.set(outer, []);
    // The body of the top level is the file, which has ended by the next microtask.
    void Promise.resolve(outer).then(releaseNested);
  }
  const nested = waiting.get(outer);
  if (nested) nested.push(define);
  else define();
}

function suiteWord(options: Options): SuiteWord {
  return function word(title, fn) {
    checkTitle('describe', title);
    if (fn !== undefined || !options.skip) checkBody(`'${title}'`, fn);
    const place = callerPlace(word);
    return inCurrentSuite('describe', (outer) => {
      let suite = outer;
      const define = draftContext(outer.scope, {
        title: title || UNTITLED,
        place,
        options,
        body(scope) {
          suite = suiteOf(scope);
          waiting.set(suite, []);
          fn?.call(suite);
          releaseNested(suite);
        },
      });
      defineLast(outer, define);
      return suite;
    });
  };
}

function testWord(options: Options): TestWord {
  return function word(title, fn) {
    checkTitle('it', title);
    const place = callerPlace(word);
    if (new Caller().isInTest) {
      const where = describePlace(place);
      process.emitWarning(`'${title}' at ${where} never runs: it is inside a running test or hook`);
      return new Runnable('test', title, fn, top, place);
    }
    return inCurrentSuite('it', (suite) => {
      // `it(title, isSupported && body)` is an idiom for a pending test.
      const body = fn || undefined;
      if (body && !options.skip && !suite.isPending()) checkBody(`'${title}'`, body);
      const test = new Runnable('test', title, body, suite, place);
      defineTest(suite, test, options);
      return test;
    });
  };
}

const withForms = <Word extends object>(make: (options: Options) => Word): WithForms<Word> =>
  Object.assign(make({}), { skip: make({ skip: true }), only: make({ only: true }) });

const hookWord =
  (kind: Kind): HookWord =>
  (...args: unknown[]) =>
    inCurrentSuite(kind, (suite) => addMochaHook(suite, kind, args));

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
