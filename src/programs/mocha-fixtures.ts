// Under `--mocha --parallel` this is the run's global setup, so that `mochaGlobalSetup` and
// `mochaGlobalTeardown` run once and not in each worker.
import { loadPlugin } from '../compat/mocha/load.js';
import type { Plugin } from '../compat/mocha/plugins.js';

const plugins: Plugin[] = [];

async function runAll(kind: 'setups' | 'teardowns'): Promise<void> {
  for (const { fn } of plugins.flatMap((plugin) => plugin[kind])) await (fn as () => unknown)();
}

export async function globalSetup(): Promise<void> {
  for (const name of JSON.parse(process.env.SPECDOX_MOCHA_REQUIRE ?? '[]') as string[]) {
    plugins.push(await loadPlugin(name));
  }
  await runAll('setups');
}

export const globalTeardown = (): Promise<void> => runAll('teardowns');
