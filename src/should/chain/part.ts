// `matcher.part(label, step)`, which names a step in the body of a custom matcher.
import { isThenable } from '../../base/index.js';
import { currentRecord } from '../record/check-record.js';
import { partsOf } from '../record/failures.js';

/** Thrown to leave the body when a step returns false. */
export class FailedPart extends Error {}

export function runPart<T>(label: string, step: () => T, onFailure: () => void): T {
  const fail = (thrown: unknown): never => {
    if (thrown instanceof FailedPart || partsOf(thrown)) onFailure();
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
    return Promise.resolve(answer).then(accept).catch(fail) as T;
  } catch (thrown) {
    return fail(thrown);
  }
}
