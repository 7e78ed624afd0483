import type { RunnerEvent } from '../../report/index.js';
import { discover, shortPath, type Suite } from '../discover.js';
import { Misuse } from '../misuse.js';
import type { Options } from '../options.js';
import { BROKEN_PIPE, onStopSignal, relaunch } from '../relaunch.js';
import { takeRound } from '../watch/round.js';
import { keepProductCode } from './coverage.js';
import { FirstSpec } from './first-spec.js';
import { runInProcesses } from './in-processes.js';
import { runInThisProcess } from './in-this-process.js';
import type { Job } from './job.js';
import { coverageFlag } from './node-versions.js';
import { environmentFor, planFor } from './plan-for.js';
import { type Reporting, startReporting } from './reporting.js';

// Taken now, since specs that run in this process have theirs replaced.
const exit = process.exit.bind(process);

function noFile({ paths, excludes }: Options): Misuse {
  const where = paths.length > 0 ? paths.join(', ') : process.cwd();
  if (excludes.length > 0) return new Misuse(`No spec file in ${where} is left after --exclude.`);
  return new Misuse(
    `Found no spec file in ${where}. Name them like stack.spec.js or stack.test.ts, ` +
      'or keep them under test/ or spec/.',
  );
}

function noSpec({ names, contexts }: Options, { lines }: Suite): Misuse {
  const filters = [
    ...names.map((pattern) => `-n ${String(pattern)}`),
    ...contexts.map((pattern) => `-t ${String(pattern)}`),
    ...Object.entries(lines).flatMap(([file, at]) => at.map((n) => `${shortPath(file)}:${n}`)),
  ];
  if (filters.length === 0) return new Misuse('The files that were found define no spec.');
  return new Misuse(`No spec is selected by ${filters.join(' ')}`);
}

/** So that a report which has begun ends with the cause, and not as a pass. */
const failureOfRun = ({ message }: Misuse): RunnerEvent => ({
  type: 'test:diagnostic',
  data: { name: '', nesting: 0, message, failsRun: true },
});

async function start(job: Job, { jobs, switches }: Options): Promise<void> {
  const [isolate, coverage] = [!switches.has('no-isolate'), switches.has('coverage')];
  jobs ??= isolate ? process.getBuiltinModule('node:os').availableParallelism() : 1;
  // Loaders and coverage must be there when a process starts.
  const fitsHere = !isolate && jobs === 1 && !coverage && !job.plan.hasTsx;
  if (job.files.length === 0) job.end();
  else if (fitsHere) await runInThisProcess(job);
  else runInProcesses(job, { jobs, isolate, coverage });
}

interface Ending {
  /** How many files `--bail` gave up. */
  unstarted?: number;
  /** The exit code of a run that was cut off from outside. */
  stoppedWith?: number;
}

function interruption({ hasFile }: Reporting): Promise<Ending> {
  return new Promise((resolve) => {
    const stop = (stoppedWith: number): void => {
      resolve({ stoppedWith });
    };
    onStopSignal(stop);
    process.stdout.on('error', () => {
      if (!hasFile) stop(BROKEN_PIPE);
    });
  });
}

async function runSuite(options: Options): Promise<void> {
  const suite = await discover(options);
  if (suite.files.length === 0) throw noFile(options);
  const { index, total } = options.shard ?? { index: 1, total: 1 };
  const round = takeRound();
  const files = round?.files ?? suite.files.filter((_, at) => at % total === index - 1);
  const plan = planFor(options, suite, round?.loadLog);
  Object.assign(process.env, environmentFor(options, suite));

  const reporting = await startReporting(options.formats);
  const firstSpec = new FirstSpec(plan, reporting.emit);
  const emit = (event: RunnerEvent): void => {
    if (event.type === 'test:coverage') keepProductCode(event.data);
    firstSpec.take(event);
  };
  const stopped = interruption(reporting);
  const { unstarted, stoppedWith } = await Promise.race([
    new Promise<Ending>((resolve, reject) => {
      const end = (unstarted?: number): void => {
        resolve({ unstarted });
      };
      start({ files, plan, emit, end }, options).catch(reject);
      reporting.done.catch(reject);
    }),
    stopped,
  ]);

  // One shard cannot know whether another has the selected specs. The merge does.
  const isVain = !firstSpec.wasFound && !stoppedWith && total === 1;
  if (isVain && firstSpec.isHolding) throw noSpec(options, suite);
  firstSpec.release();
  if (isVain) reporting.emit(failureOfRun(noSpec(options, suite)));
  if (stoppedWith) reporting.emit({ type: 'test:interrupted', data: { tests: [] } as never });
  reporting.end();
  await reporting.done;
  if (isVain) throw noSpec(options, suite);
  if (unstarted) console.error(`--bail: ${unstarted} of ${files.length} files did not run.`);
  // The runner may still have files queued, and a spec may still be running.
  if (stoppedWith ?? unstarted) exit(stoppedWith ?? 1);
}

export async function run(options: Options): Promise<void> {
  const flag = options.switches.has('coverage') ? coverageFlag : undefined;
  if (flag === undefined || process.execArgv.includes(flag)) return runSuite(options);
  const { child, ended } = relaunch({ flags: [flag] });
  onStopSignal((_, signal) => child.kill(signal));
  process.exitCode = await ended;
}
