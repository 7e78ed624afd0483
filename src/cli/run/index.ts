import { shuffled } from '../../base/index.js';
import { announceNoFile, isFiltering, type Message } from '../../protocol/index.js';
import { type RunnerEvent, type RunSettings, startProgress } from '../../report/index.js';
import { discover, type SpecFile, type Suite } from '../discover.js';
import { BROKEN_PIPE, Misuse, onStopSignal, tellUser } from '../exit.js';
import { noticeOfOtherCopy } from '../hand-over.js';
import type { Options } from '../options.js';
import { emptyOldResults } from '../outputs.js';
import { shortPath } from '../paths.js';
import { selectFiles } from '../select/index.js';
import { hasGlobals, passedOverNotice } from '../spec-files.js';
import { sweepSnapshots } from '../unused-snapshots.js';
import { EventOrder, runnerEvent } from './event-order.js';
import { FirstSpec } from './first-spec.js';
import { entriesFor, handOverDebugger, prepare, type Prepared } from './launch.js';
import { adviceOnGlobals, noticesOn, offerReuse, passedOverIn } from './notices.js';
import { environmentOfRun } from './plan-for.js';
import { Pool } from './pool.js';
import { startReporting } from './reporting.js';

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

/** An event that fails the run, so that a report which has already begun shows the cause. */
const failureOfRun = (message: string): RunnerEvent =>
  runnerEvent('test:diagnostic', { message, failsRun: true });

const asMessages = (notices: Set<string>): Message[] =>
  Array.from(notices, (text) => ({ type: 'notice', entry: '', text }));

/** The files that a run takes from its suite. */
interface Choice {
  suite: Suite;
  files: SpecFile[];
  selection: Awaited<ReturnType<typeof selectFiles>>;
  /** Whether the run covers only part of the suite, so that finding no spec is not an error. */
  isPart: boolean;
  stored: RunSettings;
  notices: string[];
}

async function choose(options: Options, suite: Suite): Promise<Choice> {
  const shard = options.shard && (await import('../shards.js')).shardOf(suite, options);
  // Only after `shardOf`, since `--timings` may name one of the files that this empties.
  if (shard) emptyOldResults(options.formats);
  const selection = await selectFiles(options, shard?.files ?? suite.files, suite);
  const { partial, notes } = selection;
  const selected = new Set(selection.files);
  return {
    suite,
    files: suite.specFiles.filter(({ file }) => selected.has(file)),
    selection,
    isPart: (options.shard?.total ?? 1) > 1 || partial !== undefined,
    stored: { ...shard?.stored, partial },
    notices: [...options.notices, ...suite.notices, ...(shard?.notices ?? []), ...notes],
  };
}

function inOrder(files: SpecFile[], seed: number | undefined): SpecFile[] {
  const keyOf = ({ file, project }: SpecFile): string =>
    (project.projectName ?? '') + shortPath(file);
  return seed === undefined ? files : shuffled(files, seed, keyOf);
}

function jobsFor({ jobs, isolate, projects, runner }: Options, isDebugging: boolean): number {
  const isOneProcess = isDebugging || (isolate === 'none' && !projects && !runner?.findFiles);
  return jobs ?? (isOneProcess ? 1 : process.getBuiltinModule('node:os').availableParallelism());
}

/** Notices that are valid only if every given file ran: scripts that were passed over, and unused snapshots. */
function noticesOfWholeRun(
  options: Options,
  suite: Suite,
  pool: Pool,
  hasFilter: boolean,
): string[] {
  const isNarrowed =
    options.shard ?? (options.paths.length > 0 || hasFilter || options.runner?.isFiltered);
  const maySweep = !isNarrowed && pool.runs.every(({ passed }) => passed);
  return [
    ...passedOverIn(suite, pool),
    ...(maySweep ? sweepSnapshots(options.update === true) : []),
  ];
}

export async function run(options: Options): Promise<void> {
  const suite = await discover(options);
  if (suite.files.length === 0) {
    if (!options.runner?.allowsNoFiles) throw noFile(options, suite);
    tellUser(noFile(options, suite).message);
    return;
  }
  if (options.tags.length > 0) await (await import('./tags.js')).checkTags(options, suite);
  const choice = await choose(options, suite);
  if (!options.list) return runFiles(options, choice);
  const ifEmpty = choice.isPart ? undefined : noSpec(options, suite);
  await (await import('./list.js')).printList(options, suite, choice.files, ifEmpty);
}

async function runFiles(options: Options, choice: Choice): Promise<void> {
  const { suite, files, selection } = choice;
  const notices = new Set([...choice.notices, ...noticeOfOtherCopy(files)]);
  const projects = [...new Set([options, ...files.map(({ project }) => project)])];
  const prepared = new Map<Options, Prepared>();
  for (const project of projects) prepared.set(project, await prepare(project, suite));
  Object.assign(process.env, environmentOfRun(options, choice.stored));
  announceNoFile();

  const setup =
    files.length > 0 && projects.some(({ globalSetups }) => globalSetups.length > 0)
      ? new (await import('../global-setup/index.js')).GlobalSetups(options, prepared)
      : undefined;
  const isReady = (await setup?.start()) ?? true;
  const coverage = options.coverage && isReady ? await import('../coverage/index.js') : undefined;
  const coverageFolder = coverage?.makeCoverageFolder();
  const entries = isReady
    ? entriesFor(inOrder(files, options.shuffle), prepared, coverageFolder)
    : [];
  const isDebugging = handOverDebugger(projects);
  const jobs = jobsFor(options, isDebugging);
  const mayLackGlobals = files.some(({ project, isForeign }) => !isForeign && !hasGlobals(project));
  const order = new EventOrder((event) => {
    const advice = mayLackGlobals ? adviceOnGlobals(event) : undefined;
    if (advice) notices.add(advice);
    firstSpec.take(event);
  });
  const times = options.shuffle === undefined ? selection.times : undefined;
  // The first workers start up while the formats load.
  const pool = new Pool({ entries, times, jobs, isDebugging }, order);
  const reporting = await startReporting(options.formats);
  const hasFilter = [...prepared.values()].some(({ plan }) => isFiltering(plan));
  const firstSpec = new FirstSpec(hasFilter ? () => pool.hasChosen : undefined, reporting);

  /** The exit code if a signal or a broken pipe stopped the run. */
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
  await selection.remember(pool.runsByFile, setup?.used);
  const hasRunAll = isReady && pool.unstarted === 0 && selection.partial === undefined;
  for (const text of noticesOn(options, pool)) notices.add(text);
  for (const text of hasRunAll ? noticesOfWholeRun(options, suite, pool, hasFilter) : [])
    notices.add(text);

  // In a partial run, the selected specs may be in another part. For shards, `merge` makes this check.
  const ranNothing = !firstSpec.wasFound && !stoppedWith && isReady && !choice.isPart;
  if (ranNothing && firstSpec.isHolding) throw noSpec(options, suite);
  firstSpec.release();
  if (ranNothing) reporting.emit(failureOfRun(noSpec(options, suite).message));
  for (const failure of setupFailures) reporting.emit(failureOfRun(failure));
  if (stoppedWith) {
    reporting.emit(runnerEvent('test:interrupted', { tests: [], specdox: asMessages(notices) }));
  } else {
    const events =
      coverageFolder &&
      (await coverage?.coverageEvents(coverageFolder, options, suite, files.length > 0));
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
