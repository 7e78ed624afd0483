// The fixtures of `test.extend`. A function gets those that its parameter destructures.
import {
  memoized,
  type SyntaxNode,
  syntaxOf,
  UsageError,
  walkSyntax,
} from '../../../base/index.js';
import type { AnyFunction } from '../../../should/index.js';
import { isObject } from '../../../values/index.js';

type ValuesByName = Record<string, unknown>;
type Use = (value?: unknown) => Promise<void>;
export type CleanUp = () => unknown;

interface FixtureOptions {
  auto?: boolean;
  injected?: boolean;
  scope?: 'test' | 'file' | 'worker';
}

export interface Fixture extends FixtureOptions {
  name: string;
  value: unknown;
  /** Whether the function returns its value. Otherwise it passes the value to `use`. */
  isBuilder?: boolean;
  /** The fixture that it replaces, which it may depend on. */
  base?: Fixture | undefined;
}

export type Fixtures = ReadonlyMap<string, Fixture>;

const isOptions = (value: unknown): value is FixtureOptions =>
  isObject(value) && ['auto', 'injected', 'scope'].some((key) => key in value);

/** Reads the arguments of `extend`: an object, or a name, perhaps options, and a value. */
export function readFixtures([first, ...rest]: unknown[], provided: ValuesByName): Fixture[] {
  const written: Fixture[] =
    typeof first === 'string'
      ? [
          {
            name: first,
            isBuilder: true,
            ...(isOptions(rest[0]) ? { ...rest[0], value: rest[1] ?? {} } : { value: rest[0] }),
          },
        ]
      : Object.entries(first as ValuesByName).map(([name, value]) =>
          Array.isArray(value) && isOptions(value[1])
            ? { ...value[1], name, value: value[0] as unknown }
            : { name, value },
        );
  return written.map((each) =>
    each.injected ? { ...each, value: provided[each.name] ?? each.value } : each,
  );
}

export function extended(fixtures: Fixtures, added: Fixture[]): Fixtures {
  const all = new Map(fixtures);
  for (const fixture of added) {
    const base = all.get(fixture.name);
    all.set(fixture.name, { auto: base?.auto, scope: base?.scope, ...fixture, base });
  }
  return all;
}

const parametersOf = memoized((fn: AnyFunction): SyntaxNode[] => {
  let found: SyntaxNode[] | undefined;
  // The text of a method parses only inside an object.
  for (const source of [`(${String(fn)})`, `({${String(fn)}})`]) {
    walkSyntax(syntaxOf('function.js', source).program, (node) => {
      if (node.type.endsWith('FunctionExpression') && 'params' in node) found ??= node.params;
      return !found;
    });
    if (found) return found;
  }
  return [];
}, new WeakMap());

/** The names that the parameter at `index` destructures. */
export function namesUsedBy(fn: AnyFunction, index = 0): string[] {
  const pattern = parametersOf(fn)[index];
  if (!pattern) return [];
  const names = pattern.type === 'ObjectPattern' ? pattern.properties : [pattern];
  return names.map((part) => {
    if (part.type === 'Property' && part.key.type === 'Identifier') return part.key.name;
    if (part.type === 'Property' && part.key.type === 'Literal') return String(part.key.value);
    throw new UsageError(
      'a function that gets fixtures must name each of them, as in ({ db }) => …',
    );
  });
}

/** Runs `work` until it calls `use`, and gives that value. The rest of `work` becomes a clean-up. */
export function runUntilUse(
  what: string,
  work: (use: Use) => unknown,
  cleanUps: CleanUp[],
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    let isUsed = false;
    const use: Use = (value) =>
      new Promise((release) => {
        if (isUsed) throw new UsageError(`${what} called its function twice`);
        isUsed = true;
        cleanUps.push(() => (release(), finished));
        resolve(value);
      });
    const finished = Promise.resolve(use).then(work);
    finished.then(() => {
      reject(new UsageError(`${what} ended, and never called its function`));
    }, reject);
  });
}

/** The fixtures that have been set up for one try of a test, or for a file. */
export class FixtureValues {
  /** To be run last first. */
  readonly cleanUps: CleanUp[] = [];
  readonly #values = new Map<Fixture, Promise<unknown>>();

  constructor(
    readonly context: ValuesByName,
    private readonly ofFile?: FixtureValues,
  ) {}

  /** Puts the fixtures with these names, and the automatic ones, into the context. */
  async provide(fixtures: Fixtures, names: string[]): Promise<void> {
    for (const fixture of fixtures.values()) {
      const isAutomatic = fixture.auto && (this.ofFile ?? (fixture.scope ?? 'test') !== 'test');
      if (isAutomatic || names.includes(fixture.name)) await this.#provide(fixture, fixtures, []);
    }
  }

  async #provide(fixture: Fixture, fixtures: Fixtures, waiting: Fixture[]): Promise<void> {
    const { name, scope = 'test' } = fixture;
    if (waiting.includes(fixture))
      throw new UsageError(
        `these fixtures depend on each other: ${waiting.map((each) => each.name).join(', ')}`,
      );
    if (scope === 'test' && !this.ofFile)
      throw new UsageError(
        `the fixture ${name} is made for each test, so it cannot serve a whole suite`,
      );
    const owner = scope === 'test' ? this : (this.ofFile ?? this);
    if (!owner.#values.has(fixture))
      owner.#values.set(fixture, owner.#make(fixture, fixtures, waiting));
    this.context[name] = await owner.#values.get(fixture);
  }

  async #make(fixture: Fixture, fixtures: Fixtures, waiting: Fixture[]): Promise<unknown> {
    const { name, value, base, isBuilder } = fixture;
    if (typeof value !== 'function') return value;
    const make = value as AnyFunction;
    for (const used of namesUsedBy(make)) {
      const needed = used === name ? base : fixtures.get(used);
      if (needed) await this.#provide(needed, fixtures, [...waiting, fixture]);
    }
    const onCleanup = (cleanUp: CleanUp): number => this.cleanUps.push(cleanUp);
    if (isBuilder) return make(this.context, { onCleanup });
    return runUntilUse(`the fixture ${name}`, (use) => make(this.context, use), this.cleanUps);
  }
}
