// A worker takes longer to start than the command takes to read its options and find the files. So the first worker
// starts at once with the usual settings, and is killed if the run needs other settings.
import { fs, withCapitalDrive } from '../../base/index.js';
import { HIDDEN_FLAGS } from '../../protocol/index.js';
import { environmentOf, type Launch, loaderFlag, WorkerProcess } from './worker-process.js';

/** Arguments that need no worker, or one with other settings. A wrong guess costs only time. */
const OTHERWISE =
  /^(merge|scaffold|-[hvwru]|--(help|version|watch|require|update|vitest|jest|coverage|node-|env-|global-).*)$/;

let early: { worker: WorkerProcess; key: string } | undefined;

const keyOf = (launch: Launch): string =>
  JSON.stringify([
    launch.cwd,
    launch.flags,
    launch.stdin,
    Object.entries(environmentOf(launch)).sort(),
  ]);

/** Turns on Node's compile cache for this process and its children, to speed up later runs. */
function cacheCompiledCode(): void {
  const { enableCompileCache } = process.getBuiltinModule('node:module') as {
    enableCompileCache?: () => { directory?: string };
  };
  const directory = enableCompileCache?.().directory;
  if (directory !== undefined) process.env.NODE_COMPILE_CACHE ??= directory;
}

/** Called before the rest of the command is loaded. */
export function startEarly(args: string[]): void {
  const folder = withCapitalDrive(process.cwd());
  if (folder !== process.cwd()) process.chdir(folder);
  // Coverage is less exact for code that comes from the cache.
  if (!process.env.NODE_V8_COVERAGE) cacheCompiledCode();
  if (process.execArgv.length > 0 || process.env.NODE_OPTIONS) return;
  if (args.some((each) => OTHERWISE.test(each))) return;
  const typed = args.join(' ');
  const isTyped = !/\.[cm]?js\b/.test(typed) && fs.existsSync('tsconfig.json');
  const launch: Launch = {
    cwd: process.cwd(),
    flags: [HIDDEN_FLAGS.moduleMocks, ...(isTyped ? [loaderFlag()] : [])],
    env: /--isolate[ =]modules/.test(typed) ? { NODE_COMPILE_CACHE: undefined } : {},
    stdin: /--no-isolate|--isolate[ =]none|--mocha/.test(typed) ? 'inherit' : 'pipe',
  };
  early = { worker: new WorkerProcess(launch, 1), key: keyOf(launch) };
  early.worker.keepCommandAlive(false);
}

/** Returns the early worker if it was started with the settings of `launch`. Otherwise kills it. */
export function takeEarlyWorker(launch?: Launch): WorkerProcess | undefined {
  const { worker, key } = early ?? {};
  early = undefined;
  worker?.keepCommandAlive(true);
  if (worker && launch && keyOf(launch) === key) return Object.assign(worker, { launch });
  worker?.kill();
  return undefined;
}
