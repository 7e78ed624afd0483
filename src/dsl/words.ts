// `context` and `specify` in all their forms: reads their arguments into a definition.
import type { TestContext } from 'node:test';
import { callerPlace } from '../failure/index.js';
import { isIterable, isPlainObject } from '../should/index.js';
import { show } from '../values/index.js';
import type { Definition } from './define.js';
import { defineContext, defineSpec } from './define.js';
import { refuse } from './refuse.js';
import { titleOfRow } from './row-title.js';
import type { Scope } from './scope.js';
import { currentScope } from './scope.js';
import type { ContextBody, ContextInfo, Definer, Definers, Options, SpecBody } from './types.js';

const { isGeneratorFunction } = process.getBuiltinModule('node:util').types;

type Body = (...args: unknown[]) => unknown;
type Word = 'context' | 'specify';
type Called = (...args: never[]) => unknown;

export function checkBody(owner: string, body: unknown): asserts body is Body {
  if (typeof body !== 'function') {
    refuse(`the body of ${owner} must be a function, but got ${show(body)}: write () => { … }`);
  }
  if (isGeneratorFunction(body)) {
    refuse(`the body of ${owner} is a generator, whose code would never run: remove the *`);
  }
}

function read(word: Word, args: unknown[], marks: Options, called: Called): Definition<Body> {
  // As in node:test, a spec may be nothing but a function.
  const [name, ...rest] =
    word === 'specify' && args.length === 1 && typeof args[0] === 'function'
      ? [args[0], args[0]]
      : args;
  if (typeof name !== 'string' && typeof name !== 'function') {
    refuse(`the title of ${word} must be a string, a class or a function, but got ${show(name)}`);
  }
  const title = (typeof name === 'string' ? name : name.name) || '<anonymous>';
  const hasOptions = isPlainObject(rest[0]) || (rest.length > 1 && rest[0] === undefined);
  const options = { ...(hasOptions ? (rest.shift() as Options) : {}), ...marks };
  if (rest.length > 1) {
    refuse(`'${title}' has its arguments out of order: write ${word}(title, { timeout }, body)`);
  }
  const needsBody = word === 'context' && !options.skip && !options.todo;
  if (rest.length > 0 || needsBody) checkBody(`'${title}'`, rest[0]);
  return { title, place: callerPlace(called), options, body: rest[0] as Body | undefined };
}

function readRows(word: Word, table: unknown): unknown[][] {
  if (!isIterable(table) || 'raw' in table) {
    refuse(`${word}.each needs an array of rows, but got ${show(table)}`);
  }
  const rows = [...table];
  if (rows.length === 0)
    refuse(`${word}.each was given no rows, so nothing would be checked: add a row`);
  return rows.every(Array.isArray) ? (rows as unknown[][]) : rows.map((row) => [row]);
}

function definer<B, Extra>(word: Word, marks: Options): Definer<B, Extra> {
  const define: (scope: Scope, definition: Definition<Body>) => void =
    word === 'context' ? defineContext : defineSpec;
  const one = (...args: unknown[]): void => {
    define(currentScope(word), read(word, args, marks, one));
  };
  const each = (table: unknown) => {
    const rows = readRows(word, table);
    return function many(...args: unknown[]): void {
      const scope = currentScope(word);
      const { title, body, ...shared } = read(word, args, marks, many);
      rows.forEach((row, index) => {
        // Only a body that asks for it gets node:test's context, so that `(...row)` is just the row.
        const bound =
          body &&
          ((t: unknown): unknown => (body.length > row.length ? body(...row, t) : body(...row)));
        define(scope, { ...shared, title: titleOfRow(title, row, index), body: bound });
      });
    };
  };
  return Object.assign(one, { each });
}

function definers<B, Extra>(word: Word): Definers<B, Extra> {
  return Object.assign(definer<B, Extra>(word, {}), {
    skip: definer<B, Extra>(word, { skip: true }),
    todo: definer<B, Extra>(word, { todo: true }),
    only: definer<B, Extra>(word, { only: true }),
  });
}

/** A group of specs, with the hooks that serve them. It is a suite of node:test. */
export const context = definers<ContextBody, ContextInfo>('context');

/** One spec. It is a test of node:test; with no body it is pending. */
export const specify = definers<SpecBody, TestContext>('specify');

/** A disabled context: its specs are listed and counted, but nothing in it runs. */
export const xcontext = context.skip;

/** A disabled spec. */
export const xspecify = specify.skip;
