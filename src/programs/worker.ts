// The script of each process that the command starts to run specs.
import type { StartRunner } from '../protocol/index.js';
import { startWorker } from '../worker/index.js';

/** The build puts each runner's `NAME-worker.js` beside this script. */
async function loadRunner(name: string): Promise<StartRunner> {
  const program = new URL(`${name}-worker.js`, import.meta.url).href;
  return ((await import(program)) as { start: StartRunner }).start;
}

startWorker(loadRunner);
