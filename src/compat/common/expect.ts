// The `expect` of jest or vitest, watched from outside. Each call counts as a requirement, a failed
// comparison is explained as ours are, and a check that cannot fail gets a notice. The verdict, and
// the error that a test may catch, stay the library's own.
import { entryIn, isOwn, isThenable, types } from '../../base/index.js';
import { Caller } from '../../dsl/index.js';
import { explainAs, isError, read } from '../../failure/index.js';
import type { AnyFunction } from '../../should/index.js';
import { Explainer, isObject, type Leniency, Pattern, show } from '../../values/index.js';

const NO_MATCHER = 'This expect(…) checks nothing, since no matcher is called on it';
const NOT_AWAITED = 'Nothing awaits this async expect(…), so its test may end before it fails';

/** The words of jest and chai that lead on to a matcher. Any other getter of chai is a matcher. */
const LINKS = new Set(
  `not resolves rejects to be been is that which and has have with at of same but does still also
   deep nested own ordered any all itself`.split(/\s+/),
);

const COMPARISONS = new Map<string, [verb: string, leniency: Leniency, isPartial?: true]>([
  ['toBe', ['be', {}]],
  ['toEqual', ['equal', { dataOnly: true }]],
  ['toStrictEqual', ['equal', {}]],
  ['toMatchObject', ['match', { dataOnly: true }, true]],
]);

interface Asymmetric {
  asymmetricMatch(value: unknown): boolean;
  toAsymmetricMatcher?(): string;
  toString(): string;
  sample?: unknown;
}

/** Wraps a matcher such as `expect.any(String)`, so that a value which it accepts is no difference. */
class AsymmetricPattern extends Pattern {
  constructor(private readonly matcher: Asymmetric) {
    super();
  }

  accepts = (value: unknown): boolean => this.matcher.asymmetricMatch(value);
  explain = (value: unknown): string => `expected ${show(value)} to match ${this.describe()}`;

  describe(): string {
    const { matcher } = this;
    const sample = matcher.sample === undefined ? '' : `(${show(matcher.sample)})`;
    return matcher.toAsymmetricMatcher?.() ?? matcher.toString() + sample;
  }
}

function withPatterns(value: unknown, copies = new Map<object, object>()): unknown {
  if (!isObject(value)) return value;
  if (typeof (value as Partial<Asymmetric>).asymmetricMatch === 'function')
    return new AsymmetricPattern(value as Asymmetric);
  const prototype = Reflect.getPrototypeOf(value);
  const isData = Array.isArray(value) || !prototype || !Reflect.getPrototypeOf(prototype);
  if (!isData || copies.has(value)) return copies.get(value) ?? value;
  const copy: object = Array.isArray(value) ? value.slice() : { __proto__: prototype, ...value };
  copies.set(value, copy);
  for (const [key, part] of Object.entries(copy))
    Reflect.set(copy, key, withPatterns(part, copies));
  return copy;
}

/** Adds our list of differences to `error`. With none, as for `toBe` on a copy, its message stays. */
function explain(error: unknown, matcher: string, actual: unknown, written: unknown): void {
  const [verb, leniency, isPartial = false] = COMPARISONS.get(matcher) ?? [];
  if (!leniency || !isError(error)) return;
  try {
    const expected = withPatterns(written);
    const { distance, comparison } = new Explainer(leniency).explain(actual, expected, isPartial);
    const message = `expected ${show(actual)} to ${verb} ${show(expected)}`;
    if (distance > 0) explainAs(error, { ...comparison, message });
  } catch {
    // A getter or an asymmetric matcher threw. The library's own message stands.
  }
}

/** Calls `onAwaited` as soon as anything waits for `promise`, and does not change its timing. */
function whenAwaited(promise: PromiseLike<unknown>, onAwaited: () => void): void {
  // `await` does not call the `then` of a real promise, but it does read its `constructor`.
  for (const key of types.isPromise(promise) ? ['constructor'] : ['then', 'catch', 'finally']) {
    const value: unknown = Reflect.get(promise, key);
    const get = (): unknown => (onAwaited(), value);
    Reflect.defineProperty(promise, key, { get, configurable: true });
  }
}

