import { Caller } from '../../dsl/index.js';
import type { Site } from '../../failure/index.js';
import { failureOf, type Mode, startChain } from '../../should/index.js';
import { show } from '../../values/index.js';
import { refuse } from './arguments.js';
import type { LogState } from './log-state.js';
import { verdictEntry } from './entries/verdict.js';

export function claimId(state: LogState, id: string): void {
  if (!state.claim(id)) refuseRepeat(id);
}

function refuseRepeat(id: string): never {
  refuse(`the verdict id ${show(id)} is used twice in this log: give each verdict its own`);
}

/** The mode of one verdict's chain. `site` stands for the user's line, if the log made the verdict. */
function logged(state: LogState, id: string, site: Site | undefined): Mode {
  const section = state.here;
  const caller = new Caller();
  let isDecided = false;
  return {
    name: 'log.verdict',
    // The chain runs on a separate record, so `conclude` counts the requirement for the caller instead.
    counts: false,
    conclude(check) {
      if (isDecided) refuseRepeat(id);
      isDecided = true;
      caller.countRequirement();
      state.counts.verdicts++;
      let failure: Error | undefined;
      if (!check.passed) {
        check.details.site ??= site;
        failure = failureOf(check, id);
        state.counts.failures++;
        state.failures.report(failure, caller);
      }
      const entry = verdictEntry(id, check, failure, state.options.backtraceFilter);
      state.write(entry, section.branch.holders > 0 ? section : state.here);
      return check.passed;
    },
  };
}

/** Starts the chain of a verdict whose id is already claimed. `called` is the function that the user called. */
export function startVerdict(
  state: LogState,
  id: string,
  subject: unknown,
  called: (...args: never[]) => unknown,
  site?: Site,
): unknown {
  const mode = logged(state, id, site);
  return state.here.verdicts.watch(() => startChain(subject, mode, called));
}
