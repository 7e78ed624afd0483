// Runs one `D` inside its spec: first its body, which gathers the nested tests and their hooks, and
// then each of those as a subtest. Also has the words that act on the running test.
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import type { TestContext } from 'node:test';
import { callAt, entryIn } from '../../base/index.js';
import { afterBody, call, Caller, specFileAt, untilAborted } from '../../dsl/index.js';
import type { ErrorCollector, Hook, HookKind } from '../../dsl/index.js';
import { callerPlace, errorForRunner } from '../../failure/index.js';
import type { Caught, Place } from '../../protocol/index.js';
import { forgive } from '../../should/index.js';
import { show } from '../../values/index.js';
import { respellGuard } from './spelling.js';

/** What is kept for each spec file, since several may share a process. */
export class TerseFile {
  /** `stop()` was called by a test or hook. */
  isStopped = false;
  /** `stop()` was called while the file was loading, so only the tests defined after the call are skipped. */
  isCutShort = false;
  /** The state of its `beforeAll` and `afterAll`. */
  readonly state = {};
}

const files = new Map<string, TerseFile>();

export const fileAt = (place: Place): TerseFile =>
  entryIn(files, specFileAt(place), () => new TerseFile());

export interface TerseTest {
  title: string;
  place: Place;
  body: Hook['fn'] | undefined;
  isInsulated: boolean;
}

export type TerseHookKind = Exclude<HookKind, 'around'>;

/** What the body of a `D` defines. */
export type BodyMembers = Record<TerseHookKind, Hook[]> & { tests: TerseTest[] };

/** The file, state and test of a running body or hook. */
interface TestState {
  file: TerseFile;
  state: object;
  /** Missing in the `beforeAll` and `afterAll` of a file. */
  t?: TestContext | undefined;
  /** What the body has defined so far. It is set only while the body runs. */
  members?: BodyMembers | undefined;
}

export const running = new AsyncLocalStorage<TestState>();

/** Thrown by `stop()` to leave the body or hook. */
class Stop extends Error {}

/** Puts a note into the report, at the running test. Outside any test, it is printed. */
export function L(...values: unknown[]): void {
  const note = values.map((value) => (typeof value === 'string' ? value : show(value))).join(' ');
  new Caller().note(note, running.getStore()?.t);
}

/** Ends the run of this file. The tests that it has not reached count as disabled. */
export function stop(): void {
  const test = running.getStore();
  const file = test?.file ?? fileAt(callerPlace(stop));
  if (test === undefined && !new Caller().isInTest) file.isCutShort = true;
  else file.isStopped = true;
  if (test)
    throw new Stop('stop() was called where no test could be left: call it in a body or hook');
}

/** The title of the running test, or undefined outside any. */
export function currentTest(): string | undefined {
  return new Caller().specTitle;
}

type Work = Promise<void> | void;

/** Calls a body or hook with the state. Returns a promise only if there is something to await. */
export const callIn = (test: TestState, hook: Hook): Work =>
  afterBody(
    () => running.run(test, () => call(hook, test.state)),
    ({ threw, value }) => {
      if (threw && !(value instanceof Stop)) throw value;
    },
  );

const attempt = (errors: ErrorCollector, test: TestState, hook: Hook): Work =>
  afterBody(
    () => callIn(test, hook),
    ({ threw, value }) => {
      if (threw) errors.add(value, hook.during);
    },
  );

type StartedTest = TestState & { t: TestContext };

async function runNested(
  parent: StartedTest,
  members: BodyMembers,
  errors: ErrorCollector,
): Promise<void> {
  const { file, t } = parent;
  const isEntered = !file.isStopped;
  // As in node:test, a failed beforeAll fails the tests that it was for. A report shows it once.
  const failed: Caught[] = [];
  for (const hook of members.beforeAll) {
    if (file.isStopped || failed.length > 0) break;
    try {
      await callIn(parent, hook);
    } catch (thrown) {
      forgive(thrown);
      failed.push({ thrown, during: 'beforeAll' });
    }
  }
  // Queue all subtests at once, so that any that a timeout keeps from running are still listed.
  const subtest = t.test.bind(t) as (...args: unknown[]) => Promise<void>;
  let earlier: Promise<unknown> = Promise.resolve();
  for (const nested of members.tests) {
    const previous = earlier;
    const state = nested.isInsulated ? {} : parent.state;
    const run = async (own: TestContext): Promise<void> => {
      // Bind the async context, or after the wait node:test would blame the parent for an uncaught error.
      const start = AsyncResource.bind(() => runTest(nested, { file, state, t: own }, members));
      // Nested tests share state, so they run one at a time even in a concurrent context.
      await previous;
      if (failed.length > 0) throw errorForRunner(failed);
      await start();
    };
    const ended = callAt(nested.place, subtest, nested.title, nested.body ? run : { todo: true });
    earlier = Promise.all([previous, ended]);
  }
  await untilAborted(earlier, t.signal).catch(() => undefined);
  if (isEntered) for (const hook of members.afterAll) await attempt(errors, parent, hook);
}

/** Runs one `D`. `parent` holds the `beforeEach` and `afterEach` hooks of the enclosing `D`. */
export async function runTest(
  { body, place }: TerseTest,
  test: StartedTest,
  parent?: BodyMembers,
): Promise<void> {
  const { file, t } = test;
  const caller = new Caller();
  const errors = caller.collectErrors();
  const isGivenUp = (): boolean => t.signal.aborted;
  const afterEach = file.isStopped ? [] : (parent?.afterEach.toReversed() ?? []);
  for (const hook of afterEach) caller.defer({ ...hook, fn: () => callIn(test, hook) });
  // Await only real promises, so that an async check which a sync body did not await is still seen as open.
  for (const hook of parent?.beforeEach ?? []) {
    const waiting = file.isStopped || errors.hasFailed ? undefined : attempt(errors, test, hook);
    if (waiting) await waiting;
  }
  if (file.isStopped) t.skip();
  else if (body && !errors.hasFailed && !isGivenUp()) {
    const members: BodyMembers = {
      tests: [],
      beforeEach: [],
      afterEach: [],
      beforeAll: [],
      afterAll: [],
    };
    const inBody: TestState = { ...test, members };
    const waiting = attempt(errors, inBody, { fn: body, during: undefined, place });
    if (waiting) await waiting;
    inBody.members = undefined;
    errors.endBody();
    if (members.tests.length > 0 && !isGivenUp()) await runNested(test, members, errors);
  }
  const caught = errors.take();
  for (const { thrown } of caught) respellGuard(thrown);
  if (caught.length > 0) throw errorForRunner(caught);
}
