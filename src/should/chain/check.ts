import { isThenable, UnsuitableSubject } from '../../base/index.js';
import {
  captureSite,
  describePlace,
  type FailureParts,
  placeOf,
  type Site,
  userFrames,
} from '../../failure/index.js';
import type { Place } from '../../protocol/index.js';
import { isEqual, type Rules, sharedByCopies, show } from '../../values/index.js';
import { currentRecord } from '../record/check-record.js';
import { partsOf } from '../record/failures.js';
import type { Matcher, MatcherDefinition, Msg } from '../table/definition.js';
import type { ChainStep } from './opening.js';
import { Placeholders } from './placeholders.js';

/** A matcher with its arguments, still without a subject. */
export interface Question {
  readonly definition: MatcherDefinition;
  readonly args: readonly unknown[];
  readonly msgs: readonly Msg[];
  readonly negated: boolean;
}

/** A check whose `passed` is set, or will be. */
export type Evaluated = Check | Promise<Check>;
export type Evaluator = (check: Check) => Evaluated;

/** State shared between a comparison and the matchers nested in its expected data. */
export const nested = sharedByCopies<{
  /** Set when a nested matcher refuses its subject, which the comparison sees only as a difference. */
  refusal?: UnsuitableSubject | undefined;
  /** Set while a check under `not` is comparing. */
  placeholders?: Placeholders | undefined;
}>('nested', {});

export const showAll = (values: readonly unknown[]): string =>
  values.map((value) => show(value)).join(', ');

/** One matcher applied to one subject. A matcher's body sees it as its `matcher` argument. */
export class Check implements Matcher, Question {
  positiveMsg: Matcher['positiveMsg'] = undefined;
  negativeMsg: Matcher['negativeMsg'] = undefined;
  result: unknown = undefined;
  cause: unknown = undefined;
  passed = false;
  readonly details: Details = {};
  definition: MatcherDefinition;
  readonly args: readonly unknown[];
  readonly negated: boolean;
  readonly #msgs: readonly Msg[];

  constructor(
    readonly step: ChainStep,
    question: Question,
    readonly subject: unknown,
  ) {
    this.definition = question.definition;
    this.args = question.args;
    this.#msgs = question.msgs;
    this.negated = question.negated;
  }

  get msgs(): readonly Msg[] {
    this.details.hasReadMsgs = true;
    return this.#msgs;
  }

  /** A copy of this check, for another subject. */
  about(subject: unknown): Check {
    const check = new Check(this.step, this, subject);
    check.details.site = this.details.site;
    return check;
  }

  /** A copy of this check with more refinements. It reuses the value that `once` has already observed. */
  refined(msgs: readonly Msg[]): Check {
    const { step, definition, subject, args, negated, details } = this;
    const question = { definition, args, msgs: [...this.msgs, ...msgs], negated };
    const check = new Check(step, question, subject);
    Object.assign(check.details, { site: details.site, observed: details.observed });
    return check;
  }

  callBody(): unknown {
    return this.definition.body(this.subject, this, this.args);
  }

  get loc(): Place {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks where the body's frames end
    const place = placeOf(userFrames(this.details.site ?? captureSite(30, this.callBody)));
    return Object.defineProperty(place, 'toString', { value: () => describePlace(place) });
  }

  part<T>(label: string, step: () => T): T {
    const { details } = this;
    return runPart(label, step, () => {
      details.part = details.part === undefined ? label : `${label}: ${details.part}`;
    });
  }

  equals(actual: unknown, expected: unknown, options?: { diff?: boolean }): boolean {
    return this.compare(actual, expected, 'equal', options?.diff);
  }

  matches(actual: unknown, expected: unknown): boolean {
    return this.compare(actual, expected, 'match');
  }

  compare(actual: unknown, expected: unknown, rules: Rules, diff = true): boolean {
    const { details, negated } = this;
    const outer = nested.placeholders;
    if (negated) nested.placeholders = details.placeholders ??= new Placeholders();
    nested.refusal = undefined;
    try {
      if (isEqual(actual, expected, rules)) return true;
      // Under `not`, a refused subject would count as a difference, and so pass the check.
      const { refusal } = nested as { refusal?: UnsuitableSubject };
      if (negated && refusal) throw refusal;
      nested.placeholders?.note(actual, expected, rules);
    } finally {
      nested.placeholders = outer;
    }
    if (diff && !negated) details.compared = { actual, expected, rules };
    return false;
  }

  refuse(reason: string): never {
    throw new UnsuitableSubject(reason);
  }

  once<T>(observe: () => T): T {
    return (this.details.observed ??= { value: observe() }).value as T;
  }
}

/** A built-in matcher may use more of its check than `Matcher` makes public. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment
export const checkOf = (matcher: Matcher): Check => matcher as Check;

/** Details collected while a check runs, mostly for its failure message. */
interface Details {
  /** The user's call site. Captured only when the check continues after its call has returned. */
  site?: Site | undefined;
  observed?: { value: unknown } | undefined;
  hasReadMsgs?: boolean;
  placeholders?: Placeholders;
  /** The last two values that `equals` or `matches` found to differ. */
  compared?: { actual: unknown; expected: unknown; rules: Rules | 'lines' };
  /** The failure of a check made inside a custom matcher's body. `part` is the label of the failed step. */
  inner?: FailureParts | undefined;
  part?: string;
  /** The text that `fuzz` puts before the failure message, and `eventually` after it. */
  before?: string;
  after?: string;
}

/** Thrown to leave the body when a step returns false. */
export class FailedPart extends Error {}

/** `matcher.part(label, step)`, which names a step in the body of a custom matcher. */
function runPart<T>(label: string, step: () => T, onFailure: () => void): T {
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
