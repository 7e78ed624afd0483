// Each subcommand is imported when it is asked for.
import { readJson } from '../base/index.js';
import { removeTestFlags } from './config/node-flags.js';
import { handOver } from './hand-over.js';
import { Misuse } from './misuse.js';
import { projectUsesMocha } from './mocha/project.js';
import { type Options, readOptions } from './options.js';
import { takeEarlyWorker } from './run/early-worker.js';
import { isRound, joinRound } from './watch/round.js';

function version(): string {
  return (readJson(new URL('../package.json', import.meta.url)) as { version: string }).version;
}

async function runSpecs(options: Options): Promise<void> {
  removeTestFlags();
  if (options.envFiles.length > 0) (await import('./env-files.js')).loadEnvFiles(options.envFiles);
  await (await import('./run/index.js')).run(options);
}

async function optionsOf(argv: string[]): Promise<Options> {
  const isRun = argv[0] !== 'merge' && argv[0] !== 'scaffold';
  if (!isRun || !(argv.includes('--mocha') || projectUsesMocha())) {
    const options = await readOptions(argv);
    if (!options.mocha) return options;
  }
  return (await import('./mocha/index.js')).readMochaOptions(argv);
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

export async function main(): Promise<void> {
  if (await handOver()) return;
  // A test may be what started the command, and reporters would take this for a spec process.
  delete process.env.NODE_TEST_CONTEXT;
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE') return;
      if (stream === process.stdout) console.error(`specdox: Cannot print: ${error.message}`);
      process.exit(2);
    });
  }
  try {
    const options = await optionsOf(process.argv.slice(2));
    if (options.watch && !isRound()) takeEarlyWorker();
    await perform(options);
    // A configuration may have left a timer or a socket open in this process.
    if (options.configFile)
      setTimeout(() => process.stdout.write('', () => process.exit()), 1000).unref();
  } catch (error) {
    const text =
      error instanceof Misuse ? error.message : ((error as Error).stack ?? String(error));
    process.stderr.write(`specdox: ${text}\n`, () => process.exit(2));
  }
}
