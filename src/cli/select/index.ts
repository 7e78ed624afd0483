// Which spec files a run may leave out, judged by earlier runs. When in doubt, a file runs.
import { counted, entryIn, memoized } from '../../base/index.js';
import { usedByConfigurations } from '../config/import.js';
import type { Suite } from '../discover.js';
import type { Options } from '../options.js';
import { Cache, type LastRun } from './cache.js';
import type { Rule } from './changed.js';
import { Fingerprints } from './fingerprints.js';
import { type Inputs, NONE, setupFilesOf, unionOf } from './inputs.js';
import { currentRound, type Outcome, tellWatcher } from './round.js';

export interface FileRun {
  file: string;
  passed: boolean;
  /** Set if some of its specs were left out, as by `.only`. */
  isPartial?: boolean;
  /** In milliseconds. */
  duration: number;
  /** Missing if its worker did not live to tell. */
  loaded?: Inputs;
}

interface Selection {
  files: string[];
  /** How long each file took last time, in milliseconds. */
  times: Map<string, number>;
  notes: string[];
  /** Set if files were left out, such as `2 of 9 spec files`. */
  partial?: string;
  /** Takes the files that were begun, and what the global setups used. */
  remember: (runs: FileRun[], usedBySetups?: Inputs) => Promise<void>;
}

/** Whether a file may pass though some of its specs have not run. */
function isFiltered({ names, contexts, tags, list, runner, nodeOptions }: Options): boolean {
  const isFlag = (flag: string): boolean =>
    /^--(experimental-)?test-(only|name|skip|tag)/.test(flag);
  const hasPattern = names.length + contexts.length + tags.length > 0;
  return hasPattern || list === true || runner?.isFiltered === true || nodeOptions.some(isFlag);
}

/** The options that decide what a project's files load. */
const settingsOf = memoized((project: Options): string => {
  const { projectName, runner, requires, nodeOptions, inline, loader, aliases, defines } = project;
  const loading = [requires, nodeOptions, inline, loader, aliases, defines];
  const window = [project.environment, project.environmentOptions];
  return JSON.stringify([
    process.version,
    process.env.NODE_OPTIONS,
    projectName,
    runner?.name,
    loading,
    window,
  ]);
});

/** `given` is this shard's part of the suite. Shards are cut first, as their caches may differ. */
export async function selectFiles(
  options: Options,
  given: string[],
  suite: Suite,
): Promise<Selection> {
  const startedAt = Date.now();
  const cache = new Cache();
  const lastRuns = cache.read();
  const projectsByFile = new Map<string, Options[]>();
  for (const { file, project } of suite.specFiles)
    entryIn(projectsByFile, file, () => []).push(project);
  const projectsOf = (file: string): Options[] => projectsByFile.get(file) ?? [];
  const namesOf = (file: string): string =>
    projectsOf(file)
      .map(({ projectName }) => projectName)
      .join();
  const fingerprintOf = (
    fingerprints: Fingerprints,
    file: string,
    inputs: Inputs,
  ): string | undefined => fingerprints.of(file, inputs, projectsOf(file).map(settingsOf).join());

  const before = new Fingerprints();
  // A file that failed has no fingerprint: it may have stopped before it had loaded everything.
  const isCurrent = (file: string): boolean => {
    const { fingerprint, inputs = NONE } = lastRuns.get(file) ?? {};
    return fingerprint !== undefined && fingerprint === fingerprintOf(before, file, inputs);
  };
  const hasPassed = (file: string): boolean =>
    lastRuns.get(file)?.passed === true && lastRuns.get(file)?.projects === namesOf(file);
  const { failed, changed } = options;
  const rules: Rule[] = [];
  if (failed) {
    const note = '--failed ran every spec file, because there is no record of an earlier run.';
    rules.push({ wants: (file) => !hasPassed(file), ...(lastRuns.size === 0 && { note }) });
  }
  if (changed) {
    const { changedRule } = await import('./changed.js');
    rules.push(changedRule({ ...options, changed }, new Set(suite.files), lastRuns, isCurrent));
  }
  const round = currentRound();
  const due = new Set(round?.files ?? given);
  const isWanted = (file: string): boolean =>
    due.has(file) && (rules.length === 0 || rules.some(({ wants }) => wants(file)));
  const files = given.filter(isWanted);

  // If this run is killed, its files stay unfinished.
  const unfinished = files.filter(hasPassed).map((file): [string, LastRun] => [
    file,
    {
      ...(lastRuns.get(file) as LastRun),
      passed: false,
      fingerprint: undefined,
      knownAt: startedAt,
    },
  ]);
  if (unfinished.length > 0) cache.add(new Map(unfinished));

  async function remember(runs: FileRun[], usedBySetups = NONE): Promise<void> {
    const after = new Fingerprints(startedAt);
    const byFile = new Map(runs.map((run) => [run.file, run]));
    const ofRun = [
      ...new Set([...usedByConfigurations, ...setupFilesOf(options), ...usedBySetups]),
    ];
    const ofProject = memoized((project: Options) => unionOf(ofRun, setupFilesOf(project)));
    const knownAt = Date.now();
    const news = new Map<string, LastRun>();
    const outcomes = files.map((file): Outcome => {
      const [run, last] = [byFile.get(file), lastRuns.get(file)];
      const passed = run?.passed ?? false;
      const isWhole =
        run?.loaded !== undefined &&
        !run.isPartial &&
        !(file in suite.lines) &&
        !projectsOf(file).some(isFiltered);
      const used = projectsOf(file)
        .map(ofProject)
        .reduce(unionOf, run?.loaded ?? NONE);
      const inputs = passed && isWhole ? used : unionOf(used, last?.inputs);
      if (isWhole || !passed) {
        const duration = Math.round((isWhole ? run : last)?.duration ?? 0);
        const fingerprint = passed ? fingerprintOf(after, file, inputs) : undefined;
        news.set(file, {
          passed,
          duration,
          inputs,
          fingerprint,
          projects: namesOf(file),
          startedAt,
          knownAt,
        });
      } else if (last) {
        // That some specs passed says nothing of the others. Whatever another run has learnt is newer.
        news.set(file, { ...last, knownAt: startedAt + 1 });
      }
      return { file, passed, isWhole, inputs };
    });
    if (news.size > 0) cache.add(news);
    const leftOut = round?.isFirst
      ? given.filter((file) => !news.has(file) && !byFile.has(file))
      : [];
    for (const file of leftOut)
      outcomes.push({
        file,
        passed: isCurrent(file),
        isWhole: true,
        inputs: lastRuns.get(file)?.inputs ?? NONE,
      });
    await tellWatcher(outcomes);
  }

  return {
    files,
    times: new Map([...lastRuns].map(([file, { duration }]) => [file, duration])),
    notes: rules.flatMap(({ note }) => note ?? []),
    ...(files.length < given.length && {
      partial: `${files.length} of ${counted(given.length, 'spec file')}`,
    }),
    remember,
  };
}
