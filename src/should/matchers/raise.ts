import { abandon, isThenable, UsageError } from '../../base/index.js';
import { show } from '../../values/index.js';
import type { Kind, Matcher } from '../table/definition.js';
import type { AnyFunction } from '../table/value-types.js';
import { builtIn } from '../table/table.js';
import type { Outcome } from '../types/outcome.js';
import { anAction, isClass } from '../table/value-types.js';
import { nameOf, say } from './sentence.js';
import type { Expectation, Thrown } from './thrown.js';
import { anExpectation, attempt, describeExpected, isExpected } from './thrown.js';

export interface RaiseMatchers<How> {
  /** Passes when the function throws: one of the classes, and all else that is given. Returns what it threw. */
  raise<Expected extends Expectation[]>(
    ...expected: Expected
  ): Outcome<How, Thrown<Expected[number]>>;
  /** Another name for `raise`: passes when the function throws, and returns what it threw. */
  throw<Expected extends Expectation[]>(
    ...expected: Expected
  ): Outcome<How, Thrown<Expected[number]>>;
}

function pointToReject(name: string, promise: PromiseLike<unknown>, { negated }: Matcher): never {
  abandon(promise);
  throw new UsageError(
    `${name} cannot see what an async function throws: write await should(…)${negated ? '.not' : ''}.reject(…)`,
  );
}

/** Called without `new`, any class throws a TypeError. */
function refuseClass(name: string, action: AnyFunction): void {
  if (!isClass(action)) return;
  throw new UsageError(
    `${name} cannot call a class: write should(() => new ${nameOf(action, '…')}(…)).${name}(…)`,
  );
}

/** A promise is let in only to be told about `reject`. */
const subject: Kind<AnyFunction | PromiseLike<unknown>> = {
  name: anAction.name,
  is: (value) => anAction.is(value) || isThenable(value),
};

for (const [name, past] of Object.entries({ raise: 'raised', throw: 'threw' })) {
  builtIn(
    name,
    { phrase: name, subject, rest: anExpectation, takesFunction: true, takesPromise: true },
    (action, matcher, expected: unknown[]) => {
      if (typeof action !== 'function') pointToReject(name, action, matcher);
      refuseClass(name, action);
      const ending = attempt(action);
      say(matcher, (to) => {
        const found =
          'thrown' in ending
            ? `${past} ${show(ending.thrown)}`
            : `returned ${show(ending.returned)}`;
        return `expected ${nameOf(action, 'the function')} ${to} ${name}${describeExpected(expected)}, but it ${found}`;
      });
      if ('thrown' in ending) return isExpected(name, ending.thrown, expected, matcher);
      if (isThenable(ending.returned)) pointToReject(name, ending.returned, matcher);
      return false;
    },
  );
}
