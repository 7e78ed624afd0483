// vitest's words for defining tests, with their modifiers. They only read their arguments.
import { UsageError } from '../../../base/index.js';
import { callerPlace } from '../../../failure/index.js';
import { show } from '../../../values/index.js';
import { watchExpect } from '../../common/index.js';
import { unsupported } from './attempt.js';
import { extended, type Fixtures, readFixtures } from './fixtures.js';
import type { Expect, Library, WorkerState } from './library.js';
import type { HookName, TaskOptions, UserFunction } from './tasks.js';
import type { TestFile, Written } from './test-file.js';

const MODIFIERS = ['skip', 'only', 'todo', 'concurrent', 'sequential', 'fails', 'shuffle'] as const;
const HOOKS: HookName[] = [
  'beforeAll',
  'afterAll',
  'aroundAll',
  'beforeEach',
  'afterEach',
  'aroundEach',
];

/** The names that `globals: true` makes global. */
export const GLOBALS = `${HOOKS.join(' ')} suite describe test it onTestFinished onTestFailed
  expect assert chai expectTypeOf assertType vi vitest`.split(/\s+/);

const titleOf = (given: unknown): string =>
  typeof given === 'function' ? given.name || '<anonymous>' : String(given);

/** The body may stand before or after the options, and a number is a timeout. */
function readArguments(args: unknown[], modifiers: TaskOptions): Pick<Written, 'body' | 'options'> {
  const body = args.find((arg) => typeof arg === 'function') as UserFunction | undefined;
  const timeout = args.find((arg) => typeof arg === 'number');
  const options = args.find((arg) => typeof arg === 'object') ?? { timeout };
  return { body, options: { ...modifiers, ...options } };
}

function chain(
  define: (written: Written) => void,
  library: Library,
  members: object,
  modifiers: TaskOptions = {},
): UserFunction {
  const word = (title: unknown, ...args: unknown[]): void => {
    define({ title: titleOf(title), place: callerPlace(word), ...readArguments(args, modifiers) });
  };
  const withRows =
    (kind: 'each' | 'for') =>
    (...table: unknown[]) =>
      function defineRows(title: unknown, ...args: unknown[]): void {
        const place = callerPlace(defineRows);
        for (const [index, row] of library.rowsOf(table, title).entries()) {
          // `for` does not spread a row. A template's rows are objects, so they are never spread.
          const values =
            kind === 'for' && table.length === 1 ? [(table[0] as unknown[])[index]] : row.args;
          define({
            title: row.title,
            place,
            ...readArguments(args, modifiers),
            row: { kind, values },
          });
        }
      };
  const withModifier = (name: keyof TaskOptions) =>
    chain(define, library, members, { ...modifiers, [name]: true });
  for (const name of MODIFIERS)
    Object.defineProperty(word, name, { get: () => withModifier(name) });
  return Object.assign(word, members, {
    each: withRows('each'),
    for: withRows('for'),
    skipIf: (condition: unknown) => (condition ? withModifier('skip') : word),
    runIf: (condition: unknown) => (condition ? word : withModifier('skip')),
  });
}

/** vitest's global `expect` would ask vitest's runner for the running test. This one is given ours. */
function expectInTests({ exports }: Library, file: () => TestFile): Expect {
  const inTest =
    (start: Expect['soft']): Expect['soft'] =>
    (...args) => {
      const assertion = start(...args);
      exports.chai.util.flag(assertion, 'vitest-test', file().attempt?.task);
      return assertion;
    };
  const { expect } = exports;
  const members: Record<PropertyKey, unknown> = {
    __proto__: null,
    soft: inTest((...args) => expect.soft(...args)),
    poll:
      expect.poll &&
      ((...args: unknown[]) => {
        const task = file().attempt?.task;
        // Only a call of the global `expect` counts for `expect.assertions`.
        if (task) expect(undefined);
        return (task ? exports.createExpect(task) : expect).poll?.(...args);
      }),
  };
  const start = inTest(expect);
  return new Proxy(expect, {
    apply: (_, __, args: unknown[]) => start(...args),
    get: (target, key): unknown => members[key] ?? Reflect.get(target, key),
  });
}

/** What a test gets from `vitest`. `file` gives the file that is loading or running. */
export function wordsFor(
  library: Library,
  state: WorkerState,
  file: () => TestFile,
): Record<'words' | 'extensionWords', Record<string, unknown>> {
  const hooksFor = (fixtures?: Fixtures) =>
    Object.fromEntries(
      HOOKS.map((name) => {
        const hook = (fn: unknown, timeout?: number): void => {
          if (typeof fn !== 'function')
            throw new UsageError(`${name} takes a function, not ${show(fn)}`);
          file().addHook(name, {
            fn: fn as UserFunction,
            place: callerPlace(hook),
            timeout,
            fixtures,
          });
        };
        return [name, hook];
      }),
    );

  const describe = chain(
    (written) => {
      file().addSuite(written, test);
    },
    library,
    {},
  );
  function testWith(fixtures: Fixtures): UserFunction {
    const override = (...args: unknown[]): UserFunction => {
      file().override(fixtures, readFixtures(args, state.providedContext));
      return word;
    };
    const extend = (...args: unknown[]): UserFunction =>
      testWith(extended(file().overridden(fixtures), readFixtures(args, state.providedContext)));
    const members = {
      ...hooksFor(fixtures),
      describe,
      suite: describe,
      extend,
      override,
      scoped: override,
    };
    const word = chain(
      (written) => {
        file().addTest(written, fixtures);
      },
      library,
      members,
    );
    return word;
  }
  const test: UserFunction = testWith(new Map());

  const ofRunningTest =
    (name: string) =>
    (...args: unknown[]): unknown => {
      const context = file().attempt?.context;
      if (!context) throw new UsageError(`${name} can only be called inside a test`);
      return (context[name] as UserFunction)(...args);
    };
  const task = (title: string, { handler, ...options }: { handler?: unknown } = {}): unknown =>
    test(title, options, handler);
  const extensionWords = {
    getCurrentSuite: () => ({ task }),
    getCurrentTest: () => file().attempt?.task,
  };
  Object.assign(library.exports.TestRunner ?? {}, extensionWords);
  const words = {
    ...library.exports,
    ...hooksFor(),
    describe,
    suite: describe,
    test,
    it: test,
    onTestFinished: ofRunningTest('onTestFinished'),
    onTestFailed: ofRunningTest('onTestFailed'),
    expect: watchExpect(expectInTests(library, file), () => file().attempt?.takeSoftFailure()),
    bench: unsupported('bench'),
    recordArtifact: unsupported('recordArtifact'),
  };
  return { words, extensionWords };
}
