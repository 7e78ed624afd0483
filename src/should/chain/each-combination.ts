import { UsageError } from '../../base/index.js';
import { restack, userFrames } from '../../failure/index.js';
import { isObject, show } from '../../values/index.js';
import type { Fuzz } from '../fuzz.js';
import { amend, forgive, partsOf } from '../record/failures.js';
import type { Check, Evaluated, Evaluator } from './check.js';
import { framesOf } from './modes.js';

/** Evaluates each result of a `fuzz` in turn, up to the first that does not pass. */
export function evaluateEach(whole: Check, fuzz: Fuzz<unknown>, evaluate: Evaluator): Evaluated {
  let index = 0;
  let args: unknown[] = [];
  /** Each object argument as printed before its first use, since the function may mutate it. */
  const asGiven = new WeakMap<object, string>();
  const call = (): string =>
    `${fuzz.name}(${args.map((arg) => asGiven.get(arg as object) ?? show(arg)).join(', ')})`;

  const nameArguments = (thrown: unknown): never => {
    if (thrown instanceof UsageError) {
      const frames = userFrames(thrown);
      thrown.message = `for ${call()}: ${thrown.message}`;
      throw restack(thrown, frames);
    }
    if (partsOf(thrown) === undefined) {
      throw restack(new Error(`${call()} threw`, { cause: thrown }), framesOf(whole));
    }
    // A check inside the fuzzed function failed. Rethrow that failure with the arguments added.
    forgive(thrown);
    throw amend(thrown as Error, `for ${call()}`);
  };

  const evaluateOne = (): Evaluated => {
    const given = (args = fuzz.argumentsAt(index));
    for (const arg of given) if (isObject(arg) && !asGiven.has(arg)) asGiven.set(arg, show(arg));
    const { takesFunction } = whole.definition;
    return evaluate(whole.about(takesFunction ? () => fuzz.call(given) : fuzz.call(given)));
  };

  /** Whether to stop at `check`, because it failed or is the last. Otherwise advances `index`. */
  const decides = (check: Check): boolean => {
    if (!check.passed) check.details.before = `for ${call()}: `;
    return !check.passed || ++index === fuzz.size;
  };

  const goOnAsync = async (pending: Promise<Check>): Promise<Check> => {
    let check = await pending;
    while (!decides(check)) check = await evaluateOne();
    return check;
  };

  try {
    for (;;) {
      const evaluated = evaluateOne();
      if (evaluated instanceof Promise) return goOnAsync(evaluated).catch(nameArguments);
      if (decides(evaluated)) return evaluated;
    }
  } catch (thrown) {
    return nameArguments(thrown);
  }
}
