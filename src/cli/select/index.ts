// Which spec files a run may leave out, judged by earlier runs. When in doubt, a file runs.
import { counted } from '../../base/index.js';
import type { Suite } from '../discover.js';
import type { Options } from '../options.js';
import { currentRound, type Outcome, tellWatcher } from '../watch/round.js';
import { Cache, type LastRun } from './cache.js';
import type { Rule } from './changed.js';
import { unionOf } from './lists.js';
import { ProjectState } from './project-state.js';

export interface FileRun {
  file: string;
  passed: boolean;
  /** In milliseconds. */
  duration: number;
  /** May be left out for a file in `known`. */
  loaded?: string[];
}

interface Selection {
  files: string[];
  /** How long each file took last time, in milliseconds. */
  times: Map<string, number>;
  /** The files that are sure to load what they loaded last time. */
  known: Set<string>;
  notes: string[];
  /** Set if files were left out, such as `2 of 9 spec files`. */
  partial?: string;
  /** Takes the files that ran to their end. */
  remember: (runs: FileRun[]) => Promise<void>;
}

function failedRule(lastRuns: Map<string, LastRun>): Rule {
  const note = '--failed ran every spec file, because there is no record of an earlier run.';
  return { wants: (file) => !lastRuns.get(file)?.passed, ...(lastRuns.size === 0 && { note }) };
}

function isFiltered({ names, contexts, nodeOptions }: Options, { lines }: Suite): boolean {
  if (nodeOptions.some((flag) => /^--(experimental-)?test-(only|name|skip|tag)/.test(flag))) {
    return true;
  }
  return names.length + contexts.length + Object.keys(lines).length > 0;
}

/** `given` is this shard's part of the suite. Shards are cut first, as their caches may differ. */
export async function selectFiles(
  options: Options,
  given: string[],
  suite: Suite,
): Promise<Selection> {
  const startedAt = Date.now();
  const cache = new Cache();
  const lastRuns = cache.read();
  const before = new ProjectState(options);
  const { failed, changed } = options;
  const rules = failed ? [failedRule(lastRuns)] : [];
  if (changed) {
    const { changedRule } = await import('./changed.js');
    rules.push(changedRule({ ...options, changed }, suite.files, lastRuns, before));
  }
  const due = new Set(currentRound()?.files ?? given);
  const isWanted = (file: string): boolean =>
    due.has(file) && (rules.length === 0 || rules.some(({ wants }) => wants(file)));
  const files = given.filter(isWanted);

  const known = files.filter((file) => {
    const last = lastRuns.get(file);
    // What it reads may decide what it loads.
    return before.isCurrent(file, last) && !before.reachOf(last.loaded).readsFiles;
  });

  async function remember(runs: FileRun[]): Promise<void> {
    const after = new ProjectState(options, startedAt);
    const byFile = new Map(runs.map((run) => [run.file, run]));
    const { mochaSettings: mocha } = options;
    // Mocha's `.only` disables the tests of the other files too.
    const hasFilter =
      isFiltered(options, suite) ||
      (mocha && (mocha.dryRun === true || files.some((file) => after.hasOnly(file))));
    const endedAt = Date.now();
    const news = new Map<string, LastRun>();
    const outcomes = files.map((file): Outcome => {
      const [run, last] = [byFile.get(file), lastRuns.get(file)];
      const isWhole = run !== undefined && !hasFilter && !after.hasOnly(file);
      const passed = run?.passed ?? false;
      const loaded = (passed && isWhole && run.loaded) || unionOf(run?.loaded, last?.loaded);
      const duration = Math.round((isWhole ? run : last)?.duration ?? 0);
      // That some specs of a file passed says nothing of the others.
      if (!passed) news.set(file, { passed, duration, loaded, endedAt });
      else if (isWhole) {
        const fingerprint = run.loaded ? after.fingerprintOf(file, loaded) : last?.fingerprint;
        news.set(file, { passed, duration, loaded, fingerprint, endedAt });
      }
      return { file, passed, loaded };
    });
    if (news.size > 0) cache.add(news);
    await tellWatcher(outcomes);
  }

  return {
    files,
    times: new Map([...lastRuns].map(([file, { duration }]) => [file, duration])),
    known: new Set(known),
    notes: rules.flatMap(({ note }) => note ?? []),
    ...(files.length < given.length && {
      partial: `${files.length} of ${counted(given.length, 'spec file')}`,
    }),
    remember,
  };
}
