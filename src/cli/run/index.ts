import { memoized, shuffled } from '../../base/index.js';
import { announceNoFile, isFiltering, type Message } from '../../protocol/index.js';
import { type RunnerEvent, startProgress } from '../../report/index.js';
import { discover, type SpecFile, type Suite } from '../discover.js';
import { noticeOfOtherCopy } from '../hand-over.js';
import { Misuse } from '../misuse.js';
import type { Options } from '../options.js';
import { BROKEN_PIPE, onStopSignal } from '../signals.js';
import { scratchFile } from '../scratch.js';
import { selectFiles } from '../select/index.js';
import { hasGlobals, passedOverNotice, shortPath } from '../spec-files.js';
import { tellUser } from '../tell-user.js';
import { sweepSnapshots } from '../unused-snapshots.js';
import { EventOrder, runnerEvent } from './event-order.js';
import { FirstSpec } from './first-spec.js';
import { handOverDebugger, launcher, prepare, type Prepared } from './launch.js';
import { adviceOnGlobals, noticesOn, offerReuse, passedOverIn } from './notices.js';
import { environmentOfRun } from './plan-for.js';
import { Pool } from './pool.js';
import type { FileRun } from './task-events.js';

function noFile({ paths, excludes, runner }: Options, { passedOver }: Suite): Misuse {
  const where = paths.length > 0 ? paths.join(', ') : process.cwd();
  if (passedOver.length > 0) {
    return new Misuse(`Found no spec file in ${where}. ${passedOverNotice(passedOver)}`);
  }
  if (excludes.length > 0) return new Misuse(`No spec file in ${where} is left after --exclude.`);
  if (runner?.findFiles) return new Misuse(`Found no test file of ${runner.name}'s in ${where}.`);
  return new Misuse(
    `Found no spec file in ${where}. Name them like stack.spec.js or stack.test.ts, ` +
      'or keep them under test/ or spec/.',
  );
}

function noSpec({ names, contexts, tags, runner }: Options, { lines }: Suite): Misuse {
  const filters = [
    ...names.map((pattern) => `${runner?.titleFlag ?? '-n'} ${String(pattern)}`),
    ...contexts.map((pattern) => `-t ${String(pattern)}`),
    ...tags.map((tag) => `--tag ${tag}`),
    ...Object.entries(lines).flatMap(([file, at]) => at.map((n) => `${shortPath(file)}:${n}`)),
  ];
  if (filters.length === 0) return new Misuse('The files that were found define no spec.');
  return new Misuse(`No spec is selected by ${filters.join(' ')}`);
}

/** So that a report which has begun ends with the cause, and not as a pass. */
const failureOfRun = (message: string): RunnerEvent =>
  runnerEvent('test:diagnostic', { message, failsRun: true });

const asMessages = (notices: Set<string>): Message[] =>
  Array.from(notices, (text) => ({ type: 'notice', entry: '', text }));

/** One record for each file, though several projects may have run it. */
function byFile(runs: FileRun[], { specFiles }: Suite): FileRun[] {
  const joined = new Map<string, FileRun & { left: number }>();
  for (const { file } of specFiles) {
    const left = (joined.get(file)?.left ?? 0) + 1;
    joined.set(file, { file, passed: true, duration: 0, loaded: [], left });
  }
  for (const { file, passed, isPartial, duration, loaded } of runs) {
    const all = joined.get(file);
    if (!all) continue;
    const isFirst = all.loaded?.length === 0;
    all.loaded = isFirst
      ? loaded
      : loaded && all.loaded && [...new Set([...all.loaded, ...loaded])];
    Object.assign(all, {
      passed: all.passed && passed,
      isPartial: all.isPartial ?? isPartial,
      duration: all.duration + duration,
      left: all.left - 1,
    });
  }
  const begun = new Set(runs.map(({ file }) => file));
  return [...joined.values()]
    .filter(({ file }) => begun.has(file))
    .map(({ left, ...run }) => ({ ...run, passed: run.passed && left <= 0 }));
}

