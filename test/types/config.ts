import { type Config, defineConfig } from 'specdox/config';

export const every: Config = defineConfig({
  files: ['src', 'test'],
  exclude: 'fixtures',
  name: [/^is/, 'empty'],
  isolate: 'modules',
  noIsolate: false,
  shuffle: true,
  changed: 'main',
  coverageMin: 90,
  exit: true,
});

// @ts-expect-error a key that is no option
defineConfig({ timout: 5 });
// @ts-expect-error a number as text
defineConfig({ timeout: '5' });
// @ts-expect-error a mode that does not exist
defineConfig({ isolate: 'threads' });
// @ts-expect-error a list where one value is taken
defineConfig({ globalSetup: ['./a.js'] });
// @ts-expect-error an option that only the command line has
defineConfig({ help: true });
