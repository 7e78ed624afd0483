// jest's `globalSetup` and `globalTeardown` files, which go through the project's transformer too.
import { Jest } from './packages.js';
import { GLOBAL_HOOKS, type GlobalHooks } from './settings.js';

const { core, globalConfig, configs } = JSON.parse(process.env[GLOBAL_HOOKS] ?? '') as GlobalHooks;

async function runEach(key: 'globalSetup' | 'globalTeardown'): Promise<void> {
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
