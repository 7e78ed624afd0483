// `describe`, `test` and the hooks. They only collect a tree, since what `.only` leaves to run is
// not known until the whole file has loaded.
import { isThenable, UsageError } from '../../../base/index.js';
import { callerPlace, restack } from '../../../failure/index.js';
import type { Place } from '../../../protocol/index.js';
import type { AnyFunction } from '../../../should/index.js';
import { show } from '../../../values/index.js';
import type { Jest } from '../packages.js';

const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'] as const;

export type TestMode = 'skip' | 'only' | 'todo' | undefined;

export interface JestFunction {
  fn: AnyFunction;
  place: Place;
  timeout: number | undefined;
}

export interface JestTest extends JestFunction {
  title: string;
  mode?: TestMode;
  isConcurrent?: boolean;
  isFailing?: boolean;
}

export interface DescribeBlock {
  title: string;
  place: Place;
  /** The block's own mode, or else the mode of the block around it. */
  mode: TestMode;
  hooks: (JestFunction & { kind: (typeof HOOKS)[number] })[];
  members: (DescribeBlock | JestTest)[];
}

type DefineWord = (place: Place, title: unknown, fn: unknown, timeout?: number) => void;

function refuse(message: string): never {
  throw restack(new UsageError(message));
}

function titleOf(given: unknown): string {
  const title: unknown = typeof given === 'function' ? given.name || undefined : String(given);
  const isTitle = given === undefined || ['string', 'number', 'function'].includes(typeof given);
  if (isTitle && typeof title === 'string') return title;
  return refuse(`A title is a string, a number, or a named class or function, not ${show(given)}`);
}

const functionFor = (word: string, given: unknown): AnyFunction =>
  typeof given === 'function'
    ? (given as AnyFunction)
    : refuse(`${word} needs a function, but got ${show(given)}`);

export class JestWords {
  readonly root: DescribeBlock;
  /** The block whose body is running. There is none once the file has loaded. */
  #current: DescribeBlock | undefined;

  constructor(
    private readonly jest: Jest,
    file: string,
  ) {
    const place = { file, line: 1, column: 1 };
    this.#current = this.root = { title: '', place, mode: undefined, hooks: [], members: [] };
  }

  close(): void {
    this.#current = undefined;
  }

  /** The words, by their names as globals. */
  make(): Record<string, unknown> {
    const [only, skip] = [this.#describe('only'), this.#describe('skip')];
    const describe = Object.assign(this.#describe(undefined), { only, skip });
    const concurrent = this.#testWithModes({ isConcurrent: true });
    const test = Object.assign(this.#testWithModes({}), { concurrent, todo: this.#todo });
    const hooks = HOOKS.map((kind): [string, unknown] => [kind, this.#hook(kind)]);
    return {
      ...Object.fromEntries(hooks),
      ...{ describe, fdescribe: only, xdescribe: skip },
      ...{ test, it: test, fit: test.only, xit: test.skip, xtest: test.skip },
    };
  }

  #blockFor(word: string): DescribeBlock {
    return (
      this.#current ??
      refuse(`${word} is called too late: write it at the top level of the file, or in a describe`)
    );
  }

  /** A word with its `.each`, whose tables and titles are those of the project's jest-each. */
  #word(define: DefineWord, takesDone: boolean) {
    const word = (title: unknown, fn: unknown, timeout?: number): void => {
      define(callerPlace(word), title, fn, timeout);
    };
    const each = (...table: unknown[]) => {
      const forRows = (...args: unknown[]): void => {
        const defineRow = define.bind(undefined, callerPlace(forRows));
        this.jest.load('jest-each').bind(defineRow, takesDone)(...table)(...args);
      };
      return forRows;
    };
    return Object.assign(word, { each });
  }

  #describe(mode: TestMode) {
    return this.#word((place, title, fn) => {
      const outer = this.#blockFor('describe');
      const body = functionFor('describe', fn);
      const block = { title: titleOf(title), place, mode: mode ?? outer.mode };
      outer.members.push((this.#current = { ...block, hooks: [], members: [] }));
      const returned = body();
      this.#current = outer;
      if (isThenable(returned)) refuse('The function of a describe must not be async');
      if (returned !== undefined) refuse('The function of a describe must not return a value');
    }, false);
  }

  #test(traits: Partial<JestTest>) {
    const takesDone = !traits.isConcurrent && !traits.isFailing;
    return this.#word((place, title, fn, timeout) => {
      const test = { title: titleOf(title), fn: functionFor('test', fn), place, timeout };
      this.#blockFor('test').members.push({ ...test, ...traits });
    }, takesDone);
  }

  #testWithModes(traits: Partial<JestTest>) {
    const inMode = (mode: TestMode) =>
      Object.assign(this.#test({ ...traits, mode }), {
        failing: this.#test({ ...traits, mode, isFailing: true }),
      });
    return Object.assign(inMode(undefined), { only: inMode('only'), skip: inMode('skip') });
  }

  readonly #todo = (title: unknown, ...rest: unknown[]): void => {
    if (typeof title !== 'string' || rest.length > 0) refuse('test.todo takes only a title');
    const test = { title, fn: () => undefined, place: callerPlace(this.#todo), timeout: undefined };
    this.#blockFor('test.todo').members.push({ ...test, mode: 'todo' });
  };

  #hook(kind: (typeof HOOKS)[number]) {
    const hook = (fn: unknown, timeout?: number): void => {
      const place = callerPlace(hook);
      this.#blockFor(kind).hooks.push({ kind, fn: functionFor(kind, fn), place, timeout });
    };
    return hook;
  }
}
