import { shuffled } from '../../base/index.js';
import { announceNoFile, isFiltering, type Message } from '../../protocol/index.js';
import type { RunnerEvent } from '../../report/index.js';
import { discover, type Suite } from '../discover.js';
import { noticeOfOtherCopy } from '../hand-over.js';
import { Misuse } from '../misuse.js';
import { adviceOnGlobals } from '../mocha/advice.js';
import type { Options } from '../options.js';
import { BROKEN_PIPE, onStopSignal } from '../signals.js';
import { scratchFile } from '../scratch.js';
import { selectFiles } from '../select/index.js';
import { passedOverNotice, shortPath } from '../spec-files.js';
import { EventOrder, runnerEvent } from './event-order.js';
import { FirstSpec } from './first-spec.js';
import { handOverDebugger, launcher } from './launch.js';
import { adviceOn } from './needs-tsx.js';
import { noticesOn, offerReuse, passedOverIn } from './notices.js';
import { environmentFor, planFor } from './plan-for.js';
import { Pool } from './pool.js';
import { loadersFor } from './typescript.js';

function noFile({ paths, excludes }: Options, { passedOver }: Suite): Misuse {
  const where = paths.length > 0 ? paths.join(', ') : process.cwd();
  if (passedOver.length > 0) {
    return new Misuse(`Found no spec file in ${where}. ${passedOverNotice(passedOver)}`);
  }
  if (excludes.length > 0) return new Misuse(`No spec file in ${where} is left after --exclude.`);
  return new Misuse(
    `Found no spec file in ${where}. Name them like stack.spec.js or stack.test.ts, ` +
      'or keep them under test/ or spec/.',
  );
}

function noSpec({ names, contexts, mochaSettings }: Options, { lines }: Suite): Misuse {
  const filters = [
    ...names.map((pattern) => `${mochaSettings?.hasGrep ? '--grep' : '-n'} ${String(pattern)}`),
    ...contexts.map((pattern) => `-t ${String(pattern)}`),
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

export async function run(options: Options): Promise<void> {
  const suite = await discover(options);
  if (suite.files.length === 0) throw noFile(options, suite);
  const { index, total } = options.shard ?? { index: 1, total: 1 };
  const ofShard = suite.files.filter((_, at) => at % total === index - 1);
  const selection = await selectFiles(options, ofShard, suite);
  const { partial } = selection;
  const notices = new Set([...selection.notes, ...noticeOfOtherCopy(selection.files, options)]);
  const { shuffle: seed, globalSetup } = options;
  const plan = planFor(options, suite);
  Object.assign(process.env, environmentFor(options, suite, partial));
  announceNoFile();

  const loaderOf = loadersFor(suite.files, options);
  const setup =
    globalSetup !== undefined && selection.files.length > 0
      ? new (await import('../global-setup/index.js')).GlobalSetup(globalSetup, options, loaderOf)
      : undefined;
  const isReady = (await setup?.ready) ?? true;
  const chosen = isReady ? selection.files : [];
  const files = seed === undefined ? chosen : shuffled(chosen, seed, shortPath);

  const coverageFolder = options.coverage && isReady ? scratchFile('coverage') : undefined;
  const launchOf = launcher(options, plan, loaderOf, coverageFolder);
  const isDebugging = handOverDebugger(options);
  const { availableParallelism } = process.getBuiltinModule('node:os');
  const jobs =
    options.jobs ?? (plan.isolate === 'none' || isDebugging ? 1 : availableParallelism());
  const mayLackTsx = files.some((file) => !loaderOf(file).hasTsx);
  const hasGlobals = plan.mocha !== undefined || options.requires.includes('specdox/mocha');
  const order = new EventOrder((event) => {
    const advice =
      (mayLackTsx ? adviceOn(event) : undefined) ??
      (hasGlobals ? undefined : adviceOnGlobals(event));
    if (advice) notices.add(advice);
    firstSpec.take(event);
  });
  // What the workers load may clear a script that was passed over, so then they all must say.
  const known = suite.passedOver.length > 0 ? undefined : selection.known;
  const times = seed === undefined ? selection.times : undefined;
  // The first workers start up while the formats load.
  const pool = new Pool({ files, known, times, plan, jobs, launchOf, isDebugging }, order);
  const reporting = await (await import('./reporting.js')).startReporting(options.formats);
  const firstSpec = new FirstSpec(isFiltering(plan) ? () => pool.hasChosen : undefined, reporting);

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
  await Promise.race([pool.run(), reporting.done]);
  const setupFailures = (await setup?.end()) ?? [];
  await selection.remember(pool.runs);
  const hasRunAll = pool.runs.length === ofShard.length;
  for (const text of noticesOn(options, pool)) notices.add(text);
  for (const text of hasRunAll ? passedOverIn(suite, pool) : []) notices.add(text);

  // One part of a suite cannot know whether another has the selected specs. A merge of shards does.
  const ranNothing =
    !firstSpec.wasFound && !stoppedWith && isReady && total === 1 && partial === undefined;
  if (ranNothing && firstSpec.isHolding) throw noSpec(options, suite);
  firstSpec.release();
  if (ranNothing) reporting.emit(failureOfRun(noSpec(options, suite).message));
  for (const failure of setupFailures) reporting.emit(failureOfRun(failure));
  if (stoppedWith) {
    reporting.emit(runnerEvent('test:interrupted', { tests: [], specdox: asMessages(notices) }));
  } else {
    const coverage = coverageFolder && (await import('../coverage/index.js'));
    const events =
      coverage && (await coverage.coverageEvents(coverageFolder, options, suite.files));
    order.sumUp(events || [], { specdox: asMessages(notices), hasBailed: pool.hasBailed });
  }
  reporting.end();
  await reporting.done;
  if (ranNothing) throw noSpec(options, suite);
  if (pool.hasBailed && pool.unstarted > 0) {
    const cause = plan.bail ? '--bail' : 'A file failed to load';
    console.error(`${cause}: ${pool.unstarted} of ${files.length} files did not run.`);
  }
  if (stoppedWith) process.exit(stoppedWith);
  offerReuse(options, pool, jobs);
}
