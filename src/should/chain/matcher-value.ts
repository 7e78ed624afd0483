// A matcher as a value: what `a.above(3)` or `inRange(1, 3)` returns.
import { abandon, UnsuitableSubject, UsageError } from '../../base/index.js';
import { Pattern } from '../../values/index.js';
import { currentRecord } from '../record/check-record.js';
import { checkArguments, checkRefinement } from '../table/refusals.js';
import { withAnyWord } from '../table/table.js';
import { matcherMakers } from '../table/value-types.js';
import { Check, nested, type Question, showAll } from './check.js';
import { explain } from './explain.js';
import { blame } from './modes.js';
import { NO_WORDS, Opening } from './opening.js';
import { evaluate } from './run.js';

export const QUESTION = Symbol.for('specdox.question');

/** A pattern that runs a matcher: the base class of matcher values and of `CustomShould`. */
export abstract class MatcherPattern extends Pattern {
  /** @internal */
  abstract readonly [QUESTION]: Question;

  accepts(value: unknown): boolean {
    const earlier = nested.refusal;
    const outcome = outcomeOf(this, value);
    nested.refusal = outcome instanceof Check ? earlier : outcome;
    return outcome instanceof Check && outcome.passed;
  }

  explain(value: unknown): string {
    const outcome = outcomeOf(this, value);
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

/** Also true for a matcher made by another installed copy of specdox. */
export const isMatcher = (value: unknown): value is MatcherPattern => value instanceof Pattern;

function outcomeOf(pattern: MatcherPattern, value: unknown): Check | UnsuitableSubject {
  const opening = new Opening('a', value, currentRecord(), undefined);
  const wording = { ...NO_WORDS, words: '.be', verb: 'be' } as const;
  try {
    const evaluated = evaluate(new Check({ opening, wording }, pattern[QUESTION], value), true);
    if (!(evaluated instanceof Promise)) return evaluated;
    abandon(evaluated);
    throw new UsageError(
      `${pattern.describe()} is async, so it cannot stand inside expected data: ` +
        `write await should(…).pass(${pattern.describe()})`,
    );
  } catch (thrown) {
    if (thrown instanceof UnsuitableSubject) return thrown;
    throw thrown;
  }
}

class MatcherValue extends MatcherPattern {
  readonly [QUESTION]: Question;

  constructor(question: Question) {
    super();
    this[QUESTION] = question;
  }
}

/** Any call on the value is a refinement, and gives a new value. */
export function matcherValue(question: Question): MatcherPattern {
  const { definition, args, msgs } = question;
  try {
    checkArguments(definition, args);
    for (const msg of msgs) checkRefinement(definition, msg);
  } catch (thrown) {
    throw blame(thrown, currentRecord());
  }
  const value = new MatcherValue(question);
  return withAnyWord(value, (name) => {
    if (name in value) return Reflect.get(value, name);
    const refine = (...given: unknown[]): MatcherPattern =>
      matcherValue({ ...question, msgs: [...msgs, { name, args: given }] });
    matcherMakers.add(refine);
    return refine;
  });
}
