// Under `not`, any difference passes. This finds differences that are only mistakes in the spec, as when
// a RegExp was meant to test a string, but is compared with the string as a value.
import { abandon, types, UsageError } from '../../base/index.js';
import { isEqual, isObject, ownKeys, Pattern, type Rules, show } from '../../values/index.js';
import { Choices } from '../fuzz.js';
import {
  isForeignMatcher,
  isKeyed,
  isKindOf,
  isNil,
  isPlainObject,
  matcherMakers,
} from '../table/value-types.js';

/** The most parts of an expected value to examine. These mistakes occur in literals, which are small. */
const MOST_PARTS = 1000;

const UNCALLED = 'is compared with a matcher that was never called: add () after its name';

const BUILT_IN_TYPES = ['Number', 'String', 'Boolean', 'BigInt', 'Symbol', 'Array', 'Date'];

function adviceForFunction(actual: unknown, expected: () => unknown): string | undefined {
  const { name, prototype } = expected as { name: string; prototype?: unknown };
  if (isObject(prototype)) {
    const isMeantAsType =
      isKindOf(actual, expected as never) || (BUILT_IN_TYPES.includes(name) && !isObject(actual));
    if (isMeantAsType) return `can never equal the class ${name}: write a.kindOf(${name})`;
  }
  const isTest = /^\(?\w+\)?\s*=>[^{=<>]*([=!]==?|[<>])/.test(
    Function.prototype.toString.call(expected),
  );
  return isTest ? 'can never equal a function: write a.satisfy(…) around it' : undefined;
}

/** Advice for the user, if `actual` could never equal `expected` because of a mistake in the spec. */
function adviceFor(actual: unknown, expected: unknown, rules: Rules): string | undefined {
  if (matcherMakers.has(expected as object) && !matcherMakers.has(actual as object))
    return UNCALLED;
  if (expected instanceof Choices && !(actual instanceof Choices)) {
    return 'is compared with the choices of a fuzz: write a.oneOf([…]) or a.within(low, high)';
  }
  if (isNil(actual) || isNil(expected) || typeof actual === 'function') return undefined;
  if (types.isPromise(actual) !== types.isPromise(expected)) {
    for (const side of [actual, expected]) abandon(side as Promise<unknown>);
    return `can never equal ${show(expected)}: an await is missing, or await Promise.all(…) for a list`;
  }
  if (actual instanceof Pattern) return 'is a matcher, which belongs in the expected value';
  if (typeof expected === 'function') return adviceForFunction(actual, expected as () => unknown);
  if (!isObject(expected)) return undefined;
  if (types.isRegExp(expected) && typeof actual === 'string') {
    return `is a string, and no string equals ${show(expected)}: write a.match(${show(expected)})`;
  }
  if (isForeignMatcher(expected) && !(isObject(actual) && isForeignMatcher(actual))) {
    return 'is compared with a matcher of another library, or of an older specdox: write one with a.…';
  }
  if (rules === 'match' && isPlainObject(expected) && isKeyed(actual)) {
    const key = Object.keys(expected).find((name) => !(name in actual) && actual.has(name));
    if (key) return `holds ${show(key)} as a key, not as a property: match Object.fromEntries(…)`;
  }
  return undefined;
}

/** Collects the mistaken parts of one negated check's expected values, over all its comparisons. */
export class Placeholders {
  readonly #mistakes: { parts: unknown[]; message: string }[] = [];
  /** Expected parts that made sense in another comparison, as with another element of a mixed list. */
  readonly #sensible = new Set<unknown>();

  /** Notes the mistaken parts of `expected`, if the two values differ in nothing else. */
  note(actual: unknown, expected: unknown, rules: Rules): void {
    const parts: unknown[] = [];
    let message = '';
    let budget = MOST_PARTS;

    /** `want`, with each mistaken part replaced by what was found there. */
    const corrected = (got: unknown, want: unknown): unknown => {
      if (budget-- <= 0 || Object.is(got, want) || want instanceof Pattern) return want;
      const advice = adviceFor(got, want, rules);
      if (advice !== undefined) {
        parts.push(want);
        // An uncalled matcher is a mistake even if other parts differ too.
        if (advice === UNCALLED)
          this.#mistakes.push({ parts: [want], message: `${show(got)} ${advice}` });
        message ||= `${show(got)} ${advice}`;
        return got;
      }
      if (!isNil(got)) this.#sensible.add(want);
      if (!isObject(got) || !isObject(want)) return want;
      if (types.isMap(got) && types.isMap(want) && want.size <= budget) {
        return new Map([...want].map(([key, value]) => [key, corrected(got.get(key), value)]));
      }
      if (types.isSet(got) && types.isSet(want) && want.size <= budget) {
        const spare = [...got].filter((member) => !want.has(member));
        return new Set([...want].map((it) => (got.has(it) ? it : corrected(spare.shift(), it))));
      }
      if (Array.isArray(want) ? want.length > budget : !isPlainObject(want)) return want;
      const copy = Array.isArray(want) ? [...(want as unknown[])] : { ...want };
      for (const key of ownKeys(want)) {
        Reflect.set(copy, key, corrected(Reflect.get(got, key), Reflect.get(want, key)));
      }
      return copy;
    };

    try {
      const meant = corrected(actual, expected);
      if (parts.length > 0 && isEqual(actual, meant, rules))
        this.#mistakes.push({ parts, message });
    } catch {
      // A getter threw, which the comparison itself had no need to read.
    }
  }

  /** Throws a UsageError if a mistake was found. Call it when the negated check is about to pass. */
  refuse(name: string): void {
    const mistake = this.#mistakes.find(({ parts }) => !parts.some((it) => this.#sensible.has(it)));
    if (mistake) throw new UsageError(`not.${name} could never fail, since ${mistake.message}`);
  }
}
