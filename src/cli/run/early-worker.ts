// A worker takes longer to start than the command takes to read its options and find the files. So
// the first one is started at once, as most runs would start it, and dropped if that was wrong.
import { HIDDEN_FLAGS } from '../../protocol/index.js';
import { environmentOf, type Launch, WorkerProcess } from './worker-process.js';

/** Arguments with which no worker is needed, or another kind. A wrong guess costs only time. */
const OTHERWISE =
  /^(merge|scaffold|-[hvwru]|--(help|version|watch|require|update|coverage|node-|env-|global-).*)$/;

let early: { worker: WorkerProcess; key: string } | undefined;

const keyOf = (launch: Launch & { cwd?: string }): string =>
  JSON.stringify([
    launch.cwd,
    launch.flags,
    launch.stdin,
    Object.entries(environmentOf(launch)).sort(),
  ]);

export function startEarlyWorker(args: string[]): void {
  if (process.execArgv.length > 0 || process.env.NODE_OPTIONS) return;
  if (args.some((each) => OTHERWISE.test(each))) return;
  const typed = args.join(' ');
  const launch: Launch & { cwd: string } = {
    cwd: process.cwd(),
    flags: [HIDDEN_FLAGS.moduleMocks],
    env: /--isolate[ =]modules/.test(typed) ? { NODE_COMPILE_CACHE: undefined } : {},
    stdin: /--no-isolate|--isolate[ =]none/.test(typed) ? 'inherit' : 'pipe',
    hasTsx: false,
    isolate: 'process',
  };
  early = { worker: new WorkerProcess(launch, 1), key: keyOf(launch) };
  early.worker.keepCommandAlive(false);
}

/** Gives the early worker if it was started as `launch` says, and else ends it. */
export function takeEarlyWorker(launch?: Launch): WorkerProcess | undefined {
  const { worker, key } = early ?? {};
  early = undefined;
  worker?.keepCommandAlive(true);
  if (worker && launch && keyOf(launch) === key) return Object.assign(worker, { launch });
  worker?.kill();
  return undefined;
}
