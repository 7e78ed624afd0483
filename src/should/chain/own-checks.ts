// Lets a custom matcher's body answer by making checks: they count as one requirement together,
// and the first check that fails makes the matcher fail.
import { isThenable, UsageError } from '../../base/index.js';
import { currentRecord } from '../record/check-record.js';
import { forgive, partsOf } from '../record/failures.js';
import type { MatcherBody, MatcherOptions } from '../table/definition.js';
import { refusePromise } from '../table/refusals.js';
import { checkOf, FailedPart } from './check.js';

/** Explains a TypeError from an empty `msgs`: in a chain, the body first runs before the calls that follow it. */
function refuseMissingCall(name: string, thrown: unknown): void {
  if (!(thrown instanceof TypeError && thrown.message.includes('undefined'))) return;
  throw new UsageError(
    `${name} read matcher.msgs, which was empty, and threw ${thrown.name}: ${thrown.message}\n` +
      `In a chain, a matcher runs before the calls that follow it: write .pass(a.${name}(…).word(…))`,
    { cause: thrown },
  );
}

export function withOwnChecks(
  body: MatcherBody,
  { takesPromise, takesFunction }: MatcherOptions,
): MatcherBody {
  return (given, matcher, args) => {
    const { details, definition } = checkOf(matcher);
    const own = currentRecord().aside();
    if (!takesFunction) own.softFailures = [];

    const threw = (thrown: unknown): false => {
      if (definition.takesAnyCall && details.hasReadMsgs && matcher.msgs.length === 0) {
        refuseMissingCall(definition.name, thrown);
      }
      const parts = partsOf(thrown);
      if (parts ? takesFunction : !(thrown instanceof FailedPart)) throw thrown;
      forgive(thrown);
      details.inner = parts;
      if (parts === undefined) details.part = `${details.part ?? ''}: did not hold`;
      return false;
    };
    const returned = (answer: unknown): unknown => {
      if (answer === false && own.gaveFalseAt === own.requirements) {
        throw new UsageError(
          `${definition.name} gave false, which may be its answer or what its last check returned: ` +
            'put the body in braces, and end it with a check instead of a return',
        );
      }
      if (!takesFunction && own.softFailures.length > 0) return threw(own.softFailures[0]);
      // A body that made checks may return anything but false, such as what its last check returned.
      return own.requirements > 0 ? answer !== false : answer;
    };

    // Only an async body may take a promise as its subject, and only calling the body shows if it is async.
    const refusesSubject = !takesPromise && isThenable(given);
    let answer: unknown;
    try {
      answer = own.run(() => body(given, matcher, args));
    } catch (thrown) {
      return refusesSubject ? refusePromise(definition.name, given) : threw(thrown);
    }
    if (isThenable(answer)) return Promise.resolve(answer).then(returned, threw);
    return refusesSubject ? refusePromise(definition.name, given) : returned(answer);
  };
}
