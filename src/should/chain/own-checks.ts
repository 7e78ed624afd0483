// Lets a custom matcher's body answer by making checks: they count as one requirement together,
// and the first to fail is the matcher's "no".
import { isThenable, UsageError } from '../../base/index.js';
import { currentRecord } from '../record/check-record.js';
import { forgive, partsOf } from '../record/failures.js';
import type { MatcherBody, MatcherOptions } from '../table/definition.js';
import { refusePromise } from '../table/refusals.js';
import { checkOf, FailedPart } from './check.js';

/** In a chain the body first runs before any call that follows it, with nothing in `msgs`. */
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

    // A promise is a proper subject only for an async body. The body must be called to find that out.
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
