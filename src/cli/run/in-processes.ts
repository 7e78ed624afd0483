import type { ChildProcess } from 'node:child_process';
import { fs, url } from '../builtins.js';
import { scratchFile } from '../scratch.js';
import { bailOut } from './bail.js';
import { cutAfterResults } from './cut-output.js';
import { HOST, type Job, PRELOAD } from './job.js';
import { coverageOptions } from './node-versions.js';

export interface Processes {
  /** How many run at once. */
  jobs: number;
  isolate: boolean;
  coverage: boolean;
}

/** Divides the files, in order, among hosts. The runner takes each host's name for a file. */
function sharesOf(files: string[], jobs: number): Record<string, string[]> {
  const count = Math.min(jobs, files.length);
  const boundary = (index: number): number => Math.ceil((index * files.length) / count);
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `process ${index + 1} of ${count}`,
      files.slice(boundary(index), boundary(index + 1)),
    ]),
  );
}

/** However the command ends, the processes that the runner started end with it. */
function watchOverChildren(onStart: (child: ChildProcess) => void): void {
  const alive = new Set<ChildProcess>();
  process.getBuiltinModule('node:diagnostics_channel').subscribe('child_process', (message) => {
    const child = (message as { process: ChildProcess }).process;
    alive.add(child.once('exit', () => alive.delete(child)));
    onStart(child);
  });
  process.on('exit', () => {
    for (const child of alive) child.kill('SIGKILL');
  });
}

/** Has node:test start a process for each file, or under `--no-isolate` for each share of them. */
export function runInProcesses(job: Job, { jobs, isolate, coverage }: Processes): void {
  const { plan } = job;
  const { chosenMarker, timeout, bailMarker, loadLog, hasTsx } = plan;
  const isPlanned = !isolate || [chosenMarker, timeout, bailMarker, loadLog, hasTsx].some(Boolean);
  let { files } = job;
  // The runner gives these to each process. Only from Node 22 has it an option for that.
  if (hasTsx) process.execArgv.push('--enable-source-maps', '--import=tsx');
  if (isPlanned) process.execArgv.push(`--import=${PRELOAD.href}`);
  process.execArgv.push(...plan.requires.map((specifier) => `--import=${specifier}`));
  if (!isolate) {
    const shares = sharesOf(files, jobs);
    files = Object.keys(shares);
    plan.shareList = scratchFile('shares.json');
    fs.writeFileSync(plan.shareList, JSON.stringify(shares));
    process.execArgv.push(url.fileURLToPath(HOST));
  }
  if (isPlanned) process.env.SPECDOX_PLAN = JSON.stringify(plan);

  const bail = isolate && bailMarker ? bailOut(job, bailMarker) : undefined;
  const { emit, end } = bail ?? job;
  watchOverChildren((child) => {
    bail?.admit(child);
    // By then the runner listens, and nothing has been read. A format may start processes too.
    child.once('spawn', () => {
      const isRunners = files.includes(child.spawnargs.at(-1) ?? '');
      if (isRunners && child.stdout) cutAfterResults(child.stdout);
    });
  });
  const options = { files, concurrency: jobs, setup: bail?.listenTo };
  process
    .getBuiltinModule('node:test')
    .run({ ...options, ...(coverage && coverageOptions) })
    .on('data', emit)
    .on('end', end);
}
