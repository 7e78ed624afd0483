import { nearest } from '../../base/index.js';
import type { Site } from '../../failure/index.js';
import { show } from '../../values/index.js';
import type { CheckRecord } from '../record/check-record.js';
import type { OpenChain } from '../record/open-chains.js';
import { findMatcher, matcherNames } from '../table/table.js';

/** How long `eventually` waits. */
export interface Patience {
  timeout?: number;
  interval?: number;
  /** `not` stood before `eventually`, so the check must hold for the whole time. */
  throughout?: boolean;
}

/** The words of a chain so far. Immutable, so that `not` does not affect a chain kept in a variable. */
export interface Wording {
  /** As written: `.not.be`. */
  readonly words: string;
  readonly negated: boolean;
  /** Decides between `isAdmin` and `hasAdmin`, and how a default message reads. */
  readonly verb?: 'be' | 'have';
  /** The text given to `blaming`. */
  readonly blame?: string;
  readonly patience?: Patience;
}

export const NO_WORDS: Wording = { words: '', negated: false };

/** A chain as far as it has been read. */
export interface ChainStep {
  readonly opening: Opening;
  readonly wording: Wording;
}

/** One `should(x)`, which all the steps of its chain share. It is open until a matcher is called. */
export class Opening implements OpenChain {
  isOpen = true;
  /** For the message about an unfinished chain: the words read so far, and the matcher not yet called. */
  #reached = NO_WORDS;
  #uncalled = '';

  constructor(
    /** The function that started the chain, such as `should.soft`. */
    readonly name: string,
    readonly subject: unknown,
    readonly record: CheckRecord,
    readonly site: Site | undefined,
  ) {}

  /** Notes how far the chain has been read. */
  reach(wording: Wording): void {
    if (this.#uncalled === '') this.#reached = wording;
  }

  /** Notes that `word` was read, so a call must follow, even on a chain that was used before. */
  awaitCall(wording: Wording, word: string): void {
    this.#reached = wording;
    this.#uncalled = word;
    if (this.isOpen) return;
    this.isOpen = true;
    this.record.guards.chains.add(this);
  }

  close(): void {
    this.record.guards.chains.close(this);
  }

  complaint(): string {
    const [wording, uncalled] = [this.#reached, this.#uncalled];
    const written = `${this.name}(${this.site ? '…' : show(this.subject)})${wording.words}`;
    const wantsNoun = wording.words.endsWith('.have(…)');
    if (uncalled === '') {
      const ending = wantsNoun ? 'a noun, as in .items()' : 'a matcher, as in .equal(…)';
      return `${written} checks nothing: end it with ${ending}`;
    }
    const meant = wantsNoun ? undefined : meaningOf(uncalled, this.subject, wording, this.record);
    return `${written}.${uncalled} was never called: write ${meant ?? `${wording.words}.${uncalled}()`}`;
  }
}

/** Matcher names from chai, should.js and jest, mapped to their specdox equivalents. */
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

/** How many property names to read from each object in the prototype chain. Enough for any class. */
const MOST_MEMBERS = 1000;

/** Maps each possible predicate word of the subject to its chain, such as `admin` to `.be.admin()`. */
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
