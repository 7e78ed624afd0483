// `context` and `specify` in all their forms: reads their arguments into a definition.
import type { TestContext } from 'node:test';
import { isThenable, memoized } from '../base/index.js';
import { callerPlace } from '../failure/index.js';
import { isPlainObject } from '../should/index.js';
import { show } from '../values/index.js';
import { defineContext, type Definition, defineSpec } from './define.js';
import { checkOptions, titleOf } from './options.js';
import { checkBody, refuse } from './refuse.js';
import { rowsOf, titleOfRow } from './rows.js';
import { currentScope, type Scope } from './scope.js';
import type { ContextBody, ContextInfo, Definer, Options, SpecBody } from './types.js';

type Body = (...args: unknown[]) => unknown;
type Word = 'context' | 'specify';
type Called = (...args: never[]) => unknown;

function read(word: Word, args: unknown[], marks: Options, called: Called): Definition<Body> {
  // As in node:test, a spec may be nothing but a function.
  const [name, ...rest] =
    word === 'specify' && args.length === 1 && typeof args[0] === 'function'
      ? [args[0], args[0]]
      : args;
  if (typeof name !== 'string' && typeof name !== 'function') {
    refuse(`the title of ${word} must be a string, a class or a function, but got ${show(name)}`);
  }
  const hasOptions = isPlainObject(rest[0]) || (rest.length > 1 && rest[0] === undefined);
  const given = (hasOptions ? rest.shift() : {}) as
    (Options & { name?: string; fn?: unknown }) | undefined;
  // As in node:test, the options may hold the title and the body.
  const { name: title = titleOf(name), fn, ...own } = given ?? {};
  if (rest.length > 1) {
    refuse(`'${title}' has its arguments out of order: write ${word}(title, { timeout }, body)`);
  }
  const options = { ...own, ...marks };
  const body = fn ?? rest[0];
  const needsBody = word === 'context' && !options.skip && !options.todo;
  if (fn !== undefined || rest.length > 0 || needsBody) checkBody(`'${title}'`, body);
  const place = callerPlace(called);
  checkOptions(word === 'context' ? 'a context' : 'a spec', options, place);
  return { title, place, options, body: body as Body | undefined };
}

function definer<B, Extra>(word: Word, marks: Options): Definer<B, Extra> {
  const define: (scope: Scope, definition: Definition<Body>) => void =
    word === 'context' ? defineContext : defineSpec;
  const one = (...args: unknown[]): void => {
    define(currentScope(word), read(word, args, marks, one));
  };
  const each = (table: unknown, ...cells: unknown[]) => {
    const rows = rowsOf(word, table, cells);
    return function many(...args: unknown[]): void {
      const scope = currentScope(word);
      const { title, body, ...shared } = read(word, args, marks, many);
      const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
      rows.forEach((row, index) => {
        // Pass node:test's context only if the body has a parameter for it, so that `(...row)` is just the row.
        // Short rows are padded with undefined, so that the context is always at the same position.
        const bound =
          body &&
          ((t: unknown): unknown =>
            body.length > width
              ? body(...Array.from({ length: width }, (_, at) => row[at]), t)
              : body(...row));
        define(scope, { ...shared, title: titleOfRow(title, row, index), body: bound });
      });
    };
  };
  const marked = memoized((mark: string) => definer<B, Extra>(word, { ...marks, [mark]: true }));
  const skipping = (name: string, when: boolean) => (condition: unknown) => {
    const always = `which would ${when ? 'always' : 'never'} skip`;
    if (typeof condition === 'function')
      refuse(`${word}.${name} was given a function, ${always}: call it`);
    if (isThenable(condition)) refuse(`${word}.${name} was given a promise, ${always}: await it`);
    return Boolean(condition) === when ? marked('skip') : one;
  };
  // Made on first use, since the marks can be chained without end.
  for (const mark of ['skip', 'todo', 'only', 'concurrent']) {
    Object.defineProperty(one, mark, {
      get: () => marked(mark),
      set: (value: unknown) => Object.defineProperty(one, mark, { value, writable: true }),
      configurable: true,
      enumerable: !Object.keys(marks).length,
    });
  }
  const members = { each, skipIf: skipping('skipIf', true), runIf: skipping('runIf', false) };
  return Object.assign(one, members) as Definer<B, Extra>;
}

/** A group of specs, with the hooks that serve them. It is a suite of node:test. */
export const context = definer<ContextBody, ContextInfo>('context', {});

/** One spec. It is a test of node:test; with no body it is pending. */
export const specify = definer<SpecBody, TestContext>('specify', {});

/** A disabled context: its specs are listed and counted, but nothing in it runs. */
export const xcontext = context.skip;

/** A disabled spec. */
export const xspecify = specify.skip;
