// What the runner's result for a test or suite means.
import {
  BAILED,
  ECHO_TITLE,
  HOOK_FAILED,
  NOT_SELECTED,
  type SpecMessage,
} from '../../protocol/index.js';
import { statusOf } from '../totals.js';
import type { Problem, SpecResult, Status } from '../tree.js';
import { placeOf, rounded } from './event.js';
import type { EventData } from './event.js';
import { FILTERED_BY_NODE } from './node-versions.js';
import { located } from './problems.js';

const NOT_RUN: unknown[] = [BAILED, HOOK_FAILED];

/** Whether `skip` or `todo` is set. The value may be a reason, and a reason may be the empty string. */
const isSet = (directive: string | boolean | undefined): boolean =>
  directive !== undefined && directive !== false;

export function isLeftOut({ name, skip }: EventData): boolean {
  if (name.startsWith(ECHO_TITLE)) return true;
  return typeof skip === 'string' && (skip === NOT_SELECTED || FILTERED_BY_NODE.includes(skip));
}

/** The status that `skip` or `todo` gives, if either is set. */
export function directedStatus({ skip, todo }: EventData): Status | undefined {
  if (isSet(skip)) return NOT_RUN.includes(skip) ? 'not-run' : 'disabled';
  return isSet(todo) ? 'pending' : undefined;
}

interface SpecFindings {
  problems?: Problem[];
  /** The spec was cancelled, or lost, before its body began. */
  neverRan?: boolean;
  message?: SpecMessage | undefined;
  hasSubtests?: boolean;
}

function statusFor(data: EventData, outcome: SpecFindings): Status {
  const { problems = [], neverRan, message, hasSubtests } = outcome;
  const directed = directedStatus(data);
  // A pending test may fail. A skipped one that went on and failed is a failure.
  if (problems.length > 0 && directed !== 'pending') return statusOf({ problems });
  if (directed) return directed;
  if (neverRan) return 'not-run';
  return message?.empty && !hasSubtests ? 'empty' : 'passed';
}

export function specOf(data: EventData, outcome: SpecFindings): SpecResult {
  const { problems = [], message, hasSubtests } = outcome;
  const spec: SpecResult = {
    type: 'spec',
    title: data.name,
    status: statusFor(data, outcome),
    duration: rounded(data.details?.duration_ms),
    requirements: message?.requirements ?? 0,
    notes: message?.notes ?? [],
    problems,
  };
  const place = placeOf(data);
  const reason = data.skip ?? data.todo;
  if (place) spec.place = place;
  if (typeof reason === 'string' && reason !== '' && !NOT_RUN.includes(reason))
    spec.reason = reason;
  if (data.spec !== undefined) spec.id = data.spec;
  if (data.listedTags) spec.tags = data.listedTags;
  if (hasSubtests) spec.own = true;
  if (message?.untested) spec.untested = true;
  if (message && problems.length === 0 && !directedStatus(data)) addMarks(spec, message);
  return spec;
}

function addMarks(spec: SpecResult, { flaky, expectedFailure }: SpecMessage): void {
  if (flaky)
    spec.flaky = { ...flaky, problems: flaky.problems.map((one) => located(one, spec.place)) };
  if (expectedFailure) spec.expectedFailure = true;
  if (expectedFailure?.label) spec.reason = expectedFailure.label;
}
