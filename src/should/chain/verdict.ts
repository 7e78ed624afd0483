// The way of every check: from the call of a matcher to what that call returns or throws.
import { Fuzz } from '../fuzz.js';
import type { CheckRecord } from '../record/check-record.js';
import { currentRecord } from '../record/check-record.js';
import { abandon, andThen } from '../../base/index.js';
import { captureSite } from '../../failure/index.js';
import { checkArguments } from '../table/arguments.js';
import type { Definition, Msg } from '../table/definition.js';
import { Awaitable } from './awaitable.js';
import { blame, wasBlamed } from './blame.js';
import { Check } from './check.js';
import { judgeEach } from './each-combination.js';
import { judgeEventually } from './eventually.js';
import type { Judged } from './judge.js';
import { judge } from './judge.js';
import { throwing } from './modes.js';
import { isRefinable, refinable } from './refinements.js';
import type { Step } from './step.js';

const judgeInTime = (check: Check): Judged =>
  check.step.wording.patience ? judgeEventually(check, check.step.wording.patience) : judge(check);

function concludeNow(check: Check, record: CheckRecord): unknown {
  const result = check.step.opening.mode.conclude(check, record);
  if (!isRefinable(check)) return result;
  return refinable({}, check, (msg) =>
    andThen(judge(check.refined([msg])), (refined) => concludeNow(refined, record)),
  );
}

function concludeLater(
  first: Check,
  judged: Promise<Check>,
  record: CheckRecord,
): Promise<unknown> {
  const { guards } = record;
  const { mode } = first.step.opening;
  const site = (first.details.site ??= captureSite(20));
  const msgs: Msg[] = [];
  const conclude = async (): Promise<unknown> => {
    try {
      let check = await judged;
      check.details.site = site;
      if (msgs.length > 0) check = await judge(check.refined(msgs));
      // If the spec was failed for not awaiting this check, its outcome would only be noise.
      if (!awaitable.isWatched) return undefined;
      if (mode.counts) record.requirements++;
      return mode.conclude(check, record);
    } catch (thrown) {
      if (!awaitable.isWatched) return undefined;
      blame(thrown, record, first);
      // The guards report it if nobody awaits it, and then node:test need not do so too.
      if (guards.reportsThrown && wasBlamed(thrown)) abandon(awaitable.promise);
      throw thrown;
    }
  };
  const awaitable: Awaitable = new Awaitable(conclude(), first, site, guards);
  if (!isRefinable(first)) return awaitable.promise;
  return refinable(awaitable.promise, first, (msg) => {
    msgs.push(msg);
    return awaitable.promise;
  });
}

/** Ends and counts the check if its matcher can tell at once that it holds. Else does nothing. */
export function passesAtSight(step: Step, { atSight }: Definition, argument: unknown): boolean {
  const { opening, wording } = step;
  if (atSight === undefined || !wording.isPlain || opening.mode !== throwing) return false;
  const { record } = opening;
  if (!record.guards.isCalm || !atSight(opening.subject, argument)) return false;
  opening.close();
  record.requirements++;
  return true;
}

export function verdict(
  step: Step,
  definition: Definition,
  args: readonly unknown[],
  msgs: readonly Msg[],
  negated: boolean,
): unknown {
  const { opening } = step;
  const { subject } = opening;
  opening.close();
  // A chain may have been started outside the spec that finishes it.
  const record = opening.record.guards.state === 'running' ? opening.record : currentRecord();
  const check = new Check(step, definition, subject, args, msgs, negated);
  try {
    checkArguments(definition, args);
    const judged =
      subject instanceof Fuzz ? judgeEach(check, subject, judgeInTime) : judgeInTime(check);
    if (judged instanceof Promise) return concludeLater(check, judged, record);
    if (opening.mode.counts) record.requirements++;
    return concludeNow(judged, record);
  } catch (thrown) {
    throw blame(thrown, record, check);
  }
}
