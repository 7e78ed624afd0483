// Lets a custom matcher's body answer by making checks: they count as one requirement together,
// and the first to fail is the matcher's "no".
import { isThenable, UsageError } from '../../base/index.js';
import { forgive, partsOf } from '../record/failures.js';
import type { CheckRecord } from '../record/check-record.js';
import { currentRecord } from '../record/check-record.js';
import type { Body, Definition, MatcherOptions } from '../table/definition.js';
import type { Check } from './check.js';
import { refusePromise } from './judge.js';

/** Thrown to leave the body when a step returns false. */
class FailedPart extends Error {}

export function runPart<T>(check: Check, label: string, step: () => T): T {
  const blame = (thrown: unknown): never => {
    if (thrown instanceof FailedPart || partsOf(thrown)) {
      const { part } = check.details;
      check.details.part = part === undefined ? label : `${label}: ${part}`;
    }
    throw thrown;
  };
  const accept = <Answer>(answer: Answer): Answer => {
    if (answer === false) throw new FailedPart(`the step '${label}' failed`);
    if (answer === true) currentRecord().requirements++;
    return answer;
  };
  try {
    const answer = step();
    if (!isThenable(answer)) return accept(answer);
    return Promise.resolve(answer).then(accept).catch(blame) as T;
  } catch (thrown) {
    return blame(thrown);
  }
}

function takeAsAnswer(check: Check, thrown: unknown): false {
  const parts = partsOf(thrown);
  if (parts === undefined && !(thrown instanceof FailedPart)) throw thrown;
  forgive(thrown);
  check.details.inner = parts;
  if (parts === undefined) check.details.part = `${check.details.part ?? ''}: did not hold`;
  return false;
}

/** One call of a body. Its checks are told from the spec's by counting before and after. */
class Hearing {
  readonly #checksBefore: number;
  readonly #softBefore: number;

  constructor(
    private readonly check: Check,
    private readonly record: CheckRecord,
    private readonly takesFunction: boolean | undefined,
  ) {
    this.#checksBefore = record.requirements;
    this.#softBefore = record.softFailures.length;
  }

  returned(answer: unknown): unknown {
    const { record } = this;
    const madeChecks = record.requirements > this.#checksBefore;
    const isAmbiguous =
      answer === false && madeChecks && record.gaveFalseAt === record.requirements;
    record.gaveFalseAt = -1;
    record.requirements = this.#checksBefore;
    if (isAmbiguous) {
      throw new UsageError(
        `${this.check.definition.name} gave false, which may be its answer or what its last check returned: ` +
          'put the body in braces, and end it with a check instead of a return',
      );
    }
    if (record.softFailures.length > this.#softBefore && !this.takesFunction) {
      return takeAsAnswer(this.check, record.softFailures.splice(this.#softBefore)[0]);
    }
    // A body that made checks may return anything but false, such as what its last check returned.
    return madeChecks ? answer !== false : answer;
  }

  threw(thrown: unknown): false {
    if (this.takesFunction && partsOf(thrown)) throw thrown;
    this.returned(undefined);
    return takeAsAnswer(this.check, thrown);
  }
}

export function withOwnChecks(
  body: Body<unknown, readonly unknown[]>,
  { takesPromise, takesFunction }: MatcherOptions,
): Definition['body'] {
  // Only an async body needs a record of its own, and entering one costs more than most checks.
  // So a body is given one until it has shown itself to be synchronous.
  let hasBeenSync = false;
  let hasBeenAsync = false;

  return (given, matcher, args) => {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Matcher is its public face
    const check = matcher as Check;
    const outer = currentRecord();
    const own = hasBeenSync && !hasBeenAsync ? outer : outer.aside();
    if (own !== outer && !takesFunction) own.softFailures = [];
    const hearing = new Hearing(check, own, takesFunction);
    const refusesSubject = !takesPromise && isThenable(given);

    let answer: unknown;
    try {
      answer = own === outer ? body(given, check, args) : own.run(() => body(given, check, args));
    } catch (thrown) {
      return refusesSubject ? refusePromise(check, given) : hearing.threw(thrown);
    }
    if (isThenable(answer)) {
      hasBeenAsync = true;
      return Promise.resolve(answer).then(
        hearing.returned.bind(hearing),
        hearing.threw.bind(hearing),
      );
    }
    hasBeenSync = true;
    return refusesSubject ? refusePromise(check, given) : hearing.returned(answer);
  };
}
