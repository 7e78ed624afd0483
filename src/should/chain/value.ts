import { abandon, UnsuitableSubject, UsageError } from '../../base/index.js';
import { Pattern } from '../../values/index.js';
import { currentRecord } from '../record/check-record.js';
import { checkArguments, checkRefinement } from '../table/arguments.js';
import type { Definition, Msg } from '../table/definition.js';
import { matcherMakers } from '../table/kinds.js';
import { answerUnknownWords } from './any-word.js';
import { blame } from './blame.js';
import { Check, NO_MSGS, nested, showAll } from './check.js';
import { explain } from './explain.js';
import { judge } from './judge.js';
import { query } from './modes.js';
import { Opening } from './step.js';
import { Wording } from './wording.js';

/** A matcher with its arguments, still without a subject. */
export interface Question {
  readonly definition: Definition;
  readonly args: readonly unknown[];
  readonly msgs: readonly Msg[];
  readonly negated: boolean;
}

export const QUESTION = Symbol('question');

/** A pattern that asks a matcher: the base of matcher values and of `CustomShould`. */
export abstract class MatcherPattern extends Pattern {
  /** @internal */
  abstract readonly [QUESTION]: Question;

  #judge(value: unknown): Check | UnsuitableSubject {
    const { definition, args, msgs, negated } = this[QUESTION];
    const step = new Opening(value, query, currentRecord(), undefined, Wording.none.be);
    try {
      const judged = judge(new Check(step, definition, value, args, msgs, negated));
      if (!(judged instanceof Promise)) return judged;
      abandon(judged);
      throw new UsageError(
        `${this.describe()} is async, so it cannot stand inside expected data: ` +
          `write await should(…).pass(${this.describe()})`,
      );
    } catch (thrown) {
      if (thrown instanceof UnsuitableSubject) return thrown;
      throw thrown;
    }
  }

  accepts(value: unknown): boolean {
    const earlier = nested.refusal;
    const outcome = this.#judge(value);
    nested.refusal = outcome instanceof Check ? earlier : outcome;
    return outcome instanceof Check && outcome.passed;
  }

  explain(value: unknown): string {
    const outcome = this.#judge(value);
    if (!(outcome instanceof Check)) return outcome.message;
    const { message, comparison } = explain(outcome);
    return [...message.split('\n'), ...(comparison?.differences ?? [])].join('; ');
  }

  describe(): string {
    const { definition, args, msgs, negated } = this[QUESTION];
    const calls = [{ name: definition.name, args }, ...msgs];
    return `a${negated ? '.not' : ''}${calls.map((call) => `.${call.name}(${showAll(call.args)})`).join('')}`;
  }
}

/** What `a.above(3)` or `inRange(1, 3)` returns. Any call on it is a refinement. */
export class MatcherValue extends MatcherPattern {
  readonly [QUESTION]: Question;

  private constructor(question: Question) {
    super();
    this[QUESTION] = question;
  }

  static of(
    definition: Definition,
    args: readonly unknown[],
    msgs = NO_MSGS,
    negated = false,
  ): MatcherValue {
    try {
      checkArguments(definition, args);
      for (const msg of msgs) checkRefinement(definition, msg);
    } catch (thrown) {
      throw blame(thrown, currentRecord());
    }
    return new MatcherValue({ definition, args, msgs, negated });
  }

  static {
    answerUnknownWords(this, (value, name) => {
      const { definition, args, msgs, negated } = value[QUESTION];
      const refine = (...given: unknown[]): MatcherValue =>
        MatcherValue.of(definition, args, [...msgs, { name, args: given }], negated);
      matcherMakers.add(refine);
      return refine;
    });
  }
}
