import { DefinitionError } from '../../base/index.js';
import { restack } from '../../failure/index.js';
import { type CheckRecord, processRecord } from '../record/check-record.js';
import {
  type MatcherBody,
  type BuiltInOptions,
  definitionOf,
  type MatcherDefinition,
} from './definition.js';

/** Words that the chain itself uses. */
const CHAIN_WORDS = ['be', 'a', 'an', 'have', 'not', 'eventually', 'blaming', 'messaging', 'pass'];

/** Words that JavaScript and Node read from any object. They are never matchers or predicates. */
const PROBES = new Set([
  'then',
  'catch',
  'finally',
  'toJSON',
  ...Object.getOwnPropertyNames(Object.prototype),
]);
const RESERVED = new Set([...CHAIN_WORDS, ...PROBES]);

export const isReserved = (word: string): boolean => RESERVED.has(word);

/** The matchers that every spec has. A context keeps its own matchers in its record. */
const globalMatchers = new Map<string, MatcherDefinition>();

export function findMatcher(name: string, from: CheckRecord): MatcherDefinition | undefined {
  for (let record: CheckRecord | undefined = from; record; record = record.parent) {
    const definition = record.matchers?.get(name);
    if (definition) return definition;
  }
  return globalMatchers.get(name);
}

export function matcherNames(from: CheckRecord): string[] {
  const inherited = from.parent ? matcherNames(from.parent) : [...globalMatchers.keys()];
  return [...(from.matchers?.keys() ?? []), ...inherited];
}

export function register(definition: MatcherDefinition, home: CheckRecord): void {
  const { name } = definition;
  const earlier = findMatcher(name, home);
  if (RESERVED.has(name) || (earlier && !earlier.yields)) {
    throw restack(new DefinitionError(`the name '${name}' is in use: give the matcher another`));
  }
  (home === processRecord ? globalMatchers : (home.matchers ??= new Map())).set(name, definition);
}

export const NONE = Object.freeze({});

/** Defines a matcher for every spec, with a body that answers with a boolean or a promise of one. */
export function builtIn<Given, Args extends readonly unknown[] = []>(
  name: string,
  options: BuiltInOptions<Given>,
  body: MatcherBody<Given, Args>,
): MatcherDefinition {
  const declared = { args: [], refinements: NONE, ...options };
  const definition = definitionOf(name, declared, body);
  register(definition, processRecord);
  return definition;
}

/** Predicates, nouns and refinements are words that no object can list, so a Proxy answers for them. */
export function withAnyWord<T extends object>(target: T, answer: (word: string) => unknown): T {
  return new Proxy(target, {
    get: (_, word): unknown =>
      typeof word === 'symbol' || PROBES.has(word) ? Reflect.get(target, word) : answer(word),
  });
}
