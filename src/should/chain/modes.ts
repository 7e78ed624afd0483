import { UsageError } from '../../base/index.js';
import { callerFrames, extendStack, isError, restack, userFrames } from '../../failure/index.js';
import type { CheckRecord } from '../record/check-record.js';
import { makeFailure, partsOf } from '../record/failures.js';
import type { Check } from './check.js';
import { explain } from './explain.js';

/** What to do with a decided check: throw its failure, record it, or only return a boolean. */
export interface Mode {
  /** The function that starts a chain in this mode, such as `should.soft`. Used in messages. */
  readonly name: string;
  /** Whether checks in this mode count as requirements. */
  readonly counts: boolean;
  /** Returns what the matcher's call returns. */
  conclude(check: Check, record: CheckRecord): unknown;
}

export function framesOf(check: Check | undefined): string[] {
  const kept = userFrames(check?.details.site ?? {});
  const frames = kept.length > 0 ? kept : callerFrames();
  return frames.length > 0 ? frames : userFrames(check?.step.opening.site ?? {});
}

/** The AssertionError for a check that did not pass. `label` starts the message. */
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

const blamed = new WeakSet<object>();

export const wasBlamed = (thrown: unknown): boolean => blamed.has(thrown as object);

/** Points a misuse at the user's line, and has the guards watch that the error is not swallowed. */
export function blame(thrown: unknown, record: CheckRecord, check?: Check): unknown {
  if (check && isError(thrown) && partsOf(thrown) === undefined)
    extendStack(thrown, framesOf(check));
  if (!(thrown instanceof Error) || blamed.has(thrown)) return thrown;
  if (thrown instanceof UsageError) restack(thrown, framesOf(check));
  else if (partsOf(thrown) === undefined) return thrown;
  blamed.add(thrown);
  record.guards.threw(thrown, userFrames(thrown));
  return thrown;
}
