// Runs vitest's `globalSetup` files as the global setup of specdox.
import { fs, path } from '../../base/index.js';
import { importFile, useRegistry } from '../../loader/index.js';
import { type SetupSettings, readProvided, registryOptions, writeProvided } from './settings.js';

type SetupFunction = (project?: object) => unknown;

/** The last one runs first. */
const teardowns: SetupFunction[] = [];

export async function globalSetup(): Promise<void> {
  const setup = JSON.parse(process.env.SPECDOX_VITEST_SETUP ?? '') as SetupSettings;
  const { root, name = '', files } = setup;
  const provided = readProvided();
  const project = {
    name,
    config: { root, name },
    provide(key: string, value: unknown): void {
      provided[key] = structuredClone(value);
    },
    getProvidedContext: () => provided,
    // In watch mode the whole setup runs again.
    onTestsRerun: () => undefined,
  };
  await useRegistry(registryOptions(setup));
  for (const file of files) {
    const exported = (await importFile(file)) as Partial<
      Record<'default' | 'setup' | 'teardown', SetupFunction>
    >;
    const { setup, teardown }: typeof exported =
      typeof exported.default === 'function' ? { setup: exported.default } : exported;
    if (!setup && !teardown)
      throw new TypeError(`${file} must export a function as default, setup or teardown.`);
    const returned = await setup?.(project);
    teardowns.push(
      typeof returned === 'function' ? (returned as SetupFunction) : () => teardown?.(),
    );
  }
  const folder = fs.mkdtempSync(
    path.join(process.getBuiltinModule('node:os').tmpdir(), 'specdox-'),
  );
  teardowns.push(() => {
    fs.rmSync(folder, { recursive: true, force: true });
  });
  writeProvided(path.join(folder, 'provided'), provided);
}

export async function globalTeardown(): Promise<void> {
  for (const teardown of teardowns.reverse()) await teardown();
}
