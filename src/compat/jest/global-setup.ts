// jest's `globalSetup` and `globalTeardown` files, which go through the project's transformer too.
import { Jest } from './packages.js';
import type { GlobalHooks } from './settings.js';

const hooks = JSON.parse(process.env.SPECDOX_JEST_HOOKS ?? '') as GlobalHooks;

async function runEach(key: 'globalSetup' | 'globalTeardown'): Promise<void> {
  const { core, globalConfig, configs } = hooks;
  for (const file of new Set([...configs, globalConfig].map((config) => config[key]))) {
    const config = configs.find((one) => one[key] === file) ?? configs[0];
    if (!file || !config) continue;
    const transformer = await new Jest(core)
      .load('@jest/transform')
      .createScriptTransformer(config);
    await transformer.requireAndTranspileModule(file, (hook: unknown) => {
      if (typeof hook !== 'function') throw new TypeError(`The ${key} ${file} exports no function`);
      return Reflect.apply(hook, undefined, [globalConfig, config]) as unknown;
    });
  }
}

export const globalSetup = (): Promise<void> => runEach('globalSetup');
export const globalTeardown = (): Promise<void> => runEach('globalTeardown');
