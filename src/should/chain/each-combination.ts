import { UsageError } from '../errors.js';
import type { Fuzz } from '../fuzz.js';
import { partsOf } from '../ledger/failures.js';
import type { Check } from './check.js';
import { showAll } from './check.js';
import type { Judged } from './judge.js';

/** Judges each result of a `fuzz` in turn, up to the first that does not pass. */
export function judgeEach(
  whole: Check,
  fuzz: Fuzz<unknown>,
  judge: (check: Check) => Judged,
): Judged {
  let index = 0;
  const call = (): string => `${fuzz.name}(${showAll(fuzz.argumentsAt(index))})`;

  const nameArguments = (thrown: unknown): never => {
    if (partsOf(thrown)) throw thrown;
    if (!(thrown instanceof UsageError)) throw new Error(`${call()} threw`, { cause: thrown });
    throw new UsageError(`for ${call()}: ${thrown.message}`);
  };

  const judgeOne = (): Judged => {
    const args = fuzz.argumentsAt(index);
    const subject = whole.definition.takesFunction ? () => fuzz.call(args) : fuzz.call(args);
    return judge(whole.about(subject));
  };

  /** The check that decides the whole, or undefined while there are combinations to go. */
  const decisive = (check: Check): Check | undefined => {
    if (!check.passed) {
      check.details.before = `for ${call()}: `;
      return check;
    }
    whole.passed = true;
    return ++index < fuzz.size ? undefined : whole;
  };

  const goOnAsync = async (pending: Promise<Check>): Promise<Check> => {
    let decided = decisive(await pending);
    while (decided === undefined) decided = decisive(await judgeOne());
    return decided;
  };

  try {
    for (;;) {
      const judged = judgeOne();
      if (judged instanceof Promise) return goOnAsync(judged).catch(nameArguments);
      const decided = decisive(judged);
      if (decided) return decided;
    }
  } catch (thrown) {
    return nameArguments(thrown);
  }
}
