// Every command but a run of specs is imported on demand, to keep start-up fast.
import { readJson, url } from '../base/index.js';
import { hasNodeTestStarted, STARTED_TOO_EARLY } from '../node-test/process.js';
import { removeTestFlags } from './config/node-flags.js';
import { Misuse } from './exit.js';
import { projectsCommand } from './hand-over.js';
import type { Options } from './options.js';
import { readRun } from './projects.js';
import { takeEarlyWorker } from './run/early-worker.js';
import { run } from './run/index.js';
import type { Runner } from './runner.js';
import { isRound, joinRound } from './select/round.js';

function version(): string {
  return (readJson(new URL('../package.json', import.meta.url)) as { version: string }).version;
}

async function runSpecs(options: Options): Promise<void> {
  if (hasNodeTestStarted()) throw new Misuse(STARTED_TOO_EARLY);
  removeTestFlags();
  if ([options, ...(options.projects ?? [])].some(({ envFiles }) => envFiles.length > 0))
    (await import('./env-files.js')).loadEnvFiles(options);
  await run(options);
}

async function perform(options: Options): Promise<void> {
  const { command } = options;
  if (options.help) process.stdout.write((await import('./config/help.js')).helpText());
  else if (options.version) process.stdout.write(`${version()}\n`);
  else if (command === 'scaffold') (await import('./scaffold/index.js')).scaffold(options);
  else if (command === 'merge') await (await import('./merge/index.js')).merge(options);
  else if (isRound()) await runSpecs(await joinRound(options));
  else if (options.watch) await (await import('./watch/index.js')).watch(options);
  else await runSpecs(options);
}

export async function main(runners: Runner[]): Promise<void> {
  const otherCommand = projectsCommand();
  if (otherCommand !== undefined) {
    takeEarlyWorker();
    await import(url.pathToFileURL((process.argv[1] = otherCommand)).href);
    return;
  }
  // Set if a test started the command. Reporters would then mistake this process for a spec process.
  delete process.env.NODE_TEST_CONTEXT;
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE') return;
      if (stream === process.stdout) console.error(`specdox: Cannot print: ${error.message}`);
      process.exit(2);
    });
  }
  const argv = process.argv.slice(2);
  let options: Options | undefined;
  try {
    options = await readRun(argv, runners);
    if (options.watch && !isRound()) takeEarlyWorker();
    await perform(options);
    // A configuration may have left a timer or a socket open in this process.
    if (options.configFile ?? options.runner ?? options.projects)
      setTimeout(() => process.stdout.write('', () => process.exit()), 1000).unref();
  } catch (error) {
    const text =
      error instanceof Misuse ? error.message : ((error as Error).stack ?? String(error));
    await (await import('./outputs.js')).recordRefusal(argv, options, text);
    process.stderr.write(`specdox: ${text}\n`, () => process.exit(2));
  }
}
