// The worker's half of `--jest`: the steps of one test file, in jest's order.
import { OWN_FOLDER, path, requireLibrary, UsageError } from '../../../base/index.js';
import { frontEnd, interceptUncaught } from '../../../dsl/index.js';
import type { StartRunner } from '../../../protocol/index.js';
import { enclosingRecord, hasIncidents } from '../../../should/index.js';
import { watchExpect } from '../../common/index.js';
import { Jest } from '../packages.js';
import type { JestSettings } from '../settings.js';
import { Sandbox } from './sandbox.js';
import { reuseScripts } from './scripts.js';
import { JestSnapshots } from './snapshots.js';
import { type JestExpect, globalTimers, type FileParts, JestTests } from './tests.js';
import { JestWords } from './words.js';

/** Loads setup files. From jest `since` on, a function that such a file exports is called. */
async function loadSetup(
  { jest, sandbox }: Pick<FileParts, 'jest' | 'sandbox'>,
  files: string[],
  since: number,
) {
  for (const file of files) {
    const { exports } = await sandbox.load(file);
    if (typeof exports === 'function' && jest.major >= since) await (exports as () => unknown)();
  }
}

/** Loads `expect` in the test file's context, since it compares values with that context's classes. */
function expectIn({
  jest,
  sandbox,
  settings,
  snapshots,
}: Omit<FileParts, 'expect' | 'dsl'>): JestExpect {
  const loaded = sandbox.runtime.requireInternalModule(jest.pathOf('expect'));
  const expect = (loaded as { expect?: JestExpect }).expect ?? (loaded as JestExpect);
  expect.extend(snapshots.matchers);
  expect.addSnapshotSerializer = snapshots.addSerializer;
  const { expand } = settings.globalConfig;
  expect.setState({ expand, snapshotState: snapshots.state, testPath: sandbox.file });
  return expect;
}

function putGlobals({ sandbox, settings, expect }: FileParts, words: JestWords): void {
  const { runtime, environment, file } = sandbox;
  const globals = { ...words.make(), expect: watchExpect(expect) };
  runtime.setGlobalsForRuntime(globals);
  if (settings.config.injectGlobals) Object.assign(environment.global, globals);
  environment.global[Symbol.for('RETRY_TIMES_SETTER')] = () => {
    throw new UsageError('The entireDescribe of jest.retryTimes is not supported under --jest');
  };
  // A test that uses `should` must get the copy of specdox that runs it.
  const specdox = (): unknown => requireLibrary(path.join(OWN_FOLDER, 'index.js'));
  runtime.setMock(file, 'specdox', specdox, { virtual: true });
  runtime.setModuleMock?.(file, 'specdox', specdox, { virtual: true });
}

export const start: StartRunner = (plan) => {
  const settings = plan.runner?.settings as JestSettings;
  const { config, globalConfig } = settings;
  const jest = new Jest(settings.core);
  reuseScripts();
  const hasteMap = jest.load('jest-haste-map').default.getStatic(config);
  const moduleMap = hasteMap.getModuleMapFromJSON(settings.moduleMap);
  const resolver = jest.load('jest-runtime').default.createResolver(config, moduleMap);
  process.env.JEST_WORKER_ID = process.env.NODE_TEST_WORKER_ID ?? '1';

  let open: { sandbox?: Sandbox; snapshots?: JestSnapshots; tests?: JestTests; timeout?: number } =
    {};
  const dsl = frontEnd({
    defersContexts: false,
    reversesAfterHooks: false,
    failedBeforeAll: 'fails',
    failsWhenLate: false,
    expectsHookFailures: false,
    allowsOnly: true,
    maxConcurrency: globalConfig.maxConcurrency,
    timeout: () => open.timeout ?? plan.timeout ?? globalConfig.testTimeout ?? 5000,
  });

  // In jest an error from the work of a test that has ended fails the test that is running.
  interceptUncaught((thrown) => {
    const running = open.tests?.running;
    if (!running || enclosingRecord().guards.state === 'running') return false;
    running.softFailures.push(thrown as Error);
    return true;
  });

  async function load(file: string): Promise<void> {
    const sandbox = (open.sandbox = await Sandbox.create(jest, settings, resolver, file));
    const { environment } = sandbox;
    await loadSetup({ jest, sandbox }, config.setupFiles, 28);
    await environment.setup();

    const snapshots = new JestSnapshots(jest, settings, sandbox);
    const expect = expectIn({ jest, sandbox, settings, snapshots });
    const parts = { jest, sandbox, settings, snapshots, expect, dsl };
    const [words, tests] = [new JestWords(jest, file), new JestTests(parts)];
    putGlobals(parts, words);
    await snapshots.prepare();
    const timers = globalTimers(config);
    if (timers)
      environment[timers === 'legacy' ? 'fakeTimers' : 'fakeTimersModern'].useFakeTimers();
    await loadSetup(parts, config.setupFilesAfterEnv, 30);
    await sandbox.load(file);
    words.close();

    tests.define(words.root);
    // Close the sandbox straight after the last test, before a timer that a test has left can fire.
    dsl.hook('afterAll', { fn: end, place: words.root.place, timeout: 0 });
    const timeout = tests.stored('TEST_TIMEOUT_SYMBOL');
    open = { sandbox, snapshots, tests, ...(timeout > 0 && { timeout }) };
  }

  async function end(): Promise<void> {
    const { sandbox, snapshots, tests } = open;
    open = {};
    // In jest a test's `process.exitCode` has no say in the verdict.
    if (!hasIncidents()) process.exitCode = undefined;
    try {
      if (tests && !plan.list) snapshots?.save(tests.unproved);
    } finally {
      await sandbox?.close();
    }
  }

  return {
    isolatesItself: true,
    loadFile: (file) => dsl.loadFile(() => load(file)),
    endFile: end,
  };
};
