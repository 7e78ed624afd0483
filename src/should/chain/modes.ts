import { makeFailure } from '../record/failures.js';
import type { CheckRecord } from '../record/check-record.js';
import { callerFrames, userFrames } from '../../failure/index.js';
import type { Check } from './check.js';
import { explain } from './explain.js';

/** What becomes of a check once it is decided. */
export interface Mode {
  /** How its chains start, for messages. */
  readonly name: string;
  /** Whether its checks are requirements. */
  readonly counts: boolean;
  /** Returns what the matcher's call returns. */
  conclude(check: Check, record: CheckRecord): unknown;
}

export function framesOf(check: Check | undefined): string[] {
  const kept = userFrames(check?.details.site ?? {});
  const frames = kept.length > 0 ? kept : callerFrames();
  return frames.length > 0 ? frames : userFrames(check?.step.opening.site ?? {});
}

/** The AssertionError for a check that did not pass. `label` goes before all else. */
export function failureOf(check: Check, label?: string): Error {
  const parts = explain(check);
  const message = [label, check.step.wording.blame, parts.message].filter(Boolean).join(': ');
  return makeFailure({ ...parts, message }, framesOf(check));
}

export const throwing: Mode = {
  name: 'should',
  counts: true,
  conclude(check, record) {
    if (!check.passed) throw failureOf(check);
    record.guards.passed(check.details.site);
    if (check.result === false) record.gaveFalseAt = record.requirements;
    return check.result;
  },
};

export const soft: Mode = {
  name: 'should.soft',
  counts: true,
  conclude(check, { softFailures }) {
    if (!check.passed) softFailures.push(failureOf(check));
    return check.passed;
  },
};

export const query: Mode = {
  name: 'should.query',
  counts: false,
  conclude: (check) => check.passed,
};
