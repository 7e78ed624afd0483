// What to write instead of a word that nothing knows.
import { nearest } from '../../base/index.js';
import type { CheckRecord } from '../record/check-record.js';
import { findMatcher, matcherNames } from '../table/table.js';
import type { Wording } from './wording.js';

/** Words from chai, should.js and jest, and their spelling here. */
const FOREIGN_WORDS = new Map(
  Object.entries({
    '.equal(…)': 'eql eq equals deepEqual toStrictEqual',
    '.resemble(…)': 'toEqual',
    '.be(…)': 'exactly same toBe',
    '.be.null()': 'toBeNull',
    '.be.undefined()': 'toBeUndefined',
    '.be.defined()': 'toBeDefined',
    '.not.be.nil()': 'exist exists',
    '.be.lastCalledWith(…)': 'toHaveBeenLastCalledWith',
    '.be.nthCalledWith(…)': 'toHaveBeenNthCalledWith',
    '.be.truthy()': 'ok toBeTruthy',
    '.include(…)': 'contain contains containEql toContain key',
    '.be.above(…)': 'gt greaterThan toBeGreaterThan',
    '.be.below(…)': 'lt lessThan toBeLessThan',
    '.be.atLeast(…)': 'gte least',
    '.be.atMost(…)': 'lte most',
    '.be.close(…)': 'closeTo approximately toBeCloseTo',
    '.have.length(…)': 'lengthOf size toHaveLength',
    '.raise(…)': 'toThrow throwError',
    '.reject(…)': 'rejected rejectedWith',
    '.resolve(…)': 'fulfilled resolved',
  }).flatMap(([ours, theirs]) => theirs.split(' ').map((word) => [word, ours] as const)),
);

/** Enough to cover any class, without walking every index of a long array. */
const MOST_MEMBERS = 1000;

/** The subject's members as predicates: each word, and the chain that asks it. */
function predicatesOf(subject: unknown): Map<string, string> {
  const chains = new Map<string, string>();
  let holder: unknown = subject === null || subject === undefined ? null : Object(subject);
  if (Array.isArray(holder) || ArrayBuffer.isView(holder) || typeof subject === 'string') {
    holder = Object.getPrototypeOf(holder);
  }
  for (; holder !== null && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder).slice(0, MOST_MEMBERS)) {
      const [, prefix, initial, rest = ''] = /^(is|has)([A-Z])(.*)$/.exec(name) ?? [];
      const word = initial === undefined ? name : initial.toLowerCase() + rest;
      chains.set(word, `.${prefix === 'has' ? 'have' : 'be'}.${word}()`);
    }
  }
  return chains;
}

/** The end of the chain that was probably meant by `word`, if there is a likely one. */
export function meaningOf(
  word: string,
  subject: unknown,
  wording: Wording,
  record: CheckRecord,
): string | undefined {
  const predicates = predicatesOf(subject);
  const foreign = predicates.has(word) ? undefined : FOREIGN_WORDS.get(word);
  const near = nearest(word, [...matcherNames(record), ...predicates.keys()]) ?? '';
  const matcher = findMatcher(near, record);
  const not = wording.negated ? '.not' : '';
  if (matcher && (near === word || !foreign)) {
    return `${wording.words}.${near}(${matcher.args?.length === 0 ? '' : '…'})`;
  }
  const meant = foreign ?? predicates.get(near);
  return meant && `${not}${meant}`.replace('.not.not', '');
}
