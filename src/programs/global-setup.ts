// The process in which the global setup runs. It is apart from the command so that it can load
// TypeScript as the specs do, and so that no loop, exit or crash in it takes the report down.
import { util } from '../base/index.js';
import { type SetupMessage, TEAR_DOWN } from '../cli/global-setup/messages.js';
import { takeLoadedFiles, trackLoads } from '../loader/loaded-files.js';

interface Setup {
  globalSetup?: () => unknown;
  globalTeardown?: () => unknown;
  timeout?: unknown;
  default?: Setup;
}

/** How long the teardown gets once the command has gone and cannot end this process. */
const ORPHAN_LIMIT = 30_000;

const [href = '', name = ''] = process.argv.splice(2);
const exit = process.exit.bind(process);
const send = process.send?.bind(process);
// Otherwise the user's code could take this process for a child that it has forked itself.
delete process.send;

function tell(message: SetupMessage): Promise<unknown> {
  return new Promise((resolve) => send?.(message, resolve));
}

/** An error with its causes, and without the frames of Node and of this program. */
function described(error: unknown, depth = 0): string {
  if (!(error instanceof Error) || depth > 5) return util.inspect(error, { depth: 0 });
  const ownFolder = new URL('.', import.meta.url).href;
  const frames = (error.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && !/[( ]node:/.test(line) && !line.includes(ownFolder));
  // A refused connection is an AggregateError with no message of its own.
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  const causes = cause === undefined ? [] : [`Caused by ${described(cause, depth + 1)}`];
  return [String(error).trimEnd(), ...frames, ...causes].join('\n');
}

function fail(what: string, error: unknown): Promise<unknown> {
  return tell({ specdox: 'failed', text: `${what}: ${described(error)}` });
}

/** Runs and awaits `step`. Rejects if the event loop empties first. */
function finished(step: () => unknown): Promise<unknown> {
  process.channel?.unref();
  return new Promise((resolve, reject) => {
    process.once('beforeExit', () => {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it has no stack
      reject({ [util.inspect.custom]: () => 'It waits for a promise that can never settle.' });
    });
    Promise.resolve().then(step).then(resolve, reject);
  }).finally(() => process.channel?.ref());
}

let setup: Setup = {};

async function setUp(): Promise<void> {
  trackLoads();
  const exported = (await import(href)) as Setup;
  // Node finds only some of the exports of a CommonJS file.
  setup = { ...exported.default, ...exported };
  const steps = [setup.globalSetup, setup.globalTeardown].filter((step) => step !== undefined);
  if (steps.length === 0 || steps.some((step) => typeof step !== 'function')) {
    throw new TypeError(
      `${name} must export a function named globalSetup, globalTeardown, or both.`,
    );
  }
  await tell({ specdox: 'loaded', timeout: Number(setup.timeout) || undefined });
  await setup.globalSetup?.();
}

let ending: Promise<void> | undefined;

function tearDown(): void {
  ending ??= finished(() => setup.globalTeardown?.())
    .catch((error: unknown) => fail(`The globalTeardown of ${name} failed`, error))
    .then(() => tell({ specdox: 'done' }))
    .then(() => exit());
}

// Ctrl-C reaches this process too, but the specs must stop before the teardown starts.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.on('uncaughtException', (error) => void fail(`Uncaught error from ${name}`, error));
process.on('message', (message) => {
  if (message === TEAR_DOWN) tearDown();
});
process.on('disconnect', () => {
  setTimeout(exit, ORPHAN_LIMIT).unref();
  tearDown();
});

void finished(setUp).then(
  () => tell({ specdox: 'ready', env: process.env, used: takeLoadedFiles() }),
  (error: unknown) => fail(`The globalSetup of ${name} failed`, error),
);
