// Which spec files a run may leave out, judged by earlier runs. When in doubt, a file runs.
import { counted } from '../../base/index.js';
import type { Suite } from '../discover.js';
import type { Options } from '../options.js';
import type { Rule } from './changed.js';
import { type FileVerdict, RunHistory } from './history.js';
import { type Inputs, NONE, setupFilesOf, unionOf } from './inputs.js';
import { currentRound, tellWatcher } from './round.js';

interface Selection {
  files: string[];
  /** How long each file took last time, in milliseconds. */
  times: Map<string, number>;
  notes: string[];
  /** Set if files were left out, such as `2 of 9 spec files`. */
  partial?: string;
  /** Records the results of the files that were begun, and the files that the global setups used. */
  remember: (runs: FileVerdict[], usedBySetups?: Inputs) => Promise<void>;
}

function failedRule(history: RunHistory): Rule {
  const note = '--failed ran every spec file, because there is no record of an earlier run.';
  return {
    wants: (file) => !history.hasPassed(file),
    ...(history.lastRuns.size === 0 && { note }),
  };
}

/** `given` is this shard's part of the suite. Shards are cut first, as their caches may differ. */
export async function selectFiles(
  options: Options,
  given: string[],
  suite: Suite,
): Promise<Selection> {
  const history = new RunHistory(suite);
  const { failed, changed } = options;
  const rules = failed ? [failedRule(history)] : [];
  if (changed) {
    const { changedRule } = await import('./changed.js');
    rules.push(changedRule({ ...options, changed }, new Set(suite.files), history));
  }
  const round = currentRound();
  const due = new Set(round?.files ?? given);
  const isWanted = (file: string): boolean =>
    due.has(file) && (rules.length === 0 || rules.some(({ wants }) => wants(file)));
  const files = given.filter(isWanted);
  if (!options.list) history.begin(files);

  return {
    files,
    times: new Map([...history.lastRuns].map(([file, { duration }]) => [file, duration])),
    notes: rules.flatMap(({ note }) => note ?? []),
    ...(files.length < given.length && {
      partial: `${files.length} of ${counted(given.length, 'spec file')}`,
    }),
    async remember(runs, usedBySetups = NONE) {
      const outcomes = history.end(files, runs, unionOf(setupFilesOf(options), usedBySetups));
      // The watcher must also know of the files that `--failed` or `--changed` has left out.
      const chosen = new Set(files);
      const leftOut = round?.isFirst ? given.filter((file) => !chosen.has(file)) : [];
      await tellWatcher([...outcomes, ...leftOut.map((file) => history.lastOutcome(file))]);
    },
  };
}
