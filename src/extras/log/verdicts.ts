import type { Site } from '../../failure/index.js';
import {
  currentRecord,
  failureOf,
  CheckRecord,
  type Mode,
  startChain,
} from '../../should/index.js';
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
function logged(state: LogState, id: string, record: CheckRecord, site: Site | undefined): Mode {
  const section = state.here;
  let isDecided = false;
  return {
    name: 'log.verdict',
    // The chain runs on a record of its own, so it is counted here.
    counts: false,
    conclude(check) {
      if (isDecided) refuseRepeat(id);
      isDecided = true;
      record.requirements++;
      state.counts.verdicts++;
      let failure: Error | undefined;
      if (!check.passed) {
        check.details.site ??= site;
        failure = failureOf(check, id);
        state.counts.failures++;
        state.failures.report(failure, record);
      }
      const entry = verdictEntry(id, check, failure, state.options.backtraceFilter);
      state.write(entry, section.branch.holders > 0 ? section : state.here);
      return check.passed;
    },
  };
}

/** Starts the chain of a verdict whose id is claimed. `called` is what the user called for it. */
export function startVerdict(
  state: LogState,
  id: string,
  subject: unknown,
  called: (...args: never[]) => unknown,
  site?: Site,
): unknown {
  const record = currentRecord();
  const mode = logged(state, id, record, site);
  const watched = new CheckRecord(record, record.owner, state.here.guardsFor(record));
  return watched.run(() => startChain(subject, mode, called));
}
