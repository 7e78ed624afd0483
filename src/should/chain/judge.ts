import { abandon, isThenable, UsageError } from '../../base/index.js';
import { show } from '../../values/index.js';
import type { Kind } from '../table/definition.js';
import type { Check } from './check.js';

export type Judged = Check | Promise<Check>;

export function refusePromise(check: Check, promise: PromiseLike<unknown>): never {
  abandon(promise);
  const { name } = check.definition;
  check.refuse(
    `${name} was asked about a promise, not its value: write should(await …), ` +
      `or await should(…).eventually.${name}(…)`,
  );
}

export function refuseFunction(
  check: Pick<Check, 'refuse'>,
  name: string,
  subject: unknown,
): never {
  const called = (subject as { name?: unknown }).name;
  const call = typeof called === 'string' && called !== '' ? `….${called}()` : 'fn()';
  check.refuse(`${name} was asked about ${show(subject)}, not its result: write should(${call})`);
}

function refuseSubject(check: Check, kind: Kind): never {
  const { subject, definition } = check;
  const { name, takesFunction } = definition;
  if (typeof subject === 'function' && !takesFunction) refuseFunction(check, name, subject);
  const hint =
    takesFunction && kind.is(() => undefined) ? `: write should(() => …).${name}(…)` : '';
  check.refuse(`${name} needs ${kind.name} as its subject, but got ${show(subject)}${hint}`);
}

function decide(check: Check, answer: unknown): Check {
  if (typeof answer !== 'boolean') {
    throw new UsageError(
      `${check.definition.name} must answer true or false, but gave ${show(answer)}: ` +
        'return a boolean, or make should checks in the body',
    );
  }
  check.passed = answer !== check.negated;
  return check;
}

/** Asks the matcher, and applies `not`. Every check in every mode is decided here. */
export function judge(check: Check): Judged {
  const { definition, subject, args } = check;
  if (!definition.takesPromise && isThenable(subject) && subject !== args[0]) {
    refusePromise(check, subject);
  }
  if (definition.subject?.is(subject) === false) refuseSubject(check, definition.subject);
  const answer = definition.body(subject, check, args);
  if (typeof answer === 'boolean' || !isThenable(answer)) return decide(check, answer);
  return Promise.resolve(answer).then((settled) => decide(check, settled));
}