/** Takes our frames out of the error from which vitest's `resolves` and `rejects` read their place. */
function dropOwnFrames(error: unknown): void {
  if (!isError(error)) return;
  const lines = String(error.stack).split('\n');
  error.stack = lines
    .filter((line) => !isOwn(/[( ]((?:file:|\/|\w:\\).*)/.exec(line)?.[1] ?? ''))
    .join('\n');
}

/** By spec and matcher, the checks that read the matcher but never called it, as when an argument threw. */
const uncalled = new WeakMap<object, Map<string, (() => void)[]>>();

/** Follows one call of `expect` along its chain, up to the call of the matcher. */
class ExpectCall {
  readonly #caller = new Caller();
  readonly #close = this.#caller.noticeUnlessClosed(NO_MATCHER);
  readonly #links: string[] = [];

  /** `args` are those of `expect`: the subject, and in vitest a message. */
  constructor(
    private readonly args: unknown[],
    private readonly takeSoftFailure?: () => unknown,
  ) {
    this.#caller.countRequirement();
  }

  follow(chain: object, name = '', holder?: object): object {
    return new Proxy(chain, {
      get: (target, key): unknown => this.#get(target, key),
      apply: (matcher, _, args): unknown => this.#call(matcher as AnyFunction, name, holder, args),
    });
  }

  #get(chain: object, key: string | symbol): unknown {
    if (typeof key === 'symbol' || key === 'then' || key === 'constructor')
      return Reflect.get(chain, key);
    if (LINKS.has(key)) {
      this.#links.push(key);
      return this.follow(Reflect.get(chain, key) as object);
    }
    let next: unknown;
    try {
      next = Reflect.get(chain, key);
    } finally {
      if (typeof next !== 'function' || key.includes('Snapshot')) this.#close();
    }
    if (typeof next !== 'function') return next;
    // An inline snapshot finds its call by counting stack frames, so it must get no frame of ours.
    if (key.includes('Snapshot')) {
      dropOwnFrames(read(read(chain, '__flags'), 'error'));
      return next;
    }
    this.#uncalled(key).push(this.#close);
    return this.follow(next, key, chain);
  }

  #uncalled(name: string): (() => void)[] {
    const byName = entryIn(uncalled, this.#caller.spec ?? this, () => new Map<string, []>());
    return entryIn(byName, name, () => []);
  }

  #call(matcher: AnyFunction, name: string, holder: unknown, args: unknown[]): unknown {
    this.#close();
    // In a loop such as `waitFor`, an argument may have thrown on earlier tries. Those get no notice.
    for (const close of this.#uncalled(name).splice(0)) if (args.length > 0) close();

    const isPlain = !this.#links.includes('not') && this.args.length === 1;
    const fail = (error: unknown, actual: unknown): never => {
      if (isPlain) explain(error, name, actual, args[0]);
      throw error;
    };
    let result: unknown;
    try {
      result = Reflect.apply(matcher, holder, args);
    } catch (error) {
      // Under `resolves`, the library has refused a subject that is no promise.
      if (this.#links.length > 0) throw error;
      fail(error, this.args[0]);
    }
    if (!isThenable(result)) {
      const soft = this.takeSoftFailure?.();
      if (isPlain) explain(soft, name, this.args[0], args[0]);
      return result;
    }

    // Only jest's error holds the value that the promise gave.
    const promise = !types.isPromise(result)
      ? result
      : result.then(undefined, (error: unknown) => {
          const found = read(error, 'matcherResult');
          if (isObject(found) && 'actual' in found) fail(error, found.actual);
          throw error;
        });
    whenAwaited(promise, this.#caller.noticeUnlessClosed(NOT_AWAITED));
    return promise;
  }
}

/**
 * Gives what stands in for `expect`, with all its members. `takeSoftFailure` gives the error that
 * `expect.soft` has just recorded, if any.
 */
export function watchExpect<Expect extends AnyFunction>(
  expect: Expect,
  takeSoftFailure?: () => unknown,
): Expect {
  return new Proxy(expect, {
    apply(target, self, args: unknown[]) {
      const chain = Reflect.apply(target, self, args) as object;
      return new ExpectCall(args, takeSoftFailure).follow(chain);
    },
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      const startsCheck = (key === 'soft' || key === 'poll') && typeof member === 'function';
      return startsCheck ? watchExpect(member as AnyFunction, takeSoftFailure) : member;
    },
  });
}
