import { UnsuitableSubject } from '../../base/index.js';
import { captureSite, describePlace, placeOf, type Site, userFrames } from '../../failure/index.js';
import type { Place } from '../../protocol/index.js';
import { isEqual, isMatch, show } from '../../values/index.js';
import type { Parts } from '../record/failures.js';
import type { Definition, Matcher, Msg } from '../table/definition.js';
import { judge } from './judge.js';
import { runPart } from './own-checks.js';
import type { Step } from './step.js';

export const NO_MSGS: readonly Msg[] = Object.freeze([]);

/** The last refusal by a matcher nested in expected data. To the comparison it is a plain "no". */
export const nested: { refusal: UnsuitableSubject | undefined } = { refusal: undefined };

export const showAll = (values: readonly unknown[]): string =>
  values.map((value) => show(value)).join(', ');

/** One matcher applied to one subject. A matcher's body sees it as its `matcher` argument. */
export class Check implements Matcher {
  positiveMsg: Matcher['positiveMsg'] = undefined;
  negativeMsg: Matcher['negativeMsg'] = undefined;
  result: unknown = undefined;
  cause: unknown = undefined;
  passed = false;
  /** What else the failure has to say; most checks never need it. */
  #details: Details | undefined = undefined;

  constructor(
    readonly step: Step,
    readonly definition: Definition,
    readonly subject: unknown,
    readonly args: readonly unknown[],
    readonly msgs: readonly Msg[],
    readonly negated: boolean,
  ) {}

  get details(): Details {
    return (this.#details ??= {});
  }

  /** The user's line, if it had to be kept because the check went on after its call returned. */
  get site(): Site | undefined {
    return this.#details?.site;
  }

  /** The same check, of another subject. */
  about(subject: unknown): Check {
    const check = new Check(
      this.step,
      this.definition,
      subject,
      this.args,
      this.msgs,
      this.negated,
    );
    if (this.site) check.details.site = this.site;
    return check;
  }

  /** The same check of what it has already observed, with further refinements. */
  refined(msgs: readonly Msg[]): Check {
    const { step, definition, subject, args, negated } = this;
    const check = new Check(step, definition, subject, args, [...this.msgs, ...msgs], negated);
    check.#details = { site: this.site, observed: this.details.observed };
    return check;
  }

  get loc(): Place {
    // From `judge` outward, since the frames within it are those of the matcher's body.
    const place = placeOf(userFrames(this.site ?? captureSite(30, judge)));
    return Object.defineProperty(place, 'toString', { value: () => describePlace(place) });
  }

  part<T>(label: string, step: () => T): T {
    return runPart(this, label, step);
  }

  equals(actual: unknown, expected: unknown, options?: { diff?: boolean }): boolean {
    nested.refusal = undefined;
    return isEqual(actual, expected) || this.#differ(actual, expected, false, options?.diff);
  }

  matches(actual: unknown, expected: unknown): boolean {
    nested.refusal = undefined;
    return isMatch(actual, expected) || this.#differ(actual, expected, true);
  }

  #differ(actual: unknown, expected: unknown, partial: boolean, diff = true): false {
    // Under `not`, a difference that rests on a senseless question would pass the check.
    if (this.negated && nested.refusal) throw nested.refusal;
    if (diff && !this.negated) this.details.compared = { actual, expected, partial };
    return false;
  }

  refuse(reason: string): never {
    throw new UnsuitableSubject(reason);
  }

  once<T>(observe: () => T): T {
    return (this.details.observed ??= { value: observe() }).value as T;
  }
}

interface Details {
  site?: Site | undefined;
  observed?: { value: unknown } | undefined;
  /** The last two values that `equals` or `matches` found to differ. */
  compared?: { actual: unknown; expected: unknown; partial: boolean };
  /** The failure of a check made by a custom matcher's body, and the step that it was in. */
  inner?: Parts | undefined;
  part?: string;
  /** What `fuzz` and `eventually` put around the sentence. */
  before?: string;
  after?: string;
}
