import { andThen, UsageError } from '../../base/index.js';
import { definitionOf } from '../table/definition.js';
import type { CUSTOM, CustomValue } from '../types/outcome.js';
import type { Question } from './check.js';
import { MatcherPattern, QUESTION } from './matcher-value.js';
import { withOwnChecks } from './own-checks.js';

/** The class form of a matcher: `should(x).pass(new InRange([1, 3]))`. */
export abstract class CustomShould<Given = unknown, Argument = unknown> extends MatcherPattern {
  /** The constructor's argument. */
  readonly object: Argument;
  declare readonly [CUSTOM]: CustomValue<Given>[typeof CUSTOM];
  /** @internal */
  readonly [QUESTION]: Question;

  /** Whether the matcher holds. Define this or `assumptions`. */
  matches?(given: Given): boolean | PromiseLike<boolean>;
  /** Makes checks that must all pass for the matcher to hold. */
  assumptions?(given: Given): unknown;
  /** The message when the matcher does not hold. */
  failureMessage?(given: Given): string;

  constructor(...args: undefined extends Argument ? [object?: Argument] : [object: Argument]) {
    super();
    this.object = args[0] as Argument;
    const className = new.target.name || 'CustomShould';
    const body = withOwnChecks((subject, matcher) => {
      const given = subject as Given;
      if (this.failureMessage) matcher.positiveMsg = this.failureMessage.bind(this, given);
      if (!this.matches && !this.assumptions) {
        throw new UsageError(
          `${className} checks nothing: give it matches(given) or assumptions(given)`,
        );
      }
      return andThen(this.assumptions?.(given), (last) =>
        this.matches ? this.matches(given) : last,
      );
    }, {});
    const name = className.replace(/^./, (initial) => initial.toLowerCase());
    const definition = definitionOf(name, { takesPromise: true }, body);
    this[QUESTION] = { definition, args, msgs: [], negated: false };
  }
}
