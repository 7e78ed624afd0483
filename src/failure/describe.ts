// Turns anything thrown into a Problem. In a spec's process it gets the original value. In a reporter's
// process it gets Node's deserialized copy: a plain Error with the data properties, or only a string.
import { path, pathOf, util } from '../base/index.js';
import type { Problem } from '../protocol/index.js';
import {
  clip,
  countedMore,
  errorNameOf,
  isObject,
  show,
  showProperty,
  tagOf,
} from '../values/index.js';
import { differenceLinesOf, type Rendered, RENDERED } from './assertion-error.js';
import { explainForeign } from './foreign.js';
import { capped, framesOf, OF_ASSERTIONS, parseInspected, placeAbove } from './stack.js';

const MAX_NESTING = 8;
const MAX_MEMBERS = 10;
const MAX_PROBLEMS = 40;
const MAX_PROPERTIES = 10;

const SHOWN_ELSEWHERE = ['name', 'message', 'stack', 'cause'];

/** Reads a property. Returns undefined if a getter or a proxy trap throws. */
export function read(holder: unknown, key: PropertyKey): unknown {
  try {
    return (holder as Record<PropertyKey, unknown>)[key];
  } catch {
    return undefined;
  }
}

export function isError(value: unknown): value is Record<string, unknown> {
  try {
    // jsdom's DOMException is of the window's realm, and has a tag of its own.
    const tag = isObject(value) ? tagOf(value) : '';
    return value instanceof Error || tag === '[object Error]' || tag === '[object DOMException]';
  } catch {
    return false;
  }
}

const plain = (message: string): Problem => ({ kind: 'error', name: '', message, frames: [] });

function ofNonError(thrown: unknown): Problem {
  if (typeof thrown === 'string') {
    return parseInspected(thrown) ?? plain(/\S\n+./.test(thrown) ? capped(thrown) : show(thrown));
  }
  // Node sends an uncloneable value that has `inspect.custom` as a bare object with only that method.
  const inspected = read(thrown, 'constructor') === undefined && read(thrown, util.inspect.custom);
  const text: unknown = typeof inspected === 'function' && inspected.call(thrown);
  if (typeof text === 'string') return parseInspected(text) ?? plain(capped(text));
  return plain(show(thrown));
}

function propertiesOf(error: object, hidden: string[]): [string, string][] {
  const keys = Object.keys(error).filter((key) => !hidden.includes(key));
  const shown = keys
    .slice(0, MAX_PROPERTIES)
    .map((key): [string, string] => [clip(key, 60), showProperty(error, key)]);
  const rest = keys.length - shown.length;
  return rest > 0 ? [...shown, ['...', countedMore(rest, 'item')]] : shown;
}

function membersOf(error: object): unknown[] | undefined {
  if ('suppressed' in error && 'error' in error) return [error.error, error.suppressed];
  const errors = read(error, 'errors');
  if (!Array.isArray(errors)) return undefined;
  // Validation errors often keep plain data in `errors`, so check that the members are errors.
  return read(error, 'name') === 'AggregateError' || isError(errors[0]) ? errors : undefined;
}

function ofError(error: Record<string, unknown>, hasMembers: boolean): Problem {
  const [written, stack] = [read(error, 'message') ?? '', read(error, 'stack')];
  const message = typeof written === 'string' ? written : show(written);
  const name = errorNameOf({ __proto__: Reflect.getPrototypeOf(error), name: read(error, 'name') });
  const rendered = read(error, RENDERED) as Rendered | undefined;
  const isFailure = name.endsWith('AssertionError') || read(error, 'matcherResult') !== undefined;
  const lines = differenceLinesOf(rendered ?? {});
  const problem: Problem = {
    kind: isFailure ? 'failure' : 'error',
    name,
    message: lines ? message.replace(lines, '') : message,
    frames: typeof stack === 'string' ? framesOf(stack, message) : [],
    ...(rendered ?? (isFailure ? explainForeign(error, message) : undefined)),
  };
  // jest, vitest and Testing Library colour their messages.
  if (isFailure || name === 'TestingLibraryElementError')
    problem.message = util.stripVTControlCharacters(problem.message);
  problem.message = capped(problem.message);

  const hidden = [...SHOWN_ELSEWHERE, ...(isFailure ? OF_ASSERTIONS : [])];
  const properties = propertiesOf(error, hasMembers ? [...hidden, 'errors'] : hidden);
  const above = typeof stack === 'string' && placeAbove(stack);
  if (above && path.isAbsolute(pathOf(above))) problem.frames.unshift(above);
  else if (above) properties.unshift(['source', above.replace(/:\d+$/, '')]);
  if (properties.length > 0) problem.properties = properties;
  return problem;
}

/** Describes anything that was thrown. Never throws. */
export function problemOf(thrown: unknown): Problem {
  let problemsLeft = MAX_PROBLEMS;

  function describe(value: unknown, outer: unknown[]): Problem {
    if (outer.includes(value)) return plain(`[Circular] ${show(value)}`);
    try {
      if (!isError(value)) return ofNonError(value);
      if (outer.length > MAX_NESTING || problemsLeft-- <= 0) return plain(show(value));
      const members = membersOf(value);
      const problem = ofError(value, members !== undefined);
      const inner = (part: unknown): Problem => describe(part, [...outer, value]);
      const cause = read(value, 'cause');
      if (cause !== undefined) problem.cause = inner(cause);
      if (members) {
        problem.errors = members.slice(0, MAX_MEMBERS).map(inner);
        problem.omittedErrors = members.length - problem.errors.length;
      }
      return problem;
    } catch {
      return plain(show(value));
    }
  }
  return describe(thrown, []);
}
