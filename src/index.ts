import { announce } from './should/boundary/channel.js';

export * from './dsl/index.js';
export * from './should/index.js';

// This entry is also what `--test-reporter=specdox` imports, in the runner's own process.
const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ''].join(' ');
if (/--test\b|-config-file\b/.test(flags) && process.env.NODE_TEST_CONTEXT === undefined)
  announce();

/** The SpecDox reporter, for `node --test --test-reporter=specdox`. */
export default async function* specdox(
  events: AsyncIterable<unknown>,
): AsyncGenerator<string, void> {
  // Loaded here, so that a spec which imports this entry loads no reporter.
  const { default: reporter } = await import('./report/formats/specdox.js');
  yield* reporter(events as never);
}
