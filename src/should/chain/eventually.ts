import {
  isThenable,
  sleep,
  TIMED_OUT,
  timers,
  UnsuitableSubject,
  UsageError,
  within,
} from '../../base/index.js';
import { captureSite } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { currentRecord } from '../record/check-record.js';
import { forgive } from '../record/failures.js';
import { isReferenceError } from '../table/value-types.js';
import type { Check, Evaluator } from './check.js';
import { expectationOf } from './explain.js';
import type { Patience } from './opening.js';

const DEFAULT_TIMEOUT = 1000;
const DEFAULT_INTERVAL = 20;

function unanswered(first: Check, reason: string): Check {
  const check = first.about(first.subject);
  const expected = `expected ${show(first.subject)} ${first.negated ? 'not ' : ''}to`;
  check.positiveMsg =
    check.negativeMsg = `${expected} eventually ${expectationOf(first)}, but ${reason}`;
  return check;
}

async function awaitPromise(first: Check, evaluate: Evaluator, timeout = Infinity): Promise<Check> {
  const { definition, subject } = first;
  const isAboutPromise = definition.takesFunction && definition.takesPromise;
  const decide = async (): Promise<Check> =>
    evaluate(isAboutPromise ? first : first.about(await subject));
  const check = await within(timeout, decide());
  return check === TIMED_OUT ? unanswered(first, `it had not settled after ${timeout} ms`) : check;
}

/** One try. A thrown error counts as a failed try, but a misuse or a ReferenceError is rethrown. */
async function attempt(first: Check, evaluate: Evaluator): Promise<Check> {
  const record = currentRecord().aside();
  const { chains } = record.guards;
  const { depth } = chains;
  const get = first.subject as () => unknown;
  try {
    return await record.run(async () => {
      let subject: unknown = get;
      try {
        if (!first.definition.takesFunction) subject = get();
      } catch (thrown) {
        chains.dropSince(depth);
        throw thrown;
      }
      return evaluate(first.about(await subject));
    });
  } catch (thrown) {
    const isMisuse = thrown instanceof UsageError && !(thrown instanceof UnsuitableSubject);
    if (isMisuse || isReferenceError(thrown)) throw thrown;
    forgive(thrown);
    const check = unanswered(first, `it threw ${show(thrown)}`);
    check.cause = thrown;
    return check;
  }
}

async function poll(first: Check, patience: Patience, evaluate: Evaluator): Promise<Check> {
  const { timeout = DEFAULT_TIMEOUT, interval = DEFAULT_INTERVAL, throughout = false } = patience;
  const deadline = timers.now() + timeout;
  const timeLeft = (): number => deadline - timers.now();
  let last: Check | undefined;
  do {
    if (last) await sleep(Math.max(0, Math.min(interval, timeLeft())));
    const check = await within(timeLeft(), attempt(first, evaluate));
    if (check === TIMED_OUT) break;
    last = check;
  } while (last.passed === throughout && timeLeft() > 0);

  if (last === undefined) return unanswered(first, `it had not answered after ${timeout} ms`);
  if (last.cause instanceof UnsuitableSubject) throw new UsageError(last.cause.message);
  last.details.after = throughout ? ` at any time in ${timeout} ms` : ` (tried for ${timeout} ms)`;
  return last;
}

export function evaluateEventually(
  first: Check,
  patience: Patience,
  evaluate: Evaluator,
): Promise<Check> {
  const { subject } = first;
  first.details.site ??= captureSite(20);
  if (isThenable(subject)) return awaitPromise(first, evaluate, patience.timeout);
  if (typeof subject === 'function') return poll(first, patience, evaluate);
  return first.refuse(
    `eventually needs a promise or a function, but got ${show(subject)}: write should(() => …).eventually`,
  );
}