export async function run(options: Options): Promise<void> {
  const suite = await discover(options);
  if (suite.files.length === 0) {
    if (!options.runner?.allowsNoFiles) throw noFile(options, suite);
    tellUser(noFile(options, suite).message);
    return;
  }
  if (options.tags.length > 0) await (await import('./tags.js')).checkTags(options, suite);
  const shard = options.shard && (await import('../shards.js')).shardOf(suite, options);
  const ofShard = shard?.files ?? suite.files;
  const selection = await selectFiles(options, ofShard, suite);
  const { partial } = selection;
  const selected = new Set(selection.files);
  const due = suite.specFiles.filter(({ file }) => selected.has(file));
  if (options.list) {
    const ifEmpty = shard || partial !== undefined ? undefined : noSpec(options, suite);
    await (await import('./list.js')).printList(options, suite, due, ifEmpty);
    return;
  }
  const notices = new Set([
    ...options.notices,
    ...suite.notices,
    ...(shard?.notices ?? []),
    ...selection.notes,
    ...noticeOfOtherCopy(due),
  ]);
  const prepared = new Map<Options, Prepared>();
  for (const project of new Set([options, ...due.map((each) => each.project)]))
    prepared.set(project, await prepare(project, suite));
  Object.assign(process.env, environmentOfRun(options, { ...shard?.stored, partial }));
  announceNoFile();

  const setup =
    [...prepared.keys()].some(({ globalSetups }) => globalSetups.length > 0) && due.length > 0
      ? new (await import('../global-setup/index.js')).GlobalSetups(options, prepared)
      : undefined;
  const isReady = (await setup?.start()) ?? true;
  const { shuffle: seed } = options;
  const chosen = isReady ? due : [];
  const keyOf = ({ file, project }: SpecFile): string =>
    (project.projectName ?? '') + shortPath(file);
  const files = seed === undefined ? chosen : shuffled(chosen, seed, keyOf);

  const coverageFolder = options.coverage && isReady ? scratchFile('coverage') : undefined;
  const launcherOf = memoized((project: Options) =>
    launcher(project, prepared.get(project) as Prepared, coverageFolder),
  );
  const entries = files.map((each) => ({
    file: each.file,
    launch: launcherOf(each.project)(each),
    sharesState: each.project.runner?.sharesState ?? false,
  }));
  const isDebugging = handOverDebugger([...prepared.keys()]);
  const { availableParallelism } = process.getBuiltinModule('node:os');
  const isOneProcess =
    isDebugging || (options.isolate === 'none' && !options.projects && !options.runner?.findFiles);
  const jobs = options.jobs ?? (isOneProcess ? 1 : availableParallelism());
  const mayLackGlobals = files.some(({ project, isForeign }) => !isForeign && !hasGlobals(project));
  const order = new EventOrder((event) => {
    const advice = mayLackGlobals ? adviceOnGlobals(event) : undefined;
    if (advice) notices.add(advice);
    firstSpec.take(event);
  });
  const times = seed === undefined ? selection.times : undefined;
  // The first workers start up while the formats load.
  const pool = new Pool({ entries, times, jobs, isDebugging }, order);
  const reporting = await (await import('./reporting.js')).startReporting(options.formats);
  const hasFilter = [...prepared.values()].some(({ plan }) => isFiltering(plan));
  const firstSpec = new FirstSpec(hasFilter ? () => pool.hasChosen : undefined, reporting);

  /** The exit code of a run that was cut off from outside. */
  let stoppedWith = undefined as number | undefined;
  const stop = (exitCode: number): void => {
    stoppedWith ??= exitCode;
    pool.stop();
  };
  onStopSignal(stop);
  if (setup?.stoppedWith) stop(setup.stoppedWith);
  process.stdout.on('error', () => {
    if (!reporting.hasFile) stop(BROKEN_PIPE);
  });
  const progress = isDebugging ? undefined : startProgress(entries.length);
  await Promise.race([pool.run(progress), reporting.done]).finally(() => progress?.stop());
  const setupFailures = (await setup?.end()) ?? [];
  await selection.remember(byFile(pool.runs, suite), setup?.used);
  const hasRunAll = pool.unstarted === 0 && isReady && selected.size === ofShard.length;
  for (const text of noticesOn(options, pool)) notices.add(text);
  for (const text of hasRunAll ? passedOverIn(suite, pool) : []) notices.add(text);
  const isWhole = hasRunAll && !options.shard && options.paths.length === 0 && !hasFilter;
  if (
    isWhole &&
    !options.list &&
    !options.runner?.isFiltered &&
    pool.runs.every(({ passed }) => passed)
  )
    for (const text of sweepSnapshots(options.update === true)) notices.add(text);

  // One part of a suite cannot know whether another has the selected specs. A merge of shards does.
  const ranNothing =
    !firstSpec.wasFound &&
    !stoppedWith &&
    isReady &&
    (options.shard?.total ?? 1) === 1 &&
    partial === undefined;
  if (ranNothing && firstSpec.isHolding) throw noSpec(options, suite);
  firstSpec.release();
  if (ranNothing) reporting.emit(failureOfRun(noSpec(options, suite).message));
  for (const failure of setupFailures) reporting.emit(failureOfRun(failure));
  if (stoppedWith) {
    reporting.emit(runnerEvent('test:interrupted', { tests: [], specdox: asMessages(notices) }));
  } else {
    const coverage = coverageFolder && (await import('../coverage/index.js'));
    const events = coverage && (await coverage.coverageEvents(coverageFolder, options, suite));
    order.sumUp(events || [], { specdox: asMessages(notices), hasBailed: pool.hasBailed });
  }
  reporting.end();
  await reporting.done;
  if (ranNothing) throw noSpec(options, suite);
  if (pool.hasBailed && pool.unstarted > 0) {
    const cause = options.bail ? '--bail' : 'A file failed to load';
    console.error(`${cause}: ${pool.unstarted} of ${files.length} files did not run.`);
  }
  if (stoppedWith) process.exit(stoppedWith);
  offerReuse(options, pool, jobs);
}
