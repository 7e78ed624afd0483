// The way of every check: from the call of a matcher to what that call returns or throws.
import { UsageError } from '../errors.js';
import { Fuzz } from '../fuzz.js';
import { partsOf } from '../ledger/failures.js';
import type { Ledger } from '../ledger/ledger.js';
import { currentLedger } from '../ledger/ledger.js';
import { captureSite, restack, userFrames } from '../place.js';
import { abandon, andThen } from '../promises.js';
import { checkArguments, checkRefinement } from '../table/arguments.js';
import type { Definition, Msg } from '../table/definition.js';
import { NONE } from '../table/table.js';
import { Awaitable } from './awaitable.js';
import { Check } from './check.js';
import { judgeEach } from './each-combination.js';
import { judgeEventually } from './eventually.js';
import type { Judged } from './judge.js';
import { judge } from './judge.js';
import { framesOf, throwing } from './modes.js';
import type { Step } from './step.js';

const placed = new WeakSet<object>();

/** Points a misuse at the user's line, and has the guards watch that the error is not swallowed. */
export function blame(thrown: unknown, ledger: Ledger, check?: Check): unknown {
  if (!(thrown instanceof Error) || placed.has(thrown)) return thrown;
  if (thrown instanceof UsageError) restack(thrown, framesOf(check));
  else if (partsOf(thrown) === undefined) return thrown;
  placed.add(thrown);
  ledger.guards.threw(thrown, userFrames(thrown));
  return thrown;
}

const judgeInTime = (check: Check): Judged =>
  check.step.wording.patience ? judgeEventually(check, check.step.wording.patience) : judge(check);

const isRefinable = ({ definition, step }: Check): boolean =>
  definition.refinements !== NONE &&
  definition.refinements !== undefined &&
  step.opening.mode === throwing;

/** Gives `target` a method for each refinement, so that `change(get)` can be followed by `.by(1)`. */
function refinable<T extends object>(target: T, check: Check, refine: (msg: Msg) => unknown): T {
  const { definition, step } = check;
  const { opening } = step;
  for (const name of Object.keys(definition.refinements ?? {})) {
    const call = (...args: unknown[]): unknown => {
      opening.close();
      try {
        if (opening.subject instanceof Fuzz || check.negated) {
          throw new UsageError(
            `.${name}() cannot follow ${check.negated ? 'not' : 'fuzz'}, since ${definition.name}(…) ` +
              `has been checked by then: write .pass(a.${definition.name}(…).${name}(…))`,
          );
        }
        checkRefinement(definition, { name, args });
        return refine({ name, args });
      } catch (thrown) {
        throw blame(thrown, opening.ledger);
      }
    };
    const get = (): unknown => {
      opening.awaitCall(step.wording.with(`.${definition.name}(…)`), name);
      return call;
    };
    Object.defineProperty(target, name, { get });
  }
  return target;
}

function concludeNow(check: Check, ledger: Ledger): unknown {
  const result = check.step.opening.mode.conclude(check, ledger);
  if (!isRefinable(check)) return result;
  return refinable({}, check, (msg) =>
    andThen(judge(check.refined([msg])), (refined) => concludeNow(refined, ledger)),
  );
}

function concludeLater(first: Check, judged: Promise<Check>, ledger: Ledger): Promise<unknown> {
  const { guards } = ledger;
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
      if (mode.counts) ledger.requirements++;
      return mode.conclude(check, ledger);
    } catch (thrown) {
      if (!awaitable.isWatched) return undefined;
      blame(thrown, ledger, first);
      // The guards report it if nobody awaits it, and then node:test need not do so too.
      if (guards.reportsThrown && placed.has(thrown as object)) abandon(awaitable.promise);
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
  const { ledger } = opening;
  if (!ledger.guards.isCalm || !atSight(opening.subject, argument)) return false;
  opening.close();
  ledger.requirements++;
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
  const ledger = opening.ledger.guards.state === 'running' ? opening.ledger : currentLedger();
  const check = new Check(step, definition, subject, args, msgs, negated);
  try {
    checkArguments(definition, args);
    const judged =
      subject instanceof Fuzz ? judgeEach(check, subject, judgeInTime) : judgeInTime(check);
    if (judged instanceof Promise) return concludeLater(check, judged, ledger);
    if (opening.mode.counts) ledger.requirements++;
    return concludeNow(judged, ledger);
  } catch (thrown) {
    throw blame(thrown, ledger, check);
  }
}
