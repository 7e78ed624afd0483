// Runs every check, in every mode: call the matcher, apply `not`, count the requirement, then conclude.
import { abandon, andThen, UsageError } from '../../base/index.js';
import { captureSite } from '../../failure/index.js';
import { show } from '../../values/index.js';
import { Fuzz } from '../fuzz.js';
import { type CheckRecord, currentRecord } from '../record/check-record.js';
import type { Msg } from '../table/definition.js';
import { checkArguments, checkSubject } from '../table/refusals.js';
import { Awaitable } from './awaitable.js';
import { Check, type Evaluated, type Question } from './check.js';
import { evaluateEach } from './each-combination.js';
import { evaluateEventually } from './eventually.js';
import { blame, type Mode, wasBlamed } from './modes.js';
import type { ChainStep } from './opening.js';
import { isRefinable, refinable } from './refinements.js';

/** Ends a chain. The user's call of the matcher returns or throws whatever this function does. */
export function runCheck(step: ChainStep, question: Question, mode: Mode): unknown {
  const { opening, wording } = step;
  const { subject } = opening;
  opening.close();
  // A chain may have been started outside the spec that finishes it.
  const record = opening.record.guards.state === 'running' ? opening.record : currentRecord();
  const check = new Check(step, question, subject);
  const once = (each: Check): Evaluated =>
    wording.patience ? evaluateEventually(each, wording.patience, evaluate) : evaluate(each);
  try {
    checkArguments(question.definition, question.args);
    const evaluated = subject instanceof Fuzz ? evaluateEach(check, subject, once) : once(check);
    if (evaluated instanceof Promise) return concludeLater(check, evaluated, mode, record);
    if (mode.counts) record.requirements++;
    return conclude(evaluated, mode, record);
  } catch (thrown) {
    throw blame(thrown, record, check);
  }
}

/** Runs the matcher on one subject, and applies `not`. `isNested`: the matcher is inside expected data. */
export function evaluate(check: Check, isNested = false): Evaluated {
  const { subject, args, negated, details } = check;
  if (check.definition.choose) {
    check.definition = check.definition.choose(subject, args);
    checkArguments(check.definition, args);
  }
  const { definition } = check;
  checkSubject(definition, subject, args, isNested);
  const decide = (answer: unknown): Check => {
    if (typeof answer !== 'boolean') {
      throw new UsageError(
        `${definition.name} must answer true or false, but gave ${show(answer)}: ` +
          'return a boolean, or make should checks in the body',
      );
    }
    if (!answer) details.placeholders?.refuse(definition.name);
    check.passed = answer !== negated;
    return check;
  };
  return andThen(check.callBody(), decide);
}

/** The mode throws, records or returns the outcome. A refinement that follows is no new requirement. */
function conclude(check: Check, mode: Mode, record: CheckRecord): unknown {
  const result = mode.conclude(check, record);
  if (!isRefinable(check, mode)) return result;
  return refinable({}, check, (msg) =>
    andThen(evaluate(check.refined([msg])), (refined) => conclude(refined, mode, record)),
  );
}

/** Like `conclude`, for an async check. The guards watch the check until it has been awaited. */
function concludeLater(
  first: Check,
  evaluated: Promise<Check>,
  mode: Mode,
  record: CheckRecord,
): Promise<unknown> {
  const { guards } = record;
  const site = (first.details.site ??= captureSite(20));
  const msgs: Msg[] = [];
  const finish = async (): Promise<unknown> => {
    try {
      let check = await evaluated;
      check.details.site = site;
      if (msgs.length > 0) check = await evaluate(check.refined(msgs));
      // The spec has already been failed for not awaiting this check, so ignore the outcome.
      if (!awaitable.isWatched) return undefined;
      if (mode.counts) record.requirements++;
      return mode.conclude(check, record);
    } catch (thrown) {
      if (!awaitable.isWatched) return undefined;
      blame(thrown, record, first);
      // If nobody awaits the check, the guards report the error, so avoid an unhandled rejection as well.
      if (guards.reportsThrown && wasBlamed(thrown)) abandon(awaitable.promise);
      throw thrown;
    }
  };
  const awaitable: Awaitable = new Awaitable(finish(), first, site, guards);
  if (!isRefinable(first, mode)) return awaitable.promise;
  return refinable(awaitable.promise, first, (msg) => {
    msgs.push(msg);
    return awaitable.promise;
  });
}
