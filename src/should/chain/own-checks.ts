// Lets a custom matcher's body answer by making checks: they count as one requirement together,
// and the first to fail is the matcher's "no".
import { forgive, partsOf } from '../ledger/failures.js';
import { currentLedger } from '../ledger/ledger.js';
import { isThenable } from '../promises.js';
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
    if (answer === true) currentLedger().requirements++;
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

export function withOwnChecks(
  body: Body<unknown, readonly unknown[]>,
  { takesPromise, takesFunction }: MatcherOptions,
): Definition['body'] {
  // Only an async body needs a ledger of its own, and entering one costs more than most checks.
  // So a body is given one until it has shown itself to be synchronous.
  let hasBeenSync = false;
  let hasBeenAsync = false;

  return (given, matcher, args) => {
    const check = matcher as Check;
    const outer = currentLedger();
    const { guards, requirements } = outer;
    const own = hasBeenSync && !hasBeenAsync ? outer : outer.aside();
    const checksBefore = own.requirements;
    const softBefore = guards.softFailures.length;
    const refusesSubject = !takesPromise && isThenable(given);

    let answer: unknown;
    try {
      answer = own === outer ? body(given, check, args) : own.run(() => body(given, check, args));
    } catch (thrown) {
      outer.requirements = requirements;
      if (refusesSubject) refusePromise(check, given);
      if (takesFunction && partsOf(thrown)) throw thrown;
      return takeAsAnswer(check, thrown);
    }

    if (typeof answer !== 'boolean' && isThenable(answer)) {
      hasBeenAsync = true;
      return Promise.resolve(answer).then(
        (settled) => answerOf(settled, own.requirements > checksBefore),
        (thrown: unknown) => {
          if (takesFunction && partsOf(thrown)) throw thrown;
          return takeAsAnswer(check, thrown);
        },
      );
    }
    hasBeenSync = true;
    const madeChecks = own.requirements > checksBefore;
    outer.requirements = requirements;
    if (refusesSubject) refusePromise(check, given);
    if (guards.softFailures.length > softBefore && !takesFunction) {
      return takeAsAnswer(check, guards.softFailures.splice(softBefore)[0]);
    }
    return answerOf(answer, madeChecks);
  };
}

/** A body that made checks may return anything but false, such as what its last check returned. */
const answerOf = (answer: unknown, madeChecks: boolean): unknown =>
  madeChecks ? answer !== false : answer;
