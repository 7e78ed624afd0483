import type { Config } from './table.js';

export type { Config };

/** Gives the default export of specdox.config.js its type. It returns `config` as it is. */
export function defineConfig(config: Config): Config {
  return config;
}
